import { messageOf } from '#shared/errors';
import type { Check, CheckOf } from '#shared/workspace/checks';
import { readJsonPath } from '../../queries/json/path-syntax';
import { escapePattern } from '../../settings/expand';
import { child } from '../../soap/xml/element';
import { flagAt, textAt, type Config } from './config';
import type { Translator } from './expansions';
import { javaScriptPattern } from './java-pattern';
import { render } from './template';

type Comparison = Pick<CheckOf<'json'>, 'is' | 'value' | 'not'>;

function matchOf(config: Config, translator: Translator): Comparison {
  const content = textAt(config, 'content');
  if (!flagAt(config, 'allowWildcards') || !content.includes('*'))
    return { is: 'equals', value: translator.text(content) };
  const pieces = translator
    .template(content)
    .map((piece) => (typeof piece === 'string' ? piece.split('*').map(escapePattern).join('.*') : piece));
  return { is: 'matches', value: render(['^', ...pieces, '$'], translator.site.reading, 'text') };
}

function comparisonOf(type: string, config: Config, translator: Translator): Comparison | string {
  if (type === 'JsonPath Match') return matchOf(config, translator);
  if (type === 'JsonPath Count') return { is: 'count', value: translator.text(textAt(config, 'content')) };
  const truth = translator.constant(textAt(config, 'content'));
  if (truth !== 'true' && truth !== 'false') return 'It expects neither true nor false, so nothing could pass it.';
  const not = truth === 'false' || undefined;
  // To SoapUI a value that is null does not exist.
  if (type === 'JsonPath Existence Match') return { is: 'differs', value: 'null', not };
  const converted = javaScriptPattern(textAt(config, 'regEx'));
  if (typeof converted === 'string') return `Its Java regular expression uses ${converted}, which JavaScript lacks.`;
  if (converted.ignoreCase) return 'Its regular expression ignores case, which a comparison in Lather cannot.';
  // The conversion drops a leading `.*`, which a pattern for the whole text needs.
  const start = /^(\(\?[ims]+\))*\.\*[^?]/.test(textAt(config, 'regEx')) ? '.*' : '';
  return { is: 'matches', value: `^(?:${start}${converted.pattern})$`, not };
}

export const isJsonAssertion = (type: string): boolean =>
  /^JsonPath (Match|Count|Existence Match|RegEx Match)$/.test(type);

/** The check for one of SoapUI's four JSONPath assertions, none if it is empty, or why there can be none. */
export function jsonChecksOf(type: string, config: Config, translator: Translator): Check[] | string {
  if (!child(config, 'path') || !child(config, 'content')) return [];
  const path = translator.markup(textAt(config, 'path')).trim();
  try {
    if (!path.includes('{{')) readJsonPath(path);
  } catch (error) {
    return messageOf(error);
  }
  const comparison = comparisonOf(type, config, translator);
  return typeof comparison === 'string' ? comparison : [{ type: 'json', path, ...comparison }];
}
