import { rm } from 'node:fs/promises';
import type { Handlers } from '#shared/contract/method';
import type { RunProgress, runMethods } from '#shared/contract/runs';
import { LatherError, messageOf } from '#shared/errors';
import { megabyte } from '#shared/limits';
import type { RunTotals, StepResult } from '#shared/runs';
import { stepKindOf } from '#shared/workspace/step';
import { settingCredentials } from '../settings/call-masker';
import { maskProblem } from '../checks/judge';
import { limitsOf } from '../settings/levels';
import { messagesOf } from '../exchange/message-text';
import { maskExchange } from '../secrets/exchanges';
import { Masker } from '../secrets/masker';
import { sealingOf } from '../secrets/sealing';
import { secretsAmong, secretsIn } from '../secrets/variables';
import { loadTable, type PlanOptions } from '../runner/plan';
import { prepareRun } from '../runner/prepare-run';
import { ReadOnceWorkspace } from '../runner/read-once';
import { failuresFilter, type Trace } from '../runner/retry';
import { Run } from '../runner/run';
import { messageBudget, type StepReport } from '../runner/step-report';
import { Jar } from '../transport/cookies';
import { changeCaptured } from '../workspace/captured-values';
import { keepJar } from '../workspace/cookie-store';
import { History, newExchangeId, runExchangePrefix, runHistoryFolder } from '../workspace/history';
import { scanWorkspace } from '../workspace/scan';
import { variablesOf } from '../workspace/variables';
import { rulesStamp } from './judge-send';
import { keepEach } from './keep-each';
import { recordExchange } from './record-exchange';
import type { WorkerContext } from './worker/context';

interface KeptRun {
  /** Cancels that came before there was a run to take them. */
  cancels: number;
  run?: Run;
  results: StepResult[];
  traces: Trace[];
  totals?: RunTotals;
}

const runs = new Map<string, KeptRun>();
const mostRuns = 20;
const histories = new Map<string, Promise<History>>();
const bounds = { entries: 25_000, bytes: 500 * megabyte };
const progressMilliseconds = 100;
const previewRows = 20;

/** Apart from the history of single calls, which one run would flush. It starts empty each time that Lather does. */
function runHistory({ state: { dataFolder } }: WorkerContext): Promise<History> {
  const folder = runHistoryFolder(dataFolder);
  const history =
    histories.get(folder) ?? rm(folder, { recursive: true, force: true }).then(() => new History(folder, bounds));
  histories.set(folder, history);
  return history;
}

function keptRun(id: string): KeptRun {
  const kept = runs.get(id);
  if (!kept) throw new LatherError('not-found', 'The results of that run are no longer here.', 'Run it again.');
  return kept;
}

function cancel(kept: KeptRun): void {
  kept.cancels++;
  kept.run?.cancel();
}

async function tableAccess(context: WorkerContext): Promise<Pick<PlanOptions, 'locate' | 'limits'>> {
  return { locate: (path) => context.locate(path, 'sent'), limits: limitsOf((await context.resolve({})).levels) };
}

/** The id of the step's exchange in the history of runs. */
async function keepExchange(report: StepReport, history: History, strict: boolean): Promise<string | undefined> {
  const { exchange, call, masker, file: request, time, result } = report;
  if (!exchange || !call) return undefined;
  const id = runExchangePrefix + newExchangeId();
  const { outcome, reason, error, checks, warnings } = result;
  const rules = rulesStamp({ levels: call.levels, request, strict });
  const verdict = { outcome, reason, error, checks, warnings, rules };
  const recorded = await recordExchange(exchange, call, masker, { id, time, request, requestId: result.id, verdict });
  await history.add(recorded);
  return id;
}

