import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { textContent } from '../../soap/xml/fragment';
import { escapePattern, expand } from '../expand';
import { compilePattern, responseOf, type Evidence, type Verdict } from './verdict';

const around = 60;

/** Looks in the response as it is written, and in its text with `&amp;` and the like read. */
export function checkText(check: CheckOf<'contains' | 'matches'>, evidence: Evidence): Verdict {
  const { variables } = evidence.call;
  const literal = check.type === 'contains';
  const wanted = literal ? expand(check.text, variables, 'text') : expand(check.pattern, variables, 'pattern');
  if (wanted === '') throw new LatherError('invalid-value', 'The check has no text to look for.', '');
  const pattern = compilePattern(literal ? escapePattern(wanted) : wanted, check.ignoreCase);
  responseOf(evidence);
  const { source, root, wellFormed } = evidence.body?.document ?? {};
  const written = source?.text ?? '';
  const match = pattern.exec(written) ?? (root && wellFormed ? pattern.exec(textContent(root)) : null);
  const expected = `${check.not ? 'no' : 'a'} ${literal ? `text "${wanted}"` : `match of ${wanted}`}`;
  if (!match) return { passed: check.not === true, expected, actual: check.not ? 'none' : `none in:\n${written}` };
  // It starts and ends at a tag, so that no secret is cut in two and missed by the mask.
  const { input, index } = match;
  const end = input.indexOf('<', index + match[0].length + around);
  const excerpt = input.slice(Math.max(0, input.lastIndexOf('<', index - around)), end < 0 ? undefined : end);
  return { passed: !check.not, expected, actual: excerpt.trim() };
}
