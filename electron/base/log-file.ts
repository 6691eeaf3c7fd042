import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { megabyte } from '#shared/limits';

/** A full log is renamed to `.old`, so the two files together take about twice this. */
export const mostLogBytes = megabyte;

export const logFileIn = (home: string): string => join(home, 'logs', 'lather.log');

/** Writes synchronously and takes no lock, so that the last entries of a process that is about to end are kept. */
export function appendToLog(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size > mostLogBytes) renameSync(file, `${file}.old`);
    appendFileSync(file, text, { mode: 0o600 });
  } catch {
    // There is nowhere left to report this, and a log must never stop the work that it describes.
  }
}

/** The last whole lines of the log, within so many characters. */
export function endOfLog(file: string, length: number): string {
  const text = [`${file}.old`, file].map((each) => (existsSync(each) ? readFileSync(each, 'utf8') : '')).join('');
  if (text.length <= length) return text;
  return text.slice(text.indexOf('\n', text.length - length) + 1);
}
