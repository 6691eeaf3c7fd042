import fontoxpath from 'fontoxpath';
import * as slimdom from 'slimdom';
import { messageOf } from '#shared/errors';
import { optionsFor, type QueryLanguage } from './xpath-syntax';

const builtInPrefixes = /^(|xml|xs|fn|math|map|array|local)$/;

/**
 * The error that the expression has whatever the document is: wrong syntax, or an unknown function or variable. The
 * library compiles only when it evaluates, so it is given an empty document.
 */
export function staticErrorOf(expression: string, language: QueryLanguage): string | undefined {
  if (expression.trim() === '') return 'It is empty.';
  // A message may declare any prefix.
  const namespaceResolver = (prefix: string): string | null =>
    builtInPrefixes.test(prefix) ? null : `urn:prefix:${prefix}`;
  const options = { ...optionsFor(expression, language), namespaceResolver, disableCache: true };
  try {
    fontoxpath.evaluateXPath(
      expression,
      new slimdom.Document(),
      null,
      null,
      fontoxpath.evaluateXPath.ALL_RESULTS_TYPE,
      options,
    );
    return undefined;
  } catch (error) {
    const coded = /\bX[PQ]ST\d{4}\b.*/.exec(messageOf(error))?.[0];
    return coded?.replace(/(XPST0003).*/, '$1: its syntax is wrong.');
  }
}
