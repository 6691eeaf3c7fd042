import { messageOf } from '#shared/errors';
import { readMessageXml } from '../../soap/xml/read-message';
import { evaluateXPath, type XPathItem } from '../../soap/xml/xpath';

export const isJsonPath = (path: string): boolean => /^\s*\$(?!\{)/.test(path);

/** XQuery keeps these two prefixes for itself. */
const isReserved = (prefix: string, uri: string): boolean =>
  prefix === 'xmlns' || (prefix === 'xml' && !uri.includes('/XML/1998/'));

/**
 * SoapUI reads the declarations before a path by itself, and so takes what XQuery refuses: a missing semicolon, a prefix
 * that is declared twice, and the prefixes xml and xmlns.
 */
function withStandardProlog(path: string): string {
  const declarations = new Map<string, string>();
  const declaration =
    /\s*declare\s+(?:namespace\s+([\p{L}\p{N}_.-]+)\s*=|default\s+element\s+namespace)\s*("[^"]*"|'[^']*')\s*;?/uy;
  let end = 0;
  let isStandard = true;
  for (let match = declaration.exec(path); match; match = declaration.exec(path)) {
    const [written, prefix = '', uri = ''] = match;
    isStandard &&= written.endsWith(';') && !declarations.has(prefix) && !isReserved(prefix, uri) && prefix !== 'xml';
    declarations.set(prefix, uri);
    end = declaration.lastIndex;
  }
  if (isStandard) return path;
  const renamed = (prefix: string): string =>
    isReserved(prefix, declarations.get(prefix) ?? '') && declarations.has(prefix) ? `${prefix}_` : prefix;
  const prolog = Array.from(declarations, ([prefix, uri]) => {
    if (prefix === '') return `declare default element namespace ${uri};\n`;
    return renamed(prefix) === 'xml' ? '' : `declare namespace ${renamed(prefix)}=${uri};\n`;
  });
  const rest = path
    .slice(end)
    .replace(
      /("[^"]*"|'[^']*')|(?<![\w.-])(xmlns|xml):/g,
      (_found, literal: string | undefined, prefix: string) => literal ?? `${renamed(prefix)}:`,
    );
  return prolog.join('') + rest.trim();
}

/** To SoapUI, `$this` is the document, unless the query binds that name itself. */
function withoutThis(path: string): string {
  if (!path.includes('$this') || /\$this\s*(:=|in\s|as\s)/.test(path)) return path;
  return path.replace(/("[^"]*"|'[^']*')|\$this(?![\w.-])/g, (_found, literal?: string) => literal ?? 'root(.)');
}

/** Where a path declares no namespace, SoapUI calls the document's default ones ns1, ns2 and so on. */
export function withDefaultNamespaces(written: string): string {
  const path = withoutThis(written);
  if (/^\s*declare\s/.test(path)) return withStandardProlog(path.trim());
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
