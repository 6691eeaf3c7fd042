import { remember } from '#shared/collections';
import type { Difference } from '#shared/contract/doctor';
import { headerValue } from '#shared/http';
import { shorten } from '#shared/text';
import { readArrayHeader } from '../soap/message/array-header';
import { isNil, isProtocolAttribute, serializationRoots, xsiType } from '../soap/message/instance';
import { referentsIn } from '../soap/message/referents';
import { parseContentType } from '../soap/mime/content-type';
import { attributeIn, resolveName, type XmlElement } from '../soap/xml/element';
import {
  clark,
  isEnvelopeNamespace,
  isEncodingNamespace,
  isSchemaNamespace,
  sameName,
  type QName,
} from '../soap/xml/names';
import { actionsOf } from './action';
import type { ExaminedMessage } from './examined-message';
import { mask } from '../secrets/masker';
import { isPasswordElement } from '../secrets/names';

/** From the likeliest cause of one message working and the other not, to the least likely. */
const causes = {
  version: 'The versions of SOAP differ',
  operation: 'The Body holds another element',
  action: 'The actions differ',
  namespace: 'The namespaces differ. ASMX and JAX-WS silently drop an element in the wrong one',
  case: 'The names differ in case',
  credentials: 'Only one has credentials, or they are of another kind',
  header: 'Only one has this SOAP header',
  mediaType: 'The media types differ',
  element: 'Only one has this element',
  nil: 'Nil, empty and a value are three different things',
  type: 'The stated types differ',
  order: 'The order differs, which validating stacks refuse',
  reference: 'Only one puts the value behind a reference',
  attribute: 'The attributes differ',
  space: 'The values differ only in white space',
  charset: 'The charsets differ',
  http: 'HTTP differs',
  value: 'The values differ',
};
type Cause = keyof typeof causes;
type Note = (cause: Cause, path: string, left: string | undefined, right: string | undefined) => void;

const maxDifferences = 1000;
const typeName = (name: QName | undefined): string | undefined =>
  name && (isSchemaNamespace(name.namespace) || isEncodingNamespace(name.namespace) ? name.local : clark(name));

function compareHeads(left: ExaminedMessage, right: ExaminedMessage, note: Note): void {
  const compare = (cause: Cause, path: string, read: (examined: ExaminedMessage) => string | undefined): void =>
    note(cause, path, read(left), read(right));
  compare('version', 'Envelope', ({ message }) => `SOAP ${message.envelope.version}`);
  if (!left.http || !right.http) return;
  const header = ({ http }: ExaminedMessage, name: string): string | undefined =>
    headerValue(http?.headers ?? [], name);
  const sameVersion = left.message.envelope.version === right.message.envelope.version;
  compare(
    'action',
    'HTTP action',
    (examined) => (sameVersion ? actionsOf(examined)?.header : undefined) ?? actionsOf(examined)?.sent,
  );
  if (sameVersion)
    compare(
      'mediaType',
      'HTTP Content-Type',
      (examined) => parseContentType(header(examined, 'Content-Type')).mediaType,
    );
  compare('charset', 'HTTP charset', ({ charset }) => charset);
  // Only the scheme and the cookie names are compared. The rest is secret, and differs anyway.
  compare('credentials', 'HTTP Authorization', (examined) =>
    header(examined, 'Authorization')
      ?.replace(/^(?:(\S+) )?.*/s, '$1 ******')
      .trim(),
  );
  compare('credentials', 'HTTP Cookie', (examined) =>
    header(examined, 'Cookie')
      ?.split(/;\s*/)
      .map((pair) => pair.split('=')[0])
      .sort()
      .join(', '),
  );
  compare('http', 'HTTP status', ({ http }) => http?.status?.toString());
  for (const name of ['Transfer-Encoding', 'Content-Encoding'])
    compare('http', `HTTP ${name}`, (examined) => header(examined, name));
}

/** Pairs children by name: exactly, then in any namespace, then in any case. Items of arrays pair by position. */
function pairUp(
  left: readonly XmlElement[],
  right: readonly XmlElement[],
  byPosition: boolean,
): Map<XmlElement, XmlElement> {
  const pairs = new Map<XmlElement, XmlElement>();
  const keys: ((element: XmlElement) => string)[] = byPosition
    ? [() => '']
    : [clark, ({ local }) => local, ({ local }) => local.toLowerCase()];
  for (const keyOf of keys) {
    const taken = new Set(pairs.values());
    const free = new Map<string, XmlElement[]>();
    for (const each of [...right].reverse()) if (!taken.has(each)) remember(free, keyOf(each), () => []).push(each);
    for (const each of left) {
      const partner = pairs.has(each) ? undefined : free.get(keyOf(each))?.pop();
      if (partner) pairs.set(each, partner);
    }
  }
  return pairs;
}

function contentOf(element: XmlElement): string {
  if (isNil(element)) return 'nil';
  if (element.children.length > 0) return 'elements';
  if (element.text === '') return 'empty';
  return `"${shorten(element.text, 200)}"`;
}

function compareElements(a: XmlElement, b: XmlElement, path: string, encoded: boolean, note: Note): void {
  note('type', path, typeName(xsiType(a)), typeName(xsiType(b)));
  note(
    'type',
    `${path}/@arrayType`,
    typeName(readArrayHeader(a)?.itemTypeName),
    typeName(readArrayHeader(b)?.itemTypeName),
  );
  const flag = (element: XmlElement): string | undefined =>
    /^(1|true)$/.test(attributeIn(element, 'mustUnderstand', isEnvelopeNamespace) ?? '') ? 'set' : undefined;
  note('attribute', `${path}/@mustUnderstand`, flag(a), flag(b));
  for (const name of [
    ...a.attributes,
    ...b.attributes.filter((each) => !a.attributes.some((other) => sameName(each, other))),
  ]) {
    const [ours, theirs] = [a, b].map(({ attributes }) => attributes.find((each) => sameName(each, name))?.value);
    if (!isProtocolAttribute(name, encoded)) note('attribute', `${path}/@${name.local}`, ours, theirs);
  }
  compareContent(a, b, path, note);
}

