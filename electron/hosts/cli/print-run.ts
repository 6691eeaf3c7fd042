import { describePlace, toErrorData, type ErrorData } from '#shared/errors';
import { stepTitle, type RunTotals, type StepResult } from '#shared/runs';
import { formatDuration, shorten } from '#shared/text';
import { exitCodes, print, reportError } from './output';

/** Writes each result as it comes, and keeps none. */
export interface RunPrinter {
  add(result: StepResult): void;
  finish(totals: RunTotals, error?: ErrorData): void;
  /** Ends the output after a failure of the run itself, and gives the exit code. */
  abandon(error: unknown): number;
}

export function jsonPrinter(): RunPrinter {
  let separator = '';
  const close = (rest: object): void => void process.stdout.write(`],${JSON.stringify(rest).slice(1)}\n`);
  process.stdout.write('{"results":[');
  return {
    add: (result) => {
      process.stdout.write(separator + JSON.stringify(result));
      separator = ',';
    },
    finish: (totals, error) => close({ ...totals, duration: Math.round(totals.duration), error }),
    abandon: (error) => {
      close({ error: toErrorData(error) });
      return exitCodes.usage;
    },
  };
}

const marks = { passed: 'pass', failed: 'FAIL', skipped: 'skip' };
const phaseNames = { setup: 'set-up', teardown: 'tear-down' };

/** Later lines stand under the first, so that a server's text cannot pass for a line of the run's own. */
const labelled = (label: string, text: string): string =>
  `        ${label}${shorten(text, 1000).replace(/\r\n?|\n/g, `\n        ${' '.repeat(label.length)}`)}`;

function linesOf(result: StepResult): string[] {
  const { outcome, phase, duration, attempts, reason, error, checks, log = [] } = result;
  const notes = [
    phase && phaseNames[phase],
    duration > 0 && formatDuration(duration),
    attempts && attempts > 1 && `${attempts} attempts`,
  ];
  const noted = notes.filter(Boolean).join(', ');
  return [
    `  ${marks[outcome]}  ${stepTitle(result)}${noted && ` (${noted})`}`,
    ...[reason, error?.message, error && describePlace(error), error?.hint].flatMap((text) =>
      text ? labelled('', text) : [],
    ),
    ...checks
      .filter((check) => check.outcome !== 'passed')
      .flatMap(({ name, expected, actual }) => [
        labelled('', name),
        labelled('  expected: ', expected),
        labelled('  actual:   ', actual),
      ]),
    ...log.map((line) => labelled('log: ', line)),
  ];
}

export function personPrinter(): RunPrinter {
  let heading = '';
  return {
    add: (result) => {
      const folder = result.folders.join(' / ');
      print([...(folder === heading ? [] : [folder]), ...linesOf(result)]);
      heading = folder;
    },
    finish: ({ passed, failed, skipped, duration, cancelled }) =>
      print([
        '',
        `${cancelled ? 'Cancelled: ' : ''}${passed} passed, ${failed} failed, ${skipped} skipped, in ${formatDuration(duration)}`,
      ]),
    abandon: (error) => reportError(toErrorData(error), false),
  };
}
