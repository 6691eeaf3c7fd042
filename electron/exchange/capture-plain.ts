// Captures from a body that need not be SOAP.
import { LatherError } from '#shared/errors';
import { textOfJson } from '../queries/json/json';
import { selectJson } from '../queries/json/select';
import { searchTexts, type SearchControl } from '../queries/search/limited';
import { requireJsonBody } from './body-json';
import type { Body } from './read-body';

/** The first value that the path selects. Like nil in XML, null is no value. */
export function captureJson(
  path: string,
  body: Pick<Body, 'document' | 'description'>,
  { limits }: SearchControl,
): string | undefined {
  const [value] = selectJson(requireJsonBody(body), path, limits).values;
  return value === undefined || value === null ? undefined : textOfJson(value);
}

export function readCapturePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 's');
  } catch {
    // The engine's own message only repeats the pattern, in its own notation.
    throw new LatherError('invalid-value', `${pattern} is not a regular expression.`, 'Check its brackets.');
  }
}

/** The first group of the pattern's first match, or all of the match. With no pattern it is the whole text. */
export async function captureText(pattern: string, text: string, control: SearchControl): Promise<string | undefined> {
  if (pattern === '') return text;
  const compiled = readCapturePattern(pattern);
  const [place] = await searchTexts(compiled, [text], control);
  if (!place) return undefined;
  // The search has shown that the pattern matches here within the time limit.
  const atPlace = new RegExp(compiled, 'sy');
  atPlace.lastIndex = place.index;
  const [whole, ...groups] = atPlace.exec(text) ?? [];
  return groups.length > 0 ? groups.find((group) => group !== undefined) : whole;
}