export const runHandlers: Handlers<typeof runMethods, WorkerContext> = {
  'run.start': async ({ run: id, ids, unsaved, failuresOf, bail }, context) => {
    const only = failuresOf === undefined ? undefined : failuresFilter(keptRun(failuresOf).traces);
    const kept: KeptRun = { cancels: 0, results: [], traces: [] };
    runs.set(id, kept);
    for (const [oldest, { totals }] of runs) if (runs.size > mostRuns && totals) runs.delete(oldest);

    // Closing cancels the run once, so that its tear-down is still done.
    context.signal.addEventListener('abort', () => kept.cancels === 0 && cancel(kept));

    const { root, dataFolder, environment, secrets, sealingKey } = context.state;
    const workspace = new ReadOnceWorkspace(root);
    const scan = await scanWorkspace(workspace);
    const planning = { ids, unsaved, environment, ...(await tableAccess(context)) };
    const { collections, warnings } = await prepareRun(workspace, scan, planning);
    const { strict } = await context.resolve({});
    const variables = await variablesOf(workspace, { environment, secrets, captured: [] });
    const masker = new Masker(secretsIn(variables));
    const history = await runHistory(context);
    const captured = new Map<string, [value: string | null, request: string]>();
    let lastRequest: Trace | undefined;
    const cookies = new Jar();
    const credentials = new Set<string>();
    const failures = new Set<string>();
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
      onStart: (step, text) => (current = { id: step, text }),
      onStep: async (report) => {
        const { result, file, set, cleared, blocked } = report;
        // A full disk costs the exchange, and not the run.
        const exchange = await keepExchange(report, history, strict).catch(
          (error: unknown) =>
            void (failures.size === 0 && failures.add(`Some exchanges could not be kept. ${messageOf(error)}`)),
        );
        kept.results.push({ ...result, exchange });
        const used = report.call ? settingCredentials(report.call) : [];
        for (const each of [...used, ...secretsAmong(set, variables)]) credentials.add(each);
        const unfinished = blocked || result.outcome === 'failed';
        const gave = set.size + cleared.length + report.cookies.length > 0;
        const trace = { id: result.id, rows: result.rows, unfinished, gave };
        kept.traces.push(trace);
        // A script is given the response of the request before it.
        if (stepKindOf(file) === 'soap') lastRequest = trace;
        else if (lastRequest && stepKindOf(file) === 'script') lastRequest.gave = true;
        for (const name of cleared) captured.set(name, [null, result.name]);
        for (const [name, value] of set) captured.set(name, [value, result.name]);
        for (const cookie of report.cookies) cookies.store(...cookie);
      },
    });
    kept.run = run;
    for (let count = 0; count < kept.cancels; count++) run.cancel();

    const total = run.size;
    let told = 0;
    const tell = (): void =>
      context.emit({
        type: 'run',
        run: id,
        total,
        results: kept.results.slice(told, (told = kept.results.length)),
        current,
      });
    const timer = setInterval(tell, progressMilliseconds);
    try {
      tell();
      kept.totals = await run.run();
    } finally {
      clearInterval(timer);
      kept.run = current = undefined;
      tell();
    }
    const sealing = sealingOf(sealingKey, variables, [...credentials]);
    // So that a step which failed can be sent by itself straight away.
    const notKept = await keepEach({
      'The captured values': async () => {
        for (const [name, [value, request]] of captured)
          await changeCaptured(dataFolder, environment, new Map([[name, value]]), request, sealing);
      },
      'The cookies': () => keepJar(dataFolder, environment, cookies, sealing),
    });
    const lost = [...failures, ...notKept].map(
      (message) => ({ rule: 'not-kept', severity: 'warning', message }) as const,
    );
    if (lost.length > 0) kept.totals = { ...kept.totals, warnings: [...(kept.totals.warnings ?? []), ...lost] };
    return kept.totals;
  },

  'run.cancel': ({ run }) => cancel(keptRun(run)),

  'run.report': async ({ run, format, file }, context) => {
    const { results, totals } = keptRun(run);
    if (!totals) throw new LatherError('usage', 'The run has not ended.', 'Wait for it, or cancel it.');
    const name = (await context.resolve({})).levels[0]?.name ?? '';
    const reporter =
      format === 'junit'
        ? (await import('../runner/reports/junit')).junitReporter(file, name)
        : (await import('../runner/reports/html')).htmlReporter(file, name);
    const [history, hasRoom] = [await runHistory(context), messageBudget()];
    for (const result of results) {
      const recorded =
        result.exchange && hasRoom(result) && (await history.read(result.exchange).catch(() => undefined));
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
