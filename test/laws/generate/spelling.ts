// Writes an instance in one of the many ways that XML allows.
import { isNode, type Node } from './model';
import type { Random } from './random';
import {
  envelopeNamespaces,
  escaped,
  nameIn,
  namespaceOf,
  withPrefixes,
  xml,
  xsd,
  xsi,
  type Tag,
  type Version,
} from './tags';

type Scope = Map<string, string>;

/** Some of these are the prefixes that Lather itself would choose, here with other namespaces. */
const prefixNames = ['p', 'q', 'a', 'b', 'ns1', 'ns2', 'tns', 'xsd', 'xsi', 'soap', 'soapenc', 'é'];

function spelledText(random: Random, text: string, inAttribute: boolean): string {
  const references = () =>
    [...text].map((each) => (random.percent(40) ? `&#x${each.codePointAt(0).toString(16)};` : escaped(each))).join('');
  if (inAttribute) return random.percent(10) ? references() : escaped(text);
  const characters = [...text];
  const cut = random.between(0, characters.length);
  const [head, tail] = [characters.slice(0, cut).join(''), characters.slice(cut).join('')];
  const plain = (part: string) =>
    escaped(part).replaceAll('&#10;', '\n').replaceAll('&#38;', '&amp;').replaceAll('&#60;', '&lt;');
  return random.oneOf(
    [14, () => plain(text)],
    [1, references],
    [1, () => `${plain(head)}<!-- note -->${plain(tail)}`],
    [/\]\]>|\r/.test(tail) || !tail ? 0 : 2, () => `${plain(head)}<![CDATA[${tail}]]>`],
  );
}

function spelled(random: Random, node: Node, outer: Scope, declareEarly: string[] = []): Tag {
  const scope = new Map(outer);
  const declarations: Tag['attributes'] = [];
  const inUse = new Set<string>();
  const declare = (prefix: string, namespace: string) => {
    scope.set(prefix, namespace);
    declarations.push([prefix ? `xmlns:${prefix}` : 'xmlns', namespace]);
  };
  const values = [
    node.name,
    ...node.attributes.map(({ value }) => value),
    ...node.children.filter((each) => !isNode(each)),
  ];
  const needsNoDefault = values.some((each) => String(each).includes('Q{}'));
  const wanted = random.percent(25)
    ? random.pick([namespaceOf(node.name), namespaceOf(node.name), 'urn:a', 'urn:x'])
    : scope.get('');
  if ((needsNoDefault ? '' : wanted) !== scope.get('')) declare('', needsNoDefault ? '' : wanted);

  const prefixFor = (namespace: string, mayBeDefault = true) => {
    if (!namespace || (mayBeDefault && scope.get('') === namespace)) return '';
    if (namespace === xml) return 'xml';
    const known = [...scope].filter(([prefix, bound]) => prefix && bound === namespace).map(([prefix]) => prefix);
    const unused = prefixNames.filter((each) => !inUse.has(each));
    const prefix = known.length > 0 && random.percent(92) ? random.pick(known) : random.pick(unused);
    if (scope.get(prefix) !== namespace) declare(prefix, namespace);
    inUse.add(prefix);
    return prefix;
  };
  const name = withPrefixes(node.name, prefixFor);
  for (const namespace of declareEarly) prefixFor(namespace, false);
  const attributes = node.attributes.map((each): [string, string] => [
    withPrefixes(each.name, (namespace) => prefixFor(namespace, false)),
    spelledText(random, withPrefixes(each.value, prefixFor), true),
  ]);
  const withTexts = node.children.map((each) =>
    isNode(each) ? each : spelledText(random, withPrefixes(each, prefixFor), false),
  );
  const gap = node.elementOnly ? random.pick(['', '', '\n  ', '<!-- note -->']) : '';
  const children = withTexts.flatMap((each) => [gap, isNode(each) ? spelled(random, each, scope) : each]);
  return {
    name,
    attributes: [...declarations, ...attributes],
    children: [...children, gap].filter((each) => each !== ''),
  };
}

export function envelopeOf(random: Random, version: Version, ...content: Node[]): Tag {
  const soap = (local: string, children: Node[]): Node => ({
    name: nameIn(envelopeNamespaces[version], local),
    attributes: [],
    children,
  });
  const early = [xsi, xsd, 'urn:a', 'urn:b', 'urn:x'].filter(() => random.percent(50));
  return spelled(random, soap('Envelope', [soap('Body', content)]), new Map([['', '']]), early);
}
