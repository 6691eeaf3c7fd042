import { messageOf } from '#shared/errors';
import { readMessageXml } from '../../soap/xml/read-message';
import { evaluateXPath, type XPathItem } from '../../soap/xml/xpath';

export const isJsonPath = (path: string): boolean => /^\s*\$(?!\{)/.test(path);

/** Where a path declares no namespace, SoapUI calls the document's default ones ns1, ns2 and so on. */
export function withDefaultNamespaces(path: string): string {
  if (/^\s*declare\s/.test(path)) return path.trim();
  return path.trim().replace(/("[^"]*"|'[^']*')|(?<![\w.-])ns\d+:(\*)?/g, (_whole, literal?: string, any?: string) => {
    return literal ?? any ?? '*:';
  });
}

/** What a path selects in a text of the project, or why that cannot be told. */
export function selectIn(xml: string, path: string): XPathItem[] | string {
  const { root, wellFormed } = readMessageXml(xml);
  if (!root || !wellFormed) return 'What it looks in is not well-formed XML.';
  try {
    return evaluateXPath(root, withDefaultNamespaces(path));
  } catch (error) {
    return messageOf(error);
  }
}
