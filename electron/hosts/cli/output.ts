import { describePlace, isNetworkCode, type ErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';

export const exitCodes = { success: 0, failed: 1, usage: 2, network: 3 } as const;

/** Escapes control characters, with which a server's text could move the cursor or retitle the terminal. */
function printable(text: string): string {
  return text.replace(
    /(?![\t\n]|\r\n)\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${printable(lines.join('\n'))}\n`);
}

/** Indented for a person at a terminal, compact for a program. */
export function printJson(document: unknown): void {
  process.stdout.write(JSON.stringify(document, undefined, process.stdout.isTTY ? 2 : undefined));
  process.stdout.write('\n');
}

export function warn(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Shows what is being done, on a terminal only. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function describeFinding(finding: Finding): string {
  const part = finding.part ? `${finding.part}, ` : '';
  return `${part}${describePlace(finding)}: ${finding.severity}: ${finding.message} [${finding.rule}]`;
}

export function reportError(error: ErrorData, json: boolean, more: object = {}): number {
  showProgress('');
  const place = describePlace(error);
  if (json) printJson({ error, ...more });
  else
    warn(
      [`lather: ${error.message}`, place && `  at ${place}`, error.hint && `  ${error.hint}`]
        .filter(Boolean)
        .join('\n'),
    );
  return isNetworkCode(error.code) ? exitCodes.network : exitCodes.usage;
}
