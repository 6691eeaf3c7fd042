import type { ErrorData } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { Masker } from '../secrets/masker';
import type { GroovyEngine } from './engine';
import type { Failure } from './wire';

const lackedHint = 'The manual\'s page "Groovy" lists what scripts can use.';

export function missingClass(names: string): Pick<ErrorData, 'message' | 'hint'> {
  if (names.startsWith('com.eviware.'))
    return { message: `Lather does not have SoapUI's class ${names}.`, hint: lackedHint };
  const hint = "Name the jar or the folder that has it with --classpath, or in the workspace's Groovy settings.";
  return { message: `The class ${names} is not on the class path.`, hint };
}

/** At the end of a script, Groovy names a token that has no text. */
function syntaxProblem(message: string): string {
  const isAtEnd = /^unexpected (token|input):\s*('?<EOF>'?)?$/i.test(message);
  return isAtEnd ? 'it ends in the middle of a statement.' : message.replace(/(?<![.?!])$/, '.');
}

/** What is left of a text in any case, and when it is split into a list or escaped. */
const essenceOf = (text: string): string => text.toLowerCase().replace(/[\s,'"\\]/g, '');

/** A failed assert shows each value that it worked out. One that was made from a secret cannot be masked, so all are left out. */
export function withoutSecretValues({ kind, message }: Failure, secrets: readonly string[]): string {
  const start = kind === 'assertion' ? message.search(/\r?\n[ |]*\|[ |]*\r?\n|\. Values: /) : -1;
  if (start < 0) return message;
  const values = message.slice(start);
  const essence = essenceOf(values);
  // Groovy draws other values between the lines of a long one.
  const parts = secrets.flatMap((secret) => secret.split('\n').map(essenceOf)).filter(Boolean);
  if (!new Masker(secrets).holdsSecret(values) && !parts.some((part) => essence.includes(part))) return message;
  return `${message.slice(0, start)} (Its values are left out, because one holds a secret.)`;
}

/** Why a script stopped, with its line. */
export function errorOf({ kind, message, line, column }: Failure): ErrorData {
  const place = { code: 'script', line: line ?? undefined, column: column ?? undefined } as const;
  if (kind === 'class') return { ...place, ...missingClass(message) };
  if (kind === 'member') return { ...place, message: `Lather does not have SoapUI's ${message}.`, hint: lackedHint };
  if (kind === 'syntax')
    return { ...place, message: `The script does not compile: ${syntaxProblem(message)}`, hint: 'Correct the script.' };
  return { ...place, message, hint: '' };
}

/** Why a script cannot run, as far as compiling tells. Nothing of the script runs, not even its annotations. */
export async function compileError(
  engine: GroovyEngine,
  source: string,
  signal?: AbortSignal,
): Promise<ErrorData | undefined> {
  const host = { answer: () => undefined, log: () => undefined };
  const { failure, missing = [] } = await engine.perform({ action: 'compile', source }, host, {
    limits: defaultLimits,
    signal,
  });
  if (failure) return errorOf(failure);
  const [first] = missing;
  if (first === undefined) return undefined;
  const line = source.split('\n').findIndex((text) => text.includes(first)) + 1;
  return { code: 'script', line: line || undefined, ...missingClass(missing.join(', ')) };
}
