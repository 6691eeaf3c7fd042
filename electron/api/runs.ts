import type { Handlers } from '#shared/contract/method';
import type { runMethods } from '#shared/contract/runs';
import { LatherError } from '#shared/errors';
import { compareRuns, type StepVariables } from '#shared/kept-runs';
import { logAndContinue } from '#shared/log';
import { messagesOf } from '../exchange/message-text';
import { maskExchange } from '../secrets/exchanges';
import { Masker } from '../secrets/masker';
import { sealingOf } from '../secrets/sealing';
import { loadTable } from '../runner/plan';
import { failuresFilter } from '../runner/retry';
import { messageBudget } from '../runner/step-report';
import { changeCaptured } from '../workspace/captured-values';
import { History, runHistoryFolder } from '../workspace/history';
import { KeptRuns, type RunBody } from './kept-runs';
import { performRun, tableAccess } from './perform-run';
import { RunRecord } from './run-record';
import { variablesOfStep } from './variable-trail';
import type { WorkerContext } from './worker/context';

const underWay = new Map<string, RunRecord>();
/** The runs that were last used, latest last. A run that could not be written to the disk is only here. */
const recent = new Map<string, RunBody>();
const mostRecent = 3;
const partSize = 1000;
const previewRows = 20;

const keptRuns = ({ state }: WorkerContext): KeptRuns => new KeptRuns(state.dataFolder);

function holdRun(id: string, body: RunBody): RunBody {
  recent.delete(id);
  recent.set(id, body);
  for (const oldest of recent.keys()) if (recent.size > mostRecent) recent.delete(oldest);
  return body;
}

async function endedRun(id: string, context: WorkerContext): Promise<RunBody> {
  if (underWay.has(id)) throw new LatherError('usage', 'The run has not ended.', 'Wait for it, or cancel it.');
  return holdRun(id, recent.get(id) ?? (await keptRuns(context).body(id)));
}

async function variablesAt(run: string, step: number, context: WorkerContext): Promise<StepVariables> {
  return variablesOfStep(underWay.get(run)?.trail.stored ?? (await endedRun(run, context)).trail, step);
}

export const runHandlers: Handlers<typeof runMethods, WorkerContext> = {
  'run.start': async (asked, context) => {
    const { run: id, failuresOf, stepping = false, variables } = asked;
    const record = new RunRecord(stepping, variables);
    underWay.set(id, record);
    // Closing cancels the run only once, so that its tear-down is still done.
    context.signal.addEventListener('abort', () => {
      if (!record.isCancelled) record.cancel();
    });
    try {
      const earlier = failuresOf === undefined ? undefined : await endedRun(failuresOf, context);
      return holdRun(id, await performRun(asked, earlier && failuresFilter(earlier.traces), record, context)).totals;
    } finally {
      underWay.delete(id);
    }
  },

  // A run may end just before these arrive, which leaves them nothing to do.
  'run.cancel': ({ run }) => underWay.get(run)?.cancel(),
  'run.step': ({ run, toEnd = false }) => underWay.get(run)?.step(toEnd),
  'run.answer': ({ run, question, ...answer }) => underWay.get(run)?.answer(question, answer),

  'run.list': async (_input, context) => (await keptRuns(context).heads()).map(({ summary }) => summary),
  'run.marks': (_input, context) => keptRuns(context).marks(),

  'run.read': async ({ run, part }, context) => {
    const { results, rows, totals } = await endedRun(run, context);
    const start = part * partSize;
    const end = start + partSize;
    const next = end < Math.max(results.length, rows.length) ? part + 1 : undefined;
    return { results: results.slice(start, end), rows: rows.slice(start, end), totals, next };
  },

  'run.variables': ({ run, step }, context) => variablesAt(run, step, context),

  'run.restoreCaptured': async ({ run, step }, context) => {
    const captured = (await variablesAt(run, step, context)).variables.filter(({ source }) => source === 'captured');
    const values = new Map(captured.filter(({ isWhole }) => isWhole).map(({ name, value }) => [name, value ?? null]));
    const { dataFolder, environment, sealingKey } = context.state;
    const sealing = sealingOf(sealingKey, (await context.surroundings()).variables);
    if (values.size > 0) await changeCaptured(dataFolder, environment, values, 'an earlier run', sealing);
    return { restored: [...values.keys()], notKept: captured.flatMap(({ name }) => (values.has(name) ? [] : name)) };
  },

  'run.compare': async ({ run, earlier }, context) =>
    compareRuns((await endedRun(run, context)).results, (await endedRun(earlier, context)).results),

  'run.report': async ({ run, format, file }, context) => {
    const { results, totals } = await endedRun(run, context);
    const name = (await context.resolve({})).levels[0]?.name ?? '';
    const reporter =
      format === 'junit'
        ? (await import('../runner/reports/junit')).junitReporter(file, name)
        : (await import('../runner/reports/html')).htmlReporter(file, name);
    const history = new History(runHistoryFolder(context.state.dataFolder));
    const hasRoom = messageBudget();
    for (const result of results) {
      const recorded =
        result.exchange &&
        hasRoom(result) &&
        (await history.read(result.exchange).catch(logAndContinue('Reading a step for the report')));
      reporter.add(
        result,
        recorded ? messagesOf(await maskExchange(recorded.http, new Masker([]).forSharing())) : undefined,
      );
    }
    await reporter.finish(totals);
  },

  'data.preview': async ({ data }, context) => {
    const { rows, ...table } = await loadTable(data, await tableAccess(context));
    return {
      ...table,
      total: rows.length,
      rows: rows.slice(0, previewRows).map((row) => Array.from(row, (cell) => cell ?? '')),
    };
  },
};
