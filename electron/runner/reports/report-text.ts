import { describePlace, type ErrorData } from '#shared/errors';
import type { StepResult } from '#shared/runs';
import { plural } from '#shared/text';
import type { Messages } from './reporter';

export const longestValue = 8_000;
const longestMessage = 32_000;

/** The characters that XML cannot carry, and the controls that would reorder the text around them. */
const invisible = /[^\t\n\r\u0020-\u007E\u00A0-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]|[\u202A-\u202E\u2066-\u2069]/gu;

export function visible(text: string): string {
  return text.replace(invisible, (found) => `\\u${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
}

export function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  const kept = text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
  return `${kept}\n… and ${plural(text.length - kept.length, 'more character')}`;
}

export function errorText(error: ErrorData): string {
  return cut([error.message, describePlace(error), error.hint].filter(Boolean).join('\n'), longestValue);
}

/** Such as "GetUser", its address, "HTTP 200" and "3 attempts". */
export function factsOf({ operation, url, status, attempts }: StepResult): string[] {
  return [operation, url, status && `HTTP ${status}`, attempts && plural(attempts, 'attempt')].flatMap(
    (fact) => fact || [],
  );
}

/** The long texts of a step that are not empty, each under its title. */
export function transcriptsOf({ log = [] }: StepResult, messages?: Messages): [title: string, text: string][] {
  return Object.entries({ Log: log.join('\n'), Request: messages?.request, Response: messages?.response }).flatMap(
    ([title, text]) => (text ? [[title, cut(text, longestMessage).replaceAll('\r\n', '\n')]] : []),
  );
}
