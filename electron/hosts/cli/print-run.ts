import { describePlace, toErrorData, type ErrorData } from '#shared/errors';
import { describeProblem, problemKey } from '#shared/problems';
import { checkMessage, stepTitle, type CheckResult, type RunTotals, type StepResult } from '#shared/runs';
import { formatDuration, plural, shorten } from '#shared/text';
import { exitCodes, print, reportError, warn } from './output';

/** Writes each result as it comes, and keeps none. */
export interface RunPrinter {
  add(result: StepResult): void;
  finish(totals: RunTotals, error?: ErrorData): void;
  /** Ends the output after a failure of the run itself, and gives the exit code. */
  abandon(error: unknown): number;
}

export function jsonPrinter(): RunPrinter {
  let separator = '';
  const close = (rest: object): void => {
    // The opening brace is dropped, because these members continue the object that holds the results.
    process.stdout.write(`],${JSON.stringify(rest).slice(1)}\n`);
  };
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

/** Indents every line of the text, so that a server's text cannot look like the run's own output. */
const labelled = (label: string, text: string): string =>
  `        ${label}${shorten(text, 1000).replace(/\r\n?|\n/g, `\n        ${' '.repeat(label.length)}`)}`;

/** The check's message, followed by the expected and actual values if they are too long to be in it. */
function checkLines(check: CheckResult): string[] {
  const { expected, actual, from } = check;
  const message = checkMessage(check);
  const line = labelled('', from ? `${message} (from ${from})` : message);
  const isLong = (side: string): boolean => side.includes('\n') || side.length > 200;
  const needsSides = [expected, actual].some((side) => isLong(side) && !message.includes(side.replaceAll('\n', ' ')));
  if (check.type === 'unconverted' || !needsSides) return [line];
  return [line, labelled('  expected: ', expected), labelled('  actual:   ', actual)];
}

function linesOf(result: StepResult): string[] {
  const { outcome, phase, duration, attempts, reason, error, checks, warnings = [], log = [] } = result;
  // With no usable answer, each check would only repeat the error.
  const isWorthShowing = (check: CheckResult): boolean =>
    check.outcome !== 'passed' && !(error && check.message?.startsWith('Cannot check'));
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
    ...checks.filter(isWorthShowing).flatMap(checkLines),
    ...warnings.map((each) => labelled('', describeProblem(each))),
    ...log.map((line) => labelled('log: ', line)),
  ];
}

function summaryOf({ passed, failed, skipped, duration, cancelled, warnings = [], environment }: RunTotals): string {
  const counts = `${passed} passed, ${failed} failed, ${skipped} skipped`;
  const warned = warnings.length > 0 ? `, ${plural(warnings.length, 'warning')}` : '';
  const where = environment === undefined ? '' : `, in the environment ${environment}`;
  return `${cancelled ? 'Cancelled: ' : ''}${counts}, in ${formatDuration(duration)}${where}${warned}`;
}

export function textPrinter(): RunPrinter {
  let heading = '';
  const shown = new Set<string>();
  return {
    add: (result) => {
      const folder = result.folders.join(' / ');
      // A table repeats a step, and each row would repeat its warnings.
      const warnings = result.warnings?.filter((each) => !shown.has(problemKey(each)));
      for (const each of warnings ?? []) shown.add(problemKey(each));
      print([...(folder === heading ? [] : [folder]), ...linesOf({ ...result, warnings })]);
      heading = folder;
    },
    finish: (totals) => {
      print(['']);
      for (const each of totals.warnings ?? []) if (!shown.has(problemKey(each))) warn(describeProblem(each));
      print([...(totals.reason ? [`FAIL  ${totals.reason}`] : []), summaryOf(totals)]);
    },
    abandon: (error) => reportError(toErrorData(error), false),
  };
}
