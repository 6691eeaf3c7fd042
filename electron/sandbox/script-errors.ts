import { LatherError } from '#shared/errors';
import { raiseLimitHint } from '#shared/limits';
import { plural, shorten } from '#shared/text';
import type { JsonObject } from '#shared/values';

/** What a script threw. Only an Error has more than a message. */
export interface Thrown {
  name?: string;
  message: string;
  stack?: string;
  /** The error's own properties. */
  data?: JsonObject;
}

/** The name of the user's source in stack traces, which sets its lines apart from the API's. */
export const scriptFile = 'script';

export function lineIn(stack: string | undefined): number | undefined {
  const line = new RegExp(`[( ]${scriptFile}:(\\d+)`).exec(stack ?? '')?.[1];
  return line === undefined ? undefined : Number(line);
}

const startsLoop = (text = ''): boolean => /^\s*(while|for|do)\b/.test(text);

/**
 * If QuickJS is stopped just as it jumps back to the head of a loop, it names the statement before the loop. This gives
 * the loop's own line instead.
 */
export function interruptedLine(line: number, lines: readonly string[]): number {
  const next = lines.findIndex((text, index) => index >= line && !/^\s*(\/\/.*)?$/.test(text));
  return !startsLoop(lines[line - 1]) && startsLoop(lines[next]) ? next + 1 : line;
}

/** A script did not compile, or threw. */
export class ScriptError extends LatherError {
  constructor(
    readonly thrown: Thrown,
    line: number | undefined,
  ) {
    const { name, message } = thrown;
    const text = shorten([name !== 'Error' && name, message].filter(Boolean).join(': '), 2000);
    // A transfer fails because of a message, and its step may come from a project in which it was no script.
    const isOfTransfer = thrown.data?.isOfTransfer === true;
    const hint = isOfTransfer ? "Compare the transfer's paths with its source and its target." : hintFor(thrown);
    super('script', text || 'The script threw an error with no message.', hint, isOfTransfer ? {} : { line });
  }
}

function hintFor({ name, message }: Thrown): string {
  return name === 'ReferenceError' && /\b(require|fetch|process|set(Timeout|Interval)|XMLHttpRequest)\b/.test(message)
    ? 'A script has no modules, files, network or timers.'
    : 'Correct the script.';
}

export function notSynchronous(line?: number): LatherError {
  const message = 'Scripts are synchronous, and cannot use promises, async functions or import().';
  return new LatherError('script', message, 'Remove async and await: nothing in a script has to be waited for.', {
    line,
  });
}

export function outOfTime(seconds: number, line?: number): LatherError {
  const message = `The script ran for longer than its time limit of ${plural(seconds, 'second')}.`;
  return new LatherError('limit', message, raiseLimitHint('scriptSeconds'), { line });
}

export function outOfMemory(megabytes: number, line?: number): LatherError {
  const message = `The script needs more than its memory limit of ${megabytes} MB.`;
  return new LatherError('limit', message, raiseLimitHint('scriptMegabytes'), { line });
}

export function outOfStack(line?: number): LatherError {
  const message = 'The script nests calls or data deeper than its stack limit allows.';
  return new LatherError('limit', message, 'Look for a function that calls itself without end.', { line });
}
