import type { doctorMethods, MessageSource } from '#shared/contract/doctor';
import type { Handlers } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import {
  examineContract,
  examineMessage,
  readWire,
  requireExaminedMessage,
  wireOf,
  type Contract,
  type WireMessage,
} from '../doctor/examine';
import { markdownReport } from '../doctor/report';
import { limitsOf } from '../settings/levels';
import { openPastedDefinition } from '../sources/open-definition';
import { repairMessage } from '../doctor/repair';
import { readSavedMessage, writeSavedMessage } from '../sources/saved-message';
import { compareMessages } from '../doctor/compare';
import { describeRules } from '../doctor/diagnose';
import type { ExaminedMessage } from '../doctor/examined-message';
import { allOperations } from '../soap/wsdl/find-operation';
import { looksLikeWsdl } from '../soap/wsdl/documents';
import { writeAtomically } from '../base/atomic-write';
import { inspect, noMessage } from './inspection/inspection';
import type { WorkerContext } from './worker/context';

async function contractOf(service: string | undefined, context: WorkerContext): Promise<Contract> {
  const { definition, registry, levels } = await context.resolve({ service });
  return { operations: definition && allOperations(definition), registry, limits: limitsOf(levels) };
}

/** Pasted text is already decoded. A byte order mark makes it read as UTF-8, whatever charset it declares. */
async function readPasted(text: string, limits: Limits): Promise<WireMessage & { head?: string }> {
  const saved = await readSavedMessage(Buffer.from(text), limits);
  return { ...saved, body: Buffer.concat([byteOrderMark, saved.body]) };
}

const byteOrderMark = Buffer.from('\ufeff');

async function examinedFrom(source: MessageSource, context: WorkerContext): Promise<ExaminedMessage> {
  const contract = await contractOf(undefined, context);
  if ('text' in source)
    return requireExaminedMessage(readWire(await readPasted(source.text, contract.limits), contract));
  const { sent, received } = wireOf((await inspect(source.id, context)).recorded.http, { ...contract, levels: [] });
  const message = source.part === 'request' ? sent : received;
  if (!message) throw noMessage();
  return requireExaminedMessage(readWire(message, contract));
}

export const doctorHandlers: Handlers<typeof doctorMethods, WorkerContext> = {
  'doctor.rules': describeRules,

  'doctor.examine': async ({ text, service }, context) => {
    const contract = await contractOf(service, context);
    if (looksLikeWsdl(text)) {
      const definition = await openPastedDefinition(text, { timeout: 0, limits: contract.limits, offline: true });
      return { ...examineContract(definition), kind: 'contract' };
    }
    const message = await readPasted(text, contract.limits);
    requireExaminedMessage(readWire(message, contract));
    const { operation: _operation, findings, ...rest } = await examineMessage(message, contract);
    const headLines = message.head?.match(/\n/g)?.length ?? 0;
    return { ...rest, kind: 'message', findings: findings.map((each) => ({ ...each, line: each.line + headLines })) };
  },

  'doctor.contract': async ({ service }, context) => {
    const { definition } = await context.resolve({ service });
    return definition ? examineContract(definition) : { stack: null, evidence: [], findings: [] };
  },

  'doctor.repair': async ({ text, service, rules }, context) => {
    const contract = await contractOf(service, context);
    const given = await readPasted(text, contract.limits);
    const { message, repairs, refusal } = await repairMessage(given, contract, rules);
    const written = writeSavedMessage({ ...given, ...message, body: message.body.subarray(byteOrderMark.length) });
    return { text: repairs.length > 0 ? written.toString() : text, repairs, refusal };
  },

  'doctor.fixRequest': async ({ target, rule }, context) => {
    const { operation, registry, levels } = await context.resolve(target);
    const body = Buffer.from(`\ufeff${target.request?.envelope ?? ''}`);
    const contract = { operations: operation && [operation], registry, limits: limitsOf(levels) };
    const { repairs, refusal } = await repairMessage({ direction: 'request', body }, contract, [rule]);
    const envelope = repairs.at(-1)?.after;
    if (envelope !== undefined) return { envelope };
    const hint = 'It may be fixed already, or come from a header or a variable that is added when the request is sent.';
    throw new LatherError('not-found', refusal ?? 'The envelope in the editor has nothing to repair.', hint);
  },

  'doctor.compare': async ({ left, right }, context) =>
    compareMessages(await examinedFrom(left, context), await examinedFrom(right, context)),

  'doctor.report': async ({ id, file }, context) => {
    const inspection = await inspect(id, context);
    const { entry, http } = inspection.recorded;
    const report = markdownReport(entry.name, http, await inspection.diagnosis());
    if (file !== undefined) await writeAtomically(file, report);
    return report;
  },
};
