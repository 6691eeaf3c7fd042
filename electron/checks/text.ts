import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { textContent } from '../soap/xml/fragment';
import { escapePattern, expand } from '../settings/expand';
import { searchTexts } from '../queries/search/limited';
import { matchAll } from '../queries/search/searches';
import { compilePattern, controlOf, responseOf, type Evidence, type Verdict } from './verdict';

const excerptMargin = 60;

export function requireSearchText(wanted: string): void {
  if (wanted === '') throw new LatherError('invalid-value', 'The check has no text to look for.', '');
}

/** An excerpt starts and ends at a tag, so that no secret is cut in two and missed by the masker. */
function excerptOf(text: string, { index, length }: { index: number; length: number }): string {
  const start = Math.max(0, text.lastIndexOf('<', index - excerptMargin));
  const end = text.indexOf('<', index + length + excerptMargin);
  return text.slice(start, end < 0 ? undefined : end).trim();
}

/** Looks in the response as it is written, and then in its text with references such as `&amp;` decoded. */
export async function checkText(check: CheckOf<'contains' | 'matches'>, evidence: Evidence): Promise<Verdict> {
  const { variables } = evidence.call;
  const literal = check.type === 'contains';
  const wanted = literal ? expand(check.text, variables, 'text') : expand(check.pattern, variables, 'pattern');
  requireSearchText(wanted);
  const pattern = compilePattern(literal ? escapePattern(wanted) : wanted, check.ignoreCase);
  const excerptIn = async (text: string): Promise<string | undefined> => {
    const texts = [text];
    const [match] = literal
      ? matchAll({ kind: 'pattern', pattern, texts })
      : await searchTexts(pattern, texts, controlOf(evidence));
    return match && excerptOf(text, match);
  };

  responseOf(evidence);
  const { source, root, wellFormed } = evidence.body?.document ?? {};
  const written = source?.text ?? '';
  const excerpt = (await excerptIn(written)) ?? (root && wellFormed ? await excerptIn(textContent(root)) : undefined);
  const sought = literal ? `text "${wanted}"` : `match of ${wanted}`;
  const expected = `${check.not ? 'no' : 'a'} ${sought}`;
  const subject = 'The response';
  if (excerpt !== undefined) return { passed: !check.not, expected, actual: excerpt, brief: { subject } };
  const actual = check.not ? 'none' : `none in:\n${written}`;
  return { passed: check.not === true, expected, actual, brief: { subject, actual: 'none' } };
}
