import { LatherError } from '#shared/errors';
import { defaultLimits, type Limits } from '#shared/limits';
import { listOf } from '#shared/text';
import { openDefinition } from '../../exchange/open-definition';
import type { Definition } from '../../soap/wsdl/model';
import { showProgress } from './output';

export interface LoadingFlags {
  json?: boolean;
  timeout?: number;
  import?: string[];
  offline?: boolean;
  limit?: string[];
}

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

export function limitsFrom(flags: LoadingFlags): Limits {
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
  return { ...defaultLimits, ...Object.fromEntries(raised.map(([name, value]) => [name, Number(value)])) };
}

export async function loadWsdl(address: string, flags: LoadingFlags): Promise<Definition> {
  const definition = await openDefinition(address, {
    timeout: flags.timeout ?? 60,
    limits: limitsFrom(flags),
    offline: flags.offline,
    substitutes: Object.fromEntries(
      (flags.import ?? []).map((pair) => splitPair(pair, '--import', 'http://host/types.xsd=types.xsd', 'last')),
    ),
    onDocument: (document) => showProgress(`Reading ${document}`),
  });
  showProgress('');
  return definition;
}
