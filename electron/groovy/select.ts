import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { readJson, requireJson, textOfJson } from '../queries/json/json';
import { selectJson } from '../queries/json/select';
import { descendants, type XmlElement } from '../soap/xml/element';
import { readMessageXml } from '../soap/xml/read-message';
import type { XPathItem } from '../soap/xml/xpath';
import type { Fields } from './wire';

/** A script usually asks several things of one document. */
let latest: { xml: string; root: XmlElement } | undefined;

/** SoapUI makes XML of JSON by rules of its own. The JSON in its place would let a check on that XML pass or fail wrongly. */
export function refuseJson(text: string): void {
  if (/^\s*[{[]/.test(text) && 'value' in readJson(text))
    throw new LatherError(
      'not-xml',
      'The text is JSON, and Lather does not turn JSON into XML as SoapUI does.',
      'Read it with JsonSlurper or a JSONPath.',
    );
}

/** What a JSONPath selects, as a text. A path that can select several values gives their list. */
export function selectInJson(text: string, path: string): string {
  const { values, isSingle } = selectJson(requireJson(text, 'The text in which the path looks'), path, defaultLimits);
  return textOfJson((isSingle ? values[0] : values) ?? '');
}

export function rootOf(xml: string, known?: XmlElement): XmlElement {
  if (known?.source.text === xml) return known;
  if (latest?.xml === xml) return latest.root;
  refuseJson(xml);
  const { root, wellFormed } = readMessageXml(xml.trim());
  if (!root || !wellFormed)
    throw new LatherError('not-xml', 'The text in which the path looks is not well-formed XML.', '');
  latest = { xml, root };
  return root;
}

/** SoapUI calls a document's default namespaces ns1, ns2 and so on. One that also has a prefix comes last. */
function defaultNamespaces(root: XmlElement): Map<string, string> {
  const bindings = [...descendants(root)].flatMap(({ scope, parent }) => (scope === parent?.scope ? [] : [...scope]));
  const named = new Map<string, string>();
  let count = 0;
  const hasPrefix = (uri: string): number => Number(bindings.some(([prefix, each]) => prefix !== '' && each === uri));
  const defaults = new Set(bindings.flatMap(([prefix, each]) => (prefix === '' && each) || []));
  for (const uri of [...defaults].sort((a, b) => hasPrefix(a) - hasPrefix(b))) {
    do count++;
    while (bindings.some(([prefix]) => prefix === `ns${count}`));
    named.set(`ns${count}`, uri);
  }
  return named;
}

/** Takes SoapUI's lax declarations, which may lack their semicolon or repeat a prefix. */
export async function select(
  root: XmlElement,
  path: string,
  declared: Readonly<Record<string, string>> = {},
): Promise<XPathItem[]> {
  const namespaces = new Map(Object.entries(declared));
  const expression = path.replace(
    /\bdeclare\s+namespace\s+([\w.-]+)\s*=\s*(["'])(.*?)\2\s*;?/g,
    (_whole, prefix: string, _quote, uri: string) => {
      namespaces.set(prefix, uri);
      return '';
    },
  );
  const all = namespaces.size === 0 && /\bns\d+:/.test(expression) ? defaultNamespaces(root) : namespaces;
  const prolog = Array.from(
    all,
    ([prefix, uri]) =>
      `declare namespace ${prefix.replace(/^xmlns$/, 'xmlns_')}="${uri.replaceAll('"', '""').replaceAll('&', '&amp;')}";`,
  );
  const { evaluateXPath } = await import('../soap/xml/xpath');
  return evaluateXPath(
    root,
    prolog.join('') + (all.has('xmlns') ? expression.replace(/\bxmlns:/g, 'xmlns_:') : expression).trim(),
  );
}

/** An element's value is its own text, which is null if it has none. The JVM finds a node by its element's number. */
export function describeItems(root: XmlElement, items: readonly XPathItem[], wantsNodes: boolean): Fields[] {
  const numbers = new Map(wantsNodes ? Array.from(descendants(root), (element, index) => [element, index]) : []);
  return items.map((item) => {
    const { element, attribute, xml } = item;
    const value = element && xml ? element.text || null : item.text();
    return wantsNodes && element ? { value, element: numbers.get(element), attribute, isText: !xml } : { value };
  });
}