function compareContent(a: XmlElement, b: XmlElement, path: string, note: Note): void {
  const ours = contentOf(a);
  const theirs = contentOf(b);
  const isName =
    a.local === 'faultcode' || xsiType(a)?.local === 'QName' || /^(Subc|C)ode$/.test(a.parent?.local ?? '');
  const [first, second] = [a, b].map((each) => isName && resolveName(each.scope, each.text));
  const isSameName = first && second && sameName(first, second);
  if (ours === 'elements' && theirs === 'elements')
    note('value', path, a.text.trim() || undefined, b.text.trim() || undefined);
  else if (!ours.startsWith('"') || !theirs.startsWith('"')) note('nil', path, ours, theirs);
  else if (a.text !== b.text && !isSameName)
    note(
      a.text.trim() === b.text.trim() ? 'space' : 'value',
      path,
      ours,
      ours === theirs ? `${theirs}, which differs further on` : theirs,
    );
}

/** Where two messages differ in meaning, the likely cause first. Prefixes, layout and the ids of references play no part. */
export function compareMessages(left: ExaminedMessage, right: ExaminedMessage): Difference[] {
  const found: (Difference & { rank: number })[] = [];
  const note: Note = (cause, path, ours, theirs) => {
    // Changed values are common and say the least, so they get a lower limit and cannot crowd out other differences.
    if (ours !== theirs && found.length < maxDifferences * (cause === 'value' ? 1 : 2))
      found.push({
        path,
        left: shown(ours, path),
        right: shown(theirs, path),
        cause: causes[cause],
        rank: Object.keys(causes).indexOf(cause),
      });
  };
  compareHeads(left, right, note);
  const encoded = left.message.encoded || right.message.encoded;
  const [leftReferent, rightReferent] = [left, right].map(({ message }) => referentsIn(message.envelope.root, encoded));
  const partOf = ({ message }: ExaminedMessage, part: 'header' | 'body'): readonly XmlElement[] => {
    const holder = message.envelope[part];
    return holder ? serializationRoots(holder, message.encoded) : [];
  };
  const pending: [readonly XmlElement[], readonly XmlElement[], path: string, isArray: boolean][] = [
    [partOf(left, 'header'), partOf(right, 'header'), 'Header', false],
    [partOf(left, 'body'), partOf(right, 'body'), 'Body', false],
  ];
  const compared = new Set<string>();
  for (const [ours, theirs, within, isArray] of pending) {
    const pairs = pairUp(ours, theirs, isArray);
    const paired = new Set(pairs.values());
    const [first] = ours;
    const [other] = theirs;
    if (within === 'Body' && first && other && pairs.size === 0) {
      note('operation', within, clark(first), clark(other));
      continue;
    }
    const unpairedCause = within === 'Header' ? 'header' : 'element';
    const seen = new Map<string, number>();
    for (const a of ours) {
      const count = (seen.get(a.local) ?? 0) + 1;
      seen.set(a.local, count);
      const path = `${within}/${a.local}${count === 1 ? '' : `[${count}]`}`;
      const b = pairs.get(a);
      if (!b) {
        note(unpairedCause, path, contentOf(a), undefined);
        continue;
      }
      if (!isArray && !isEnvelopeNamespace(a.namespace))
        note('namespace', path, a.namespace || 'no namespace', b.namespace || 'no namespace');
      if (!isArray) note('case', path, a.local, b.local);
      const leftValue = leftReferent?.(a) ?? a;
      const rightValue = rightReferent?.(b) ?? b;
      note(
        'reference',
        path,
        leftValue === a ? 'in place' : 'a reference',
        rightValue === b ? 'in place' : 'a reference',
      );
      if (compared.has(`${leftValue.start} ${rightValue.start}`)) continue;
      compared.add(`${leftValue.start} ${rightValue.start}`);
      compareElements(leftValue, rightValue, path, encoded, note);
      if (!isNil(leftValue) && !isNil(rightValue) && leftValue.children.length + rightValue.children.length > 0)
        pending.push([
          leftValue.children,
          rightValue.children,
          path,
          Boolean(readArrayHeader(leftValue) ?? readArrayHeader(rightValue)),
        ]);
    }
    for (const b of theirs) if (!paired.has(b)) note(unpairedCause, `${within}/${b.local}`, undefined, contentOf(b));
    const order = ours.flatMap((each) => pairs.get(each) ?? []);
    const listed = (list: readonly XmlElement[]): string => shorten(list.map(({ local }) => local).join(', '), 200);
    if (within !== 'Header' && order.some((each, index) => each.start < (order[index - 1]?.start ?? 0)))
      note('order', within, listed(order), listed(theirs.filter((each) => paired.has(each))));
  }
  return found
    .sort((a, b) => a.rank - b.rank)
    .slice(0, maxDifferences)
    .map(({ rank: _rank, ...difference }) => difference);
}

function shown(value: string | undefined, path: string): string | undefined {
  const isPassword = path.startsWith('Header') && isPasswordElement(path);
  return value !== undefined && isPassword ? mask : value;
}
