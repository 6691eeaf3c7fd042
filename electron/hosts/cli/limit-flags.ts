import { LatherError } from '#shared/errors';
import { defaultLimits, type Limits } from '#shared/limits';
import { listOf } from '#shared/text';
import { splitPair } from './split-pair';

/** Only the limits that `--limit` names, so that the rest can come from a workspace. */
export function namedLimits(flags: { limit?: string[] }): Partial<Limits> {
  const raised = (flags.limit ?? []).map((pair) => splitPair(pair, '--limit', 'messageMegabytes=512'));
  for (const [name, value] of raised) {
    if (!Object.hasOwn(defaultLimits, name) || !/^\d+$/.test(value)) {
      throw new LatherError(
        'usage',
        `--limit ${name}=${value} is not a limit with a number.`,
        `The limits are ${listOf(Object.keys(defaultLimits), 'and')}.`,
      );
    }
  }
  return Object.fromEntries(raised.map(([name, value]) => [name, Number(value)]));
}
