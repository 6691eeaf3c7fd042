import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { placeholdersIn } from '#shared/templates';
import type { Variables } from '../settings/expand';
import type { WorkerContext } from './worker/context';

/** Most `$property` variables need no consent. Those that read from the computer or hold an inline script do. */
const needingConsent = /^\$(groovy\s|property\s+(#(system|env)#|.*\$%7B(=|#(system|env)#)))/i;
const neverRun = new Set(['notes', 'source', 'unconverted', 'soapui']);

const isOff = (value: unknown): boolean => isRecord(value) && value.enabled === false;

/** Whether these files, or parts of files, would run Groovy, by themselves or through the variables that they name. */
export function needsConsent(content: unknown, variables: Variables = new Map()): boolean {
  const followed = new Set<string>();
  const inVariable = (name: string): boolean => {
    if (followed.has(name)) return false;
    followed.add(name);
    const variable = variables.get(name);
    return needingConsent.test(name) || (Boolean(variable?.template) && inValue(variable?.value));
  };
  const inValue = (value: unknown): boolean => {
    if (typeof value === 'string')
      return (
        /variables\.get\("\$(groovy |property #(system|env)#)/i.test(value) ||
        placeholdersIn(value).some(({ name }) => inVariable(name))
      );
    if (Array.isArray(value)) return value.some(inValue);
    if (!isRecord(value) || isOff(value) || isOff(value.step)) return false;
    if (value.script && [value.kind, value.type, value.language].includes('groovy')) return true;
    return Object.entries(value).some(([key, member]) => !neverRun.has(key) && inValue(member));
  };
  return inValue(content);
}

/** Stops work before it has done anything, so that the window can ask the user and then start it again. */
export async function stopForConsent(
  content: unknown,
  variables: Variables | undefined,
  { state }: WorkerContext,
): Promise<void> {
  if (!needsConsent(content, variables)) return;
  const { groovySettingsOf } = await import('../groovy/consent');
  if ((await groovySettingsOf(state.home, state.root)).allowed) return;
  throw new LatherError(
    'unapproved-groovy',
    'This needs Groovy, which has not been allowed in this workspace.',
    'Allow it if you trust the scripts.',
  );
}
