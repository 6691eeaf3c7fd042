import type { Input } from '#shared/contract/index';
import type { RunProgress } from '#shared/contract/runs';
import { recordOutcomes } from '#shared/kept-runs';
import { logAndContinue } from '#shared/log';
import { warning } from '#shared/problems';
import type { Outcome, RunTotals } from '#shared/runs';
import { maskProblem } from '../checks/judge';
import { isFolder, loadTable, type PlanOptions } from '../runner/plan';
import { prepareRun } from '../runner/prepare-run';
import { ReadOnceWorkspace } from '../runner/read-once';
import type { StepFilter } from '../runner/retry';
import { Run, type RunOptions } from '../runner/run';
import { flatten, requireRows, stepsBefore } from '../runner/scope';
import type { StepReport } from '../runner/step-report';
import { Masker } from '../secrets/masker';
import { secretsAmong, secretsIn } from '../secrets/variables';
import { limitsOf } from '../settings/levels';
import { readCaptured } from '../workspace/captured-values';
import { readJar } from '../workspace/cookie-store';
import { History, newExchangeId, runExchangePrefix, runHistoryFolder, type Recorded } from '../workspace/history';
import { scanWorkspace } from '../workspace/scan';
import { variablesOf } from '../workspace/variables';
import { rulesStamp } from './judge-send';
import { keptRunBounds, KeptRuns, type RunBody } from './kept-runs';
import { recordExchange } from './record-exchange';
import { ResultKeeper } from './result-keeper';
import { labelRun } from './run-label';
import type { RunRecord } from './run-record';
import type { WorkerContext } from './worker/context';
import { sentTo } from '../exchange/call';
import { stopForConsent } from './groovy-consent';

const exchangeBounds = { entries: 25_000, bytes: keptRunBounds.bytes };
const progressMilliseconds = 100;

export async function tableAccess(context: WorkerContext): Promise<Pick<PlanOptions, 'locate' | 'limits'>> {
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

/** The captured values and the cookies that a single request would be sent with. */
async function valuesOfWindow({ workspace, state }: WorkerContext): Promise<RunOptions['startWith']> {
  const { dataFolder, environment, secrets, sealingKey } = state;
  const captured = await readCaptured(dataFolder, environment, sealingKey);
  const variables = await variablesOf(workspace, { environment, secrets, captured });
  return {
    captured: new Map([...variables].filter(([, { source }]) => source === 'captured')),
    cookies: await readJar(dataFolder, environment, sealingKey),
  };
}

/** Plans a run for the window, reports its progress, and keeps what comes of it. */
export async function performRun(
  asked: Input<'run.start'>,
  failures: StepFilter | undefined,
  record: RunRecord,
  context: WorkerContext,
): Promise<RunBody> {
  const { run: id, ids, unsaved, bail, from, rows, endpoint, data, shard, variables: overrides = {} } = asked;
  const { root, environment, secrets, dataFolder } = context.state;
  const workspace = new ReadOnceWorkspace(root);
  const scan = await scanWorkspace(workspace);
  const access = await tableAccess(context);
  const table = data && (await loadTable(data, access));
  const planning = { ids, unsaved, environment, table, endpoint, shard, ...access };
  const { collections, warnings } = await prepareRun(workspace, scan, {
    ...planning,
    overrides: Object.keys(overrides),
    dataFile: data?.file,
  });
  requireRows(collections, rows);
  const leftOut = from === undefined ? undefined : stepsBefore(collections, from);
  const strict = asked.strict ?? (await context.resolve({})).strict;
  const variables = await variablesOf(workspace, { environment, secrets, captured: [] });
  if (asked.stopForGroovy) {
    const planned = flatten(collections);
    const levels = planned.flatMap((each) => (isFolder(each) ? [] : (each.resolved?.levels ?? [])));
    const files = new Set([...planned.map(({ file }) => file), ...levels.map(({ scope }) => scope)]);
    await stopForConsent([...files], variables, context);
  }
  const masker = new Masker([...secretsIn(variables), ...secretsAmong(Object.entries(overrides), variables)]);
  const { label, basis } = labelRun(asked, { collections, entries: scan.entries, environment, masker });
  // Runs have their own history, so that a long run cannot push out single calls.
  const history = History.addingTo(runHistoryFolder(dataFolder), exchangeBounds);
  const keeper = new ResultKeeper(variables);
  let current: RunProgress['current'];
  const run = new Run(collections, {
    workspace,
    variables,
    overrides,
    strict,
    warnings: warnings.map((each) => maskProblem(each, masker)),
    environment: label.environment,
    groovy: { dataHome: context.state.home },
    mocksFor: async (groovy) =>
      new (await import('../mock/started-by-scripts')).StartedMocks(workspace, groovy, { environment }),
    locate: context.locate,
    systemProxy: context.systemProxy,
    amend: endpoint === undefined ? undefined : (call) => sentTo(call, endpoint),
    only: failures ?? (leftOut && ((step) => !leftOut.has(step))),
    rows,
    startWith: leftOut && (await valuesOfWindow(context)),
    bail,
    callbackHost: asked.callbackHost,
    ask: (question, signal) => record.ask(question, signal),
    beforeStep: (step, text) =>
      record.turn(() => {
        current = { id: step, text };
        reportProgress();
      }),
    onStart: (step, text) => {
      current = { id: step, text };
    },
    onStep: async (report, tableRows) => {
      const recorded = await recordStep(report, strict).catch(logAndContinue('Recording a step'));
      const isKept = recorded && (await keeper.keepExchange(recorded, history));
      record.add(report, tableRows, isKept ? recorded.entry.id : undefined);
      keeper.add({ ...report, name: report.result.name });
    },
  });

  let reported = 0;
  function reportProgress(first?: Pick<RunProgress, 'label' | 'basis'>): void {
    const results = record.results.slice(reported);
    reported = record.results.length;
    const news = { results, current, paused: record.isPaused, rows: record.trail.takeChangedRows() };
    context.emit({ type: 'run', run: id, total: run.size, question: record.question, ...news, ...first });
  }
  reportProgress({ label, basis });
  const timer = setInterval(() => {
    if (!record.isPaused) reportProgress();
  }, progressMilliseconds);
  const totals = await record.follow(run).finally(() => {
    clearInterval(timer);
    current = undefined;
    reportProgress();
  });
  // The captured values and cookies are kept, so that a step that failed can be sent by itself straight away.
  await keeper.keepValues(context.state);

  const { results, traces, trail } = record;
  const body = (): RunBody => ({
    results,
    traces,
    rows: [...trail.rows],
    trail: trail.stored,
    totals: withWarnings(totals, keeper.failures),
  });
  const outcomes = new Map<string, Outcome>();
  recordOutcomes(outcomes, results, label);
  const { warnings: _warnings, ...counts } = totals;
  const head = { summary: { ...label, totals: counts }, basis, outcomes: [...outcomes], bytes: await history.size() };
  await keeper.attempt('The run', () => new KeptRuns(dataFolder).add(head, body()));
  return body();
}
