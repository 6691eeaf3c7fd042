import { sendLogTo, type LogEntry } from '#shared/log';
import { shorten } from '#shared/text';
import { appendToLog, logFileIn } from '../base/log-file';
import { withSourceLines } from '../base/source-lines';
import { maskForLog } from '../secrets/for-log';
import { homeFolder } from './home-folder';

const longestMessage = 2000;

interface LogOptions {
  /** The process or thread that is writing. */
  source: string;
  /** The folder of the built bundles and their source maps. */
  dist: string;
  /** Also gets every entry. Only this gets those of the level `info`. */
  echo?: (text: string) => void;
}

/** Lines after an entry's first are indented, so that a server's text cannot pass for an entry. */
function format({ level, message, stack = '' }: LogEntry, { source, dist }: LogOptions): string {
  const heading = `${new Date().toISOString()} ${level} [${source}] ${shorten(maskForLog(message), longestMessage)}`;
  const frames = stack.split('\n').filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line));
  const lines = [...heading.split(/\r\n?|\n/), ...frames.map((line) => maskForLog(withSourceLines(line.trim(), dist)))];
  return lines.join('\n    ').replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** Sends this thread's entries to the log in the data folder. */
export function startLog(options: LogOptions): void {
  sendLogTo((entry) => {
    if (entry.level === 'info' && !options.echo) return;
    const text = format(entry, options);
    options.echo?.(text);
    if (entry.level !== 'info') appendToLog(logFileIn(homeFolder()), `${text}\n`);
  });
}
