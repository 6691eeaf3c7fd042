import type { Handlers } from '#shared/contract/method';
import type { RunProgress, runMethods } from '#shared/contract/runs';
import { LatherError } from '#shared/errors';
import { megabyte } from '#shared/limits';
import { logAndContinue } from '#shared/log';
import { warning } from '#shared/problems';
import type { RunTotals } from '#shared/runs';
import { maskProblem } from '../checks/judge';
import { limitsOf } from '../settings/levels';
import { messagesOf } from '../exchange/message-text';
import { maskExchange } from '../secrets/exchanges';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import { loadTable, type PlanOptions } from '../runner/plan';
import { prepareRun } from '../runner/prepare-run';
import { ReadOnceWorkspace } from '../runner/read-once';
import { failuresFilter } from '../runner/retry';
import { Run } from '../runner/run';
import { messageBudget, type StepReport } from '../runner/step-report';
import { History, newExchangeId, runExchangePrefix, runHistoryFolder, type Recorded } from '../workspace/history';
import { scanWorkspace } from '../workspace/scan';
import { variablesOf } from '../workspace/variables';
import { rulesStamp } from './judge-send';
import { ResultKeeper } from './result-keeper';
import { recordExchange } from './record-exchange';
import { RunRecord } from './run-record';
import type { WorkerContext } from './worker/context';

const runs = new Map<string, RunRecord>();
const mostRuns = 20;
const histories = new Map<string, Promise<History>>();
const bounds = { entries: 25_000, bytes: 500 * megabyte };
const progressMilliseconds = 100;
const previewRows = 20;

/** Runs have their own history, so that a long run cannot push out single calls. It is emptied at each start of Lather. */
function runHistory({ state: { dataFolder } }: WorkerContext): Promise<History> {
  const folder = runHistoryFolder(dataFolder);
  const history = histories.get(folder) ?? History.emptied(folder, bounds);
  histories.set(folder, history);
  return history;
}

function keptRun(id: string): RunRecord {
  const kept = runs.get(id);
  if (!kept) throw new LatherError('not-found', 'The results of that run are no longer here.', 'Run it again.');
  return kept;
}

async function tableAccess(context: WorkerContext): Promise<Pick<PlanOptions, 'locate' | 'limits'>> {
  return { locate: (path) => context.locate(path, 'sent'), limits: limitsOf((await context.resolve({})).levels) };
}

/** Undefined for a step that sent nothing. */
async function recordStep(report: StepReport, strict: boolean): Promise<Recorded | undefined> {
  const { exchange, call, masker, file: request, time, result } = report;
  if (!exchange || !call) return undefined;
  const id = runExchangePrefix + newExchangeId();
  const { outcome, reason, error, checks, warnings } = result;
  const rules = rulesStamp({ levels: call.levels, request, strict });
  const verdict = { outcome, reason, error, checks, warnings, rules };
  return recordExchange(exchange, call, masker, { id, time, request, requestId: result.id, verdict });
}

function withWarnings(totals: RunTotals, messages: readonly string[]): RunTotals {
  if (messages.length === 0) return totals;
  return { ...totals, warnings: [...(totals.warnings ?? []), ...messages.map((each) => warning('not-kept', each))] };
}

export const runHandlers: Handlers<typeof runMethods, WorkerContext> = {
  'run.start': async ({ run: id, ids, unsaved, failuresOf, bail }, context) => {
    const only = failuresOf === undefined ? undefined : failuresFilter(keptRun(failuresOf).traces);
    const record = new RunRecord();
    runs.set(id, record);
    for (const oldest of runs.keys()) if (runs.size > mostRuns) runs.delete(oldest);
    // Closing cancels the run only once, so that its tear-down is still done.
    context.signal.addEventListener('abort', () => {
      if (!record.isCancelled) record.cancel();
    });

    const { root, environment, secrets } = context.state;
    const workspace = new ReadOnceWorkspace(root);
    const scan = await scanWorkspace(workspace);
    const planning = { ids, unsaved, environment, ...(await tableAccess(context)) };
    const { collections, warnings } = await prepareRun(workspace, scan, planning);
    const { strict } = await context.resolve({});
    const variables = await variablesOf(workspace, { environment, secrets, captured: [] });
    const masker = new Masker(secretsIn(variables));
    const history = await runHistory(context);
    const keeper = new ResultKeeper(variables);
    let current: RunProgress['current'];
    const run = new Run(collections, {
      workspace,
      variables,
      strict,
      warnings: warnings.map((each) => maskProblem(each, masker)),
      environment: scan.entries.find((entry) => entry.id === environment)?.name,
      locate: context.locate,
      systemProxy: context.systemProxy,
      only,
      bail,
      onStart: (step, text) => {
        current = { id: step, text };
      },
      onStep: async (report) => {
        const recorded = await recordStep(report, strict).catch(logAndContinue('Recording a step'));
        const isKept = recorded && (await keeper.keepExchange(recorded, history));
        record.add(report, isKept ? recorded.entry.id : undefined);
        keeper.add({ ...report, name: report.result.name });
      },
    });

    const total = run.size;
    let reported = 0;
    const reportProgress = (): void => {
      const results = record.results.slice(reported);
      reported = record.results.length;
      context.emit({ type: 'run', run: id, total, results, current });
    };
    reportProgress();
    const timer = setInterval(reportProgress, progressMilliseconds);
    const totals = await record.follow(run).finally(() => {
      clearInterval(timer);
      current = undefined;
      reportProgress();
    });
    // The captured values and cookies are kept, so that a step that failed can be sent by itself straight away.
    await keeper.keepValues(context.state);
    record.totals = withWarnings(totals, keeper.failures);
    return record.totals;
  },

  'run.cancel': ({ run }) => keptRun(run).cancel(),

  'run.report': async ({ run, format, file }, context) => {
    const { results, totals } = keptRun(run);
    if (!totals) throw new LatherError('usage', 'The run has not ended.', 'Wait for it, or cancel it.');
    const name = (await context.resolve({})).levels[0]?.name ?? '';
    const reporter =
      format === 'junit'
        ? (await import('../runner/reports/junit')).junitReporter(file, name)
        : (await import('../runner/reports/html')).htmlReporter(file, name);
    const history = await runHistory(context);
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
