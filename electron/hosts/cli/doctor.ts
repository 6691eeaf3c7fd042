import type { Diagnosis } from '#shared/contract/doctor';
import { LatherError } from '#shared/errors';
import { hasErrors } from '#shared/findings';
import type { Limits } from '#shared/limits';
import { listOf } from '#shared/text';
import { examineContract, examineMessage, readWire, requireExaminedMessage, type Contract } from '../../doctor/examine';
import { registryOf } from '../../settings/levels';
import { openPastedDefinition } from '../../sources/open-definition';
import { parseRepairRules, repairMessage } from '../../doctor/repair';
import { readSavedMessage, writeSavedMessage, type SavedMessage } from '../../sources/saved-message';
import { compareMessages } from '../../doctor/compare';
import { looksLikeWsdl } from '../../soap/wsdl/documents';
import { allOperations, findOperation } from '../../soap/wsdl/find-operation';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { readInput } from './input';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { mappingsFrom, type MappingFlags } from './mapping-flags';
import { describeFinding, exitCodes, print, printJson, warn } from './output';

interface Flags extends LoadingFlags, MappingFlags {
  wsdl?: string;
  operation?: string;
  repair?: string;
  request?: string;
  compare?: string;
}

function printDiagnosis(
  { stack, evidence, findings, mapTypes }: Diagnosis,
  json: boolean | undefined,
  more: object = {},
): number {
  if (json) printJson({ stack, evidence, findings, mapTypes, ...more });
  else {
    const lines = findings.flatMap((finding) => {
      const { breaks, reproducedOn, repair, rule } = finding;
      return [
        describeFinding(finding),
        ...(breaks
          ? [`  Breaks ${listOf(breaks, 'and')} (${reproducedOn ? `reproduced on ${reproducedOn}` : 'documented'}).`]
          : []),
        ...(repair ? [`  --repair ${rule}: ${repair}.`] : []),
      ];
    });
    print([
      ...(stack ? [`Looks like ${stack}. ${evidence.join(' ')}`, ''] : []),
      ...(lines.length > 0 ? lines : ['No findings.']),
      ...(mapTypes ? ['', 'An Apache SOAP client needs:', mapTypes] : []),
    ]);
  }
  return hasErrors(findings) ? exitCodes.failed : exitCodes.success;
}

async function contractFrom(flags: Flags, limits: Limits): Promise<Contract> {
  const definition = flags.wsdl === undefined ? undefined : await loadWsdl(flags.wsdl, flags);
  const operations =
    definition &&
    (flags.operation ? [findOperation(definition, flags.operation).operation] : allOperations(definition));
  const scope = { mappings: await mappingsFrom(flags, definition, limits) };
  return {
    operations,
    registry: registryOf([{ layer: 'request', name: 'flags', scope }], definition?.schemas, flags.operation),
    limits,
  };
}

function describeRepairs(applied: readonly { rule: string }[], needsTypes: boolean): string {
  const names = applied.map(({ rule }) => rule);
  if (names.length > 0) return `Repaired ${listOf(names, 'and', Infinity)}.`;
  return needsTypes ? 'Nothing was repaired. It needs types, from --wsdl or --map.' : 'Nothing was repaired.';
}

export async function run([file = '']: string[], flags: Flags): Promise<number> {
  const limits = limitsFrom(flags);
  const rules = flags.repair === undefined ? undefined : parseRepairRules(flags.repair);
  const bytes = /^(https?|file):/i.test(file) ? undefined : await readInput(file, limits);
  if (!bytes || looksLikeWsdl(decodeXmlBytes(bytes.subarray(0, 64 * 1024)).text)) {
    if (rules ?? flags.compare)
      throw new LatherError(
        'usage',
        '--repair and --compare work on messages, and this is a WSDL.',
        'Give a message, and the WSDL with --wsdl.',
      );
    const definition = await (bytes && file === '-'
      ? openPastedDefinition(bytes, { timeout: 0, limits, offline: true })
      : loadWsdl(file, flags));
    return printDiagnosis(examineContract(definition), flags.json);
  }

  const saved = await readSavedMessage(bytes, limits);
  const contract = await contractFrom(flags, limits);
  const examined = requireExaminedMessage(readWire(saved, contract), file);
  const readMessageFile = async (path: string): Promise<SavedMessage> =>
    readSavedMessage(await readInput(path, limits), limits);
  if (flags.compare !== undefined) {
    const differences = compareMessages(
      examined,
      requireExaminedMessage(readWire(await readMessageFile(flags.compare), contract), flags.compare),
    );
    const lines = differences.flatMap(({ path, cause, left = 'absent', right = 'absent' }) => [
      `${path}: ${cause}.`,
      `  ${file}: ${left}`,
      `  ${flags.compare}: ${right}`,
    ]);
    if (flags.json) printJson({ differences });
    else print(lines.length > 0 ? lines : ['The two messages mean the same.']);
    return differences.length > 0 ? exitCodes.failed : exitCodes.success;
  }

  const request =
    flags.request === undefined
      ? undefined
      : { ...(await readMessageFile(flags.request)), direction: 'request' as const };
  const diagnosis = await examineMessage(saved, contract, request);
  // The lines of the HTTP head are added, so that line numbers match the file in an editor.
  const headLineCount = saved.head?.match(/\n/g)?.length ?? 0;
  diagnosis.findings = diagnosis.findings.map((each) => ({ ...each, line: each.line + headLineCount }));
  if (!rules) return printDiagnosis(diagnosis, flags.json);

  const { message, repairs, refusal } = await repairMessage(saved, contract, rules, request);
  const repaired = repairs.length > 0 ? writeSavedMessage({ ...saved, ...message }) : bytes;
  const applied = repairs.map(({ rule, summary }) => ({ rule, summary }));
  if (flags.json)
    printDiagnosis(diagnosis, true, { repaired: decodeXmlBytes(repaired).text, repairs: applied, refusal });
  else if (process.stdout.isTTY) print([decodeXmlBytes(repaired).text]);
  else process.stdout.write(repaired);
  const unrepaired = diagnosis.findings.filter(
    ({ rule }) => rules.includes(rule) && !applied.some((each) => each.rule === rule),
  );
  const needsTypes = unrepaired.length > 0 && !flags.wsdl;
  if (!flags.json) warn(refusal ?? describeRepairs(applied, needsTypes));
  return examined.message.envelope.wellFormed ? exitCodes.success : exitCodes.failed;
}
