import fontoxpath, { type Options } from 'fontoxpath';
import * as slimdom from 'slimdom';
import { LatherError, messageOf } from '#shared/errors';
import type { QName } from './names';

export type QueryLanguage = 'xpath' | 'xquery';

/** The namespace of XQueryX, the XML form of an expression that fontoxpath can give and evaluate. */
export const xqueryX = 'http://www.w3.org/2005/XQueryX';

/** What XQuery constructs its results with. */
const nodesFactory = () => Object.assign(new slimdom.Document(), { createDocument: () => new slimdom.Document() });

export function optionsFor(expression: string, language: QueryLanguage): Options {
  // Only XQuery has a prolog, but testers are used to declaring namespaces before an XPath.
  const isQuery = language === 'xquery' || /^\s*declare\s/.test(expression);
  return isQuery ? { language: fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE, nodesFactory: nodesFactory() } : {};
}

export function explainFailure(error: unknown, language: QueryLanguage): LatherError {
  const coded = /\b[A-Z]{4}\d{4}\b.*/.exec(messageOf(error))?.[0];
  const cause = coded?.replace(/(XPST0003).*/, '$1: it is not complete XPath.') ?? messageOf(error);
  return new LatherError(
    'invalid-value',
    `The ${language === 'xpath' ? 'XPath' : 'XQuery'} cannot be evaluated. ${cause}`,
    coded?.startsWith('XPST0003')
      ? 'Check its brackets and quotation marks.'
      : 'Write a name with one of the prefixes of the message, or as *:name for any namespace.',
  );
}

/** The expression as an XQueryX tree. With no `prefixes`, every prefix is taken to be declared. */
export function parseQuery(
  expression: string,
  language: QueryLanguage,
  prefixes?: ReadonlyMap<string, string>,
): slimdom.Element {
  const namespaceResolver = (prefix: string): string | null => {
    if (prefixes) return prefixes.get(prefix) ?? null;
    return prefix ? `urn:prefix:${prefix}` : null;
  };
  const options = { ...optionsFor(expression, language), namespaceResolver, annotateAst: false };
  try {
    return fontoxpath.parseScript<slimdom.Element>(expression, options, new slimdom.Document());
  } catch (error) {
    throw explainFailure(error, language);
  }
}

export function partsNamed(tree: slimdom.Element, local: string): slimdom.Element[] {
  return tree.getElementsByTagNameNS(xqueryX, local);
}

function unprefixedTests(tree: slimdom.Element): slimdom.Element[] {
  if (partsNamed(tree, 'defaultNamespaceDecl').length > 0) return [];
  return partsNamed(tree, 'nameTest').filter(
    (test) =>
      !test.getAttributeNS(xqueryX, 'prefix') &&
      !test.hasAttributeNS(xqueryX, 'URI') &&
      test.previousElementSibling?.textContent !== 'attribute',
  );
}

export function matchInAnyNamespace(tree: slimdom.Element, names: readonly string[]): void {
  const document = new slimdom.Document();
  for (const test of unprefixedTests(tree)) {
    if (!names.includes(test.textContent ?? '')) continue;
    const name = document.createElementNS(xqueryX, 'NCName');
    name.textContent = test.textContent;
    const wildcard = document.createElementNS(xqueryX, 'Wildcard');
    wildcard.append(document.createElementNS(xqueryX, 'star'), name);
    test.replaceWith(wildcard);
  }
}

/** Turns the expression into a sequence of its outermost paths. One that has no path stays as it is. */
export function keepOnlyPaths(tree: slimdom.Element): void {
  const [body] = partsNamed(tree, 'queryBody');
  const paths = partsNamed(body ?? tree, 'pathExpr').filter((path) => partsNamed(path, 'xpathAxis').length > 0);
  const outermost = paths.filter((path) => !paths.some((other) => other !== path && other.contains(path)));
  if (outermost.length === 0) return;
  const sequence = new slimdom.Document().createElementNS(xqueryX, 'sequenceExpr');
  sequence.append(...outermost);
  body?.replaceChildren(sequence);
}

export interface QueryOutline {
  /** Element names that are only ever written with no prefix, and so match only in no namespace. */
  unprefixedNames: string[];
  /** Whether anything in the document can change the result. */
  readsDocument: boolean;
}

const outlines = new Map<string, QueryOutline>();
const mostOutlines = 500;

/** What can be told of an expression without a document. It throws if the syntax is wrong. */
export function outlineOf(expression: string, language: QueryLanguage): QueryOutline {
  const key = `${language} ${expression}`;
  const known = outlines.get(key);
  if (known) return known;
  const tree = parseQuery(expression, language);
  const usesContext = partsNamed(tree, 'functionCallExpr').some(
    (call) => !call.lastElementChild?.firstElementChild && !/^(true|false)$/.test(call.textContent ?? ''),
  );
  const unprefixed = unprefixedTests(tree);
  const others = [...partsNamed(tree, 'nameTest'), ...partsNamed(tree, 'NCName')].filter(
    (test) => !unprefixed.includes(test),
  );
  const names = unprefixed.map((test) => test.textContent ?? '');
  const outline = {
    unprefixedNames: [...new Set(names)].filter((name) => !others.some((test) => test.textContent === name)),
    readsDocument:
      usesContext || ['xpathAxis', 'rootExpr', 'contextItemExpr'].some((part) => partsNamed(tree, part).length > 0),
  };
  if (outlines.size >= mostOutlines) outlines.clear();
  outlines.set(key, outline);
  return outline;
}

export function missedNamespace({ local, namespace }: QName, where: 'response' | 'contract'): LatherError {
  return new LatherError(
    'invalid-value',
    `The name "${local}" selects nothing without a prefix: in the ${where}, that element is in the namespace ${namespace}.`,
    `Write *:${local}.`,
  );
}
