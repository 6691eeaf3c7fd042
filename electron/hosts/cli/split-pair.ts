import { LatherError } from '#shared/errors';

/** Splits `name=value`. Where the name may itself hold `=`, as an address does, the last one counts. */
export function splitPair(
  text: string,
  flag: string,
  example: string,
  at: 'first' | 'last' = 'first',
): [string, string] {
  const index = at === 'first' ? text.indexOf('=') : text.lastIndexOf('=');
  if (index > 0) return [text.slice(0, index), text.slice(index + 1)];
  throw new LatherError('usage', `${flag} "${text}" has no name and "=".`, `Write it as ${flag} ${example}.`);
}
