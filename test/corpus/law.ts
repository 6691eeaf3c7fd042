// The round trip of every sample of a WSDL, and of every valid message that lies beside it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { MappingRegistry } from '../../electron/soap/mapping/registry';
import { envelopeIn } from '../../electron/soap/message/envelope';
import { faultElement } from '../../electron/soap/message/fault';
import { unpack } from '../../electron/soap/mime/unpack';
import { validateMessage } from '../../electron/soap/validation/validate-message';
import { allOperations, layoutOf } from '../../electron/soap/wsdl/find-operation';
import type { Operation } from '../../electron/soap/wsdl/model';
import { readMessageXml } from '../../electron/soap/xml/read-message';
import { openDefinition } from '../../electron/sources/open-definition';
import { readSavedMessage } from '../../electron/sources/saved-message';
import { checkTrips, comparedAsGraphs, comparedByXerces, type Breach } from '../laws/laws';
import type { Referee } from '../laws/referee';
import { samplesOf, type Subject } from '../laws/trip';
import { outside } from '../support/paths';

export interface Outcome {
  source: 'sample' | 'message';
  label: string;
  /** Otherwise the two messages were compared as graphs. */
  byXerces: boolean;
  breaches: Breach[];
}

/** As docs/values.md says, the plain form has no finding about a header that the WSDL does not declare. */
const isHeaderLoss = ({ law, detail }: Breach) => law === 'plain' && /^[^\n]*: Header\/\S+ is untyped/.test(detail);

async function outcomeOf(subject: Subject, text: string, referee: Referee | undefined) {
  const { encoded, rpc } = layoutOf(subject.operation, subject.direction);
  const style = rpc ? 'rpc' : 'document';
  const verdict = encoded ? undefined : await referee?.judge(text, style);
  const byXerces = verdict !== undefined && !verdict.unreadable;
  const compare = byXerces
    ? comparedByXerces(referee, verdict, style)
    : comparedAsGraphs(subject, text, { rpc, loose: true });
  const breaches = await checkTrips(subject, text, compare);
  return { byXerces, breaches: breaches.filter((each) => !isHeaderLoss(each)) };
}

/** The envelope in a file, unless the file holds none or a fault, which `--args` does not write. */
async function envelopeInFile(path: string): Promise<string | undefined> {
  try {
    const { body, contentType } = await readSavedMessage(readFileSync(path), defaultLimits);
    const { text, attachments } = unpack(body, contentType);
    const envelope = envelopeIn(readMessageXml(text));
    // The bytes of an attachment are not in the JSON, so they cannot come back from it.
    return envelope?.body && !faultElement(envelope.body) && attachments.length === 0 ? text : undefined;
  } catch (error) {
    if (error instanceof LatherError) return undefined;
    throw error;
  }
}

export async function lawOutcomes(wsdl: string, anyReferee: Referee): Promise<Outcome[]> {
  const definition = await openDefinition(wsdl, { timeout: 1, limits: defaultLimits, offline: true });
  const registry = new MappingRegistry(definition.schemas);
  const operations: Operation[] = allOperations(definition).filter((each) => !each.messages().broken);
  const referee = (await anyReferee.load('file', wsdl)).usable ? anyReferee : undefined;
  const outcomes: Outcome[] = [];

  for (const operation of operations) {
    for (const direction of ['request', 'response'] as const) {
      const subject = { registry, operation, direction };
      for (const text of new Set(layoutOf(operation, direction) ? samplesOf(subject) : [])) {
        const label = `the sample ${direction} of ${operation.id}`;
        outcomes.push({ source: 'sample', label, ...(await outcomeOf(subject, text, referee)) });
      }
    }
  }

  for (const name of readdirSync(dirname(wsdl)).filter((each) => /\.(xml|request|response)$/.test(each))) {
    const text = await envelopeInFile(join(dirname(wsdl), name));
    const { valid, identified } = text ? await validateMessage(text, { registry, operations, engine: 'model' }) : {};
    if (!valid || !identified || !layoutOf(identified.operation, identified.direction)) continue;
    outcomes.push({ source: 'message', label: name, ...(await outcomeOf({ registry, ...identified }, text, referee)) });
  }
  return outcomes;
}

/** The WSDLs of the real stacks, which lie beside the traffic that was captured from them. */
export function capturedWsdls(): string[] {
  const folder = join(outside, 'stacks/captures');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.wsdl')).map((name) => join(folder, name));
}

/** Prints each WSDL that has a breach, and gives the figures. */
export async function surveyLaw(referee: Referee, wsdls: string[]) {
  const outcomes: Outcome[] = [];
  for (const wsdl of wsdls) {
    const own = await lawOutcomes(wsdl, referee).catch((error) => {
      // The survey of samples reports a root that does not load.
      if (error instanceof LatherError) return [];
      throw error;
    });
    const failed = own.filter(({ breaches }) => breaches.length > 0);
    const [{ label = '', breaches = [] } = {}] = failed;
    const example = `${label}: ${breaches[0]?.detail.split('\n')[0]}`.slice(0, 260);
    if (failed.length > 0)
      console.log(`${relative(outside, wsdl)}\n  ${failed.length} do not survive the trip, such as ${example}`);
    outcomes.push(...own);
  }
  const surviving = (source: Outcome['source']) => {
    const all = outcomes.filter((each) => each.source === source);
    const byXerces = all.filter((each) => each.byXerces).length;
    return `${all.filter(({ breaches }) => breaches.length === 0).length} of ${all.length} (${byXerces} judged by Xerces)`;
  };
  return {
    figures: `Samples that survive the trip: ${surviving('sample')}\nValid messages that survive the trip: ${surviving('message')}`,
    passed: outcomes.every(({ breaches }) => breaches.length === 0),
  };
}
