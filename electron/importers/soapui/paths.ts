import { messageOf } from '#shared/errors';
import { readMessageXml } from '../../soap/xml/read-message';
import { evaluateXPath, type XPathItem } from '../../soap/xml/xpath';

export const isJsonPath = (path: string): boolean => /^\s*\$(?!\{)/.test(path);

/**
 * SoapUI reads the declarations before a path by itself, and so takes what XQuery refuses: a missing semicolon, a prefix
 * that is declared twice, and the prefix xmlns.
 */
function withStandardProlog(path: string): string {
  const declarations = new Map<string, string>();
  const declaration = /\s*declare\s+namespace\s+([\w.-]+)\s*=\s*("[^"]*"|'[^']*')\s*;?/y;
  let end = 0;
  for (let match = declaration.exec(path); match; match = declaration.exec(path)) {
    declarations.set(match[1] ?? '', match[2] ?? '');
    end = declaration.lastIndex;
  }
  const isStandard = path.slice(0, end).split(/["']\s*;/).length - 1 === declarations.size && path[end - 1] === ';';
  if (declarations.size === 0 || (isStandard && !declarations.has('xmlns'))) return path;
  const prolog = Array.from(
    declarations,
    ([prefix, uri]) => `declare namespace ${prefix === 'xmlns' ? 'xmlns_' : prefix}=${uri};\n`,
  );
  const rest = path.slice(end).replace(/("[^"]*"|'[^']*')|(?<![\w.-])xmlns:/g, (found, literal?: string) => {
    return literal ?? (declarations.has('xmlns') ? 'xmlns_:' : found);
  });
  return prolog.join('') + rest.trim();
}

/** Where a path declares no namespace, SoapUI calls the document's default ones ns1, ns2 and so on. */
export function withDefaultNamespaces(path: string): string {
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
