import { placeholdersIn } from '#shared/templates';
import type { Variable, Variables } from '../../settings/expand';
import { secretVariableName } from '../../secrets/names';
import { splitPair } from './split-pair';

/**
 * The variables of `--var`, and the secrets that `text` names.
 * If there are none the result is undefined, and `{{name}}` is then sent as plain text.
 */
export function variablesFrom(pairs: readonly string[] | undefined, text: string): Variables | undefined {
  const variables = new Map<string, Variable>();
  for (const { name } of placeholdersIn(text)) {
    const value = process.env[secretVariableName(name)];
    if (value !== undefined) variables.set(name, { value, secret: true });
  }
  for (const [name, value] of (pairs ?? []).map((pair) => splitPair(pair, '--var', 'name=value')))
    variables.set(name, { value });
  return variables.size > 0 ? variables : undefined;
}
