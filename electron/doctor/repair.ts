import type { Repair } from '#shared/contract/doctor';
import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { listOf } from '#shared/text';
import type { RepairEdits } from './rule';
import { rules } from './rules';
import type { ExaminedMessage } from './examined-message';
import { looksLikeDime } from '../soap/mime/dime-records';
import { withDimeEnvelope } from '../soap/mime/write-dime';
import { applyEdits } from '../soap/xml/edits';
import { descendants } from '../soap/xml/element';
import { suggestion } from '../soap/xml/suggestion';
import { readWire, type Contract, type WireMessage } from './examine';
import { encodeEnvelope } from '../soap/xml/encode-charset';

export interface Repaired {
  /** The same object, if nothing was changed. */
  message: WireMessage;
  repairs: Repair[];
  /** Why the message was not repaired. */
  refusal?: string;
}

/** A comma-separated list of rules, or `all`. */
export function parseRepairRules(text: string): string[] {
  const repairable = rules.filter(({ repair }) => repair).map(({ name }) => name);
  const names = text.match(/[^\s,]+/g) ?? [''];
  const unknown = names.find((name) => name !== 'all' && !repairable.includes(name));
  if (unknown === undefined) return names;
  const message = rules.some(({ name }) => name === unknown)
    ? `The rule ${unknown} has no repair.`
    : `There is no rule "${unknown}".`;
  throw new LatherError(
    'usage',
    message,
    suggestion(unknown, repairable) ?? `Give all, or any of ${listOf(repairable, 'and', Infinity)}.`,
  );
}

function reasonToRefuse({ message: { envelope }, readFindings }: ExaminedMessage): string | undefined {
  if (!envelope.wellFormed) return 'The message is not well-formed, so it is left alone.';
  const inHeader = envelope.header ? [...descendants(envelope.header)] : [];
  const secured = [...inHeader, ...envelope.root.children, ...(envelope.body?.children ?? [])];
  const isSigned = secured.some(
    ({ local, namespace }) => local === 'Signature' && namespace === 'http://www.w3.org/2000/09/xmldsig#',
  );
  if (isSigned) return 'The message is signed, and a repair would break its signature, so it is left alone.';
  if (secured.some(({ local }) => local === 'EncryptedData')) return 'The message is encrypted, so it is left alone.';
  const isDamaged =
    readFindings.some(({ rule }) => rule === 'charset-mismatch') && envelope.source.text.includes('\uFFFD');
  return isDamaged ? 'Some of its bytes cannot be read, and would be lost, so the message is left alone.' : undefined;
}

function withChanges(headers: HeaderList, changes: RepairEdits['headers'] = []): HeaderList {
  return changes.reduce((list, [name, value]): HeaderList => {
    const at = list.findIndex(([each]) => each.toLowerCase() === name.toLowerCase());
    const others = list.filter(([each]) => each.toLowerCase() !== name.toLowerCase());
    if (value !== undefined) others.splice(at < 0 ? others.length : at, 0, [list[at]?.[0] ?? name, value]);
    return others;
  }, headers);
}

/** The body with another envelope, in the same charset. A byte order mark and the other parts of a MIME body stay. */
async function withEnvelope({ bytes, charset, message }: ExaminedMessage, text: string): Promise<Buffer> {
  const dime = looksLikeDime(bytes) && withDimeEnvelope(bytes, await encodeEnvelope(text, charset));
  if (dime) return dime;
  const before = await encodeEnvelope(message.envelope.source.text, charset);
  const at = bytes.indexOf(before);
  if (at < 0) throw new LatherError('invalid-value', 'The envelope cannot be written back as it is encoded.', '');
  return Buffer.concat([
    bytes.subarray(0, at),
    await encodeEnvelope(text, charset),
    bytes.subarray(at + before.length),
  ]);
}

function headText({ status, headers = [] }: WireMessage, repairEdits: RepairEdits): string {
  const lines = (repairEdits.headers ?? []).flatMap(([name]) => {
    const value = headerValue(headers, name);
    return value === undefined ? [] : `${name}: ${value}`;
  });
  return [...(repairEdits.status === undefined ? [] : [`HTTP ${status}`]), ...lines].join('\n');
}

/** Applies the chosen repairs one after another, each to the result of the last. */
export async function repairMessage(
  given: WireMessage,
  contract: Contract,
  chosen: readonly string[],
  request?: WireMessage,
): Promise<Repaired> {
  if (chosen.length === 0) return { message: given, repairs: [] };
  await contract.registry.loadSandbox();
  const repairs: Repair[] = [];
  let message = given;
  try {
    const options = { request: request && readWire(request, contract).examined, most: Infinity };
    let { examined } = readWire(given, contract, options);
    const refusal = examined && reasonToRefuse(examined);
    if (refusal) return { message, repairs, refusal };
    for (const { name, repair } of rules) {
      const named = chosen.includes(name);
      if (!examined || !repair || !(named || chosen.includes('all'))) continue;
      const repairEdits = repair.apply(examined, named);
      const { edits = [], headers = [], status = message.status } = repairEdits;
      if (edits.length + headers.length === 0 && status === message.status) continue;
      const before = examined.message.envelope.source.text;
      const after = applyEdits(before, edits);
      const body: Buffer = edits.length > 0 ? await withEnvelope(examined, after) : message.body;
      const changed: WireMessage = {
        ...message,
        status,
        headers: message.headers && withChanges(message.headers, headers),
        body,
      };
      const shown =
        edits.length > 0
          ? { before, after }
          : { before: headText(message, repairEdits), after: headText(changed, repairEdits) };
      repairs.push({ rule: name, summary: repair.does.split('. ')[0] ?? '', ...shown });
      message = changed;
      examined = readWire(message, contract, options).examined;
    }
  } catch (error) {
    if (!(error instanceof LatherError)) throw error;
    return { message: given, repairs: [], refusal: `${error.message} The message is left alone.` };
  }
  return { message, repairs };
}
