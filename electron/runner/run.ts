import { setImmediate } from 'node:timers/promises';
import { remember } from '#shared/collections';
import { toErrorData, type ErrorData } from '#shared/errors';
import { defaultLimits, type Limits } from '#shared/limits';
import type { Problem } from '#shared/problems';
import type { RunTotals, StepResult } from '#shared/runs';
import { skipReason, stepKindOf, type Step } from '#shared/workspace/step';
import type { Call } from '../exchange/call';
import type { Surroundings } from '../settings/surroundings';
import { conclude } from '../checks/judge';
import type { Variable, Variables } from '../settings/expand';
import type { Exchange } from '../exchange/pipeline';
import { secretsAmong, secretsIn } from '../secrets/variables';
import { Jar } from '../transport/cookies';
import { KeptConnection } from '../transport/kept-connection';
import { callOf, resolveTarget, type Resolved } from '../workspace/resolve-target';
import { overlay, rowVariables, withoutValue } from '../workspace/variables';
import type { Workspace } from '../workspace/workspace';
import { withColumns } from './advice';
import { whyConditionFails } from './condition';
import { isFolder, type Planned, type PlannedFolder, type PlannedStep } from './plan';
import { LineFinder } from './problems/lines';
import { requireService } from './problems/request';
import { stepReport, type StepReport } from './step-report';
import type { StepFilter } from './retry';
import { attemptStep, notAttempted, notSent, pause, type Attempt } from './step';
import { Tally } from './tally';

export interface RunOptions extends Pick<Surroundings, 'locate' | 'systemProxy'> {
  workspace: Workspace;
  /** The variables of the workspace and of the environment. */
  variables: Variables;
  /** Values that outrank `variables`, and the folders' variables too. */
  overrides?: Readonly<Record<string, string>>;
  /** Changes every call, as `--endpoint` does. */
  amend?: (call: Call) => Call;
  /** These outrank the workspace's. */
  limits?: Partial<Limits>;
  only?: StepFilter;
  /** The only row to run of each of these folders' tables, counted from 1. */
  rows?: Readonly<Record<string, number>>;
  /** What a run that leaves out its first steps starts with in their place. */
  startWith?: { captured: Variables; cookies: Jar };
  bail?: boolean;
  /** Warnings fail their step, and the run. */
  strict?: boolean;
  /** The warnings that were found before the run began. */
  warnings?: readonly Problem[];
  /** The environment's name, for the reports. */
  environment?: string;
  onStart?: (id: string, text: string) => void;
  /** A step that is about to run waits for this. */
  beforeStep?: (id: string, name: string) => Promise<void>;
  onStep: (report: StepReport, tableRows: readonly TableRow[]) => unknown;
}

/** A row that a step runs on. */
export interface TableRow {
  /** The id of the folder that has the table. */
  folder: string;
  cells: [string, string][];
}

/** Why a step is not run. It is `blocked` if it would have run but for a failure. */
interface SkipReason {
  reason?: string;
  error?: ErrorData;
  blocked?: boolean;
}

/** Where in the plan a step stands. */
interface Position extends Pick<StepResult, 'folders' | 'rows' | 'phase'> {
  /** The run's variables, overlaid with those of the folders around the step. */
  variables: Variables;
  /** The cells of its rows, which outrank any folder's variables. */
  cells: [string, string][];
  tableRows: TableRow[];
  skip?: SkipReason;
}

const mostRecentSecrets = 32;
const phases = ['setup', undefined, 'teardown'] as const;

/** Runs planned collections one step at a time. It keeps no results, so its memory does not grow with the rows. */
export class Run {
  private readonly tally: Tally;
  private readonly lines: LineFinder;
  /** Failures that can keep later steps from running. */
  private failures = 0;
  /** Stops the ordinary steps. Set-up and tear-down still run. */
  private readonly stepsCancellation = new AbortController();
  /** Stops set-up and tear-down too. */
  private readonly cleanupCancellation = new AbortController();
  private readonly resolved = new Map<string, Promise<Resolved>>();
  private readonly keptConnection = new KeptConnection();
  /** A variable has no value here if its capture found nothing. */
  private captured = new Map<string, Variable>();
  private cookies = new Jar();
  private recentSecrets: string[] = [];
  private previous: Exchange | undefined;
  /** The first failure to report a step, which is thrown once tear-down is done. */
  private unreported: { failure: unknown } | undefined;

  constructor(
    private readonly collections: readonly PlannedFolder[],
    private readonly options: RunOptions,
  ) {
    this.tally = new Tally(options.strict ?? false, options.warnings ?? []);
    this.lines = new LineFinder(options.workspace);
  }

  /** How many results there will be. */
  get size(): number {
    const count = (planned: Planned, rows: number[], isInPhase: boolean): number => {
      const always = isInPhase || planned.file.step?.phase !== undefined;
      if (!isFolder(planned)) return this.includes(planned, rows, always) ? 1 : 0;
      let sum = 0;
      for (const iteration of this.iterations(planned, rows, always)) {
        for (const child of planned.children) sum += count(child, iteration.rows, always);
      }
      return sum;
    };
    return this.collections.reduce((sum, collection) => sum + count(collection, [], false), 0);
  }

  /** The first call stops the ordinary steps, and the second stops set-up and tear-down too. */
  cancel(): void {
    if (this.stepsCancellation.signal.aborted) this.cleanupCancellation.abort();
    else this.stepsCancellation.abort();
  }

  async run(): Promise<RunTotals> {
    const started = performance.now();
    for (const collection of this.collections) {
      // Each collection starts clean, so that it gives the same result alone, among others and in any shard.
      this.captured = new Map(this.options.startWith?.captured);
      this.cookies = this.options.startWith?.cookies ?? new Jar();
      this.previous = undefined;
      await this.visit(collection, {
        variables: this.options.variables,
        cells: [],
        tableRows: [],
        folders: [],
        rows: [],
      });
    }
    this.keptConnection.close();
    if (this.unreported) throw this.unreported.failure;
    const verdict = this.tally.verdict(this.stepsCancellation.signal.aborted);
    return { ...verdict, duration: performance.now() - started, environment: this.options.environment };
  }

  private includes({ id }: Planned, rows: readonly number[], always: boolean): boolean {
    return always || (this.options.only?.(id, rows) ?? true);
  }

  private iterations(folder: PlannedFolder, outer: number[], always: boolean): { rows: number[]; index?: number }[] {
    const all = folder.table?.rows.map((_row, index) => ({ rows: [...outer, index + 1], index })) ?? [{ rows: outer }];
    const onlyRow = folder.table && this.options.rows?.[folder.id];
    const chosen = onlyRow === undefined ? all : all.slice(onlyRow - 1, onlyRow);
    return chosen.filter(({ rows }) => this.includes(folder, rows, always));
  }

  private signalFor({ phase }: Position): AbortSignal {
    return phase ? this.cleanupCancellation.signal : this.stepsCancellation.signal;
  }

  private interruption(at: Position): SkipReason | undefined {
    if (this.signalFor(at).aborted) return { reason: 'The run was cancelled.' };
    const bails = this.options.bail && !at.phase && this.failures > 0;
    return bails ? { reason: 'The run stopped at the first failure.', blocked: true } : undefined;
  }

  private variablesAt({ variables, cells }: Position): Variables {
    const layered = overlay(variables, [...Object.entries(this.options.overrides ?? {}), ...cells]);
    for (const [name, variable] of this.captured)
      layered.set(name, { ...variable, secret: variables.get(name)?.secret });
    return layered;
  }

  /** Every secret that the run was given, and only the latest of the others, since every row may bring its own. */
  private rememberSecrets(current: readonly string[]): string[] {
    const { variables, overrides = {} } = this.options;
    this.recentSecrets = [...new Set([...current, ...this.recentSecrets])].slice(0, mostRecentSecrets);
    return [...secretsIn(variables), ...secretsAmong(Object.entries(overrides), variables), ...this.recentSecrets];
  }

  private async ownSkipReason(step: Step, at: Position): Promise<SkipReason | undefined> {
    if (step.enabled === false) return { reason: 'It is disabled.' };
    const skip = skipReason(step);
    if (skip) return { reason: skip };
    const stopped = this.interruption(at);
    if (stopped || !step.when) return stopped;
    try {
      const control = { limits: { ...defaultLimits, ...this.options.limits }, signal: this.signalFor(at) };
      const reason = await whyConditionFails(step.when, this.variablesAt(at), control);
      return reason === undefined ? undefined : { reason };
    } catch (error) {
      const { message, ...rest } = toErrorData(error);
      return { error: { ...rest, message: `The condition cannot be evaluated. ${message}` } };
    }
  }

  private async visit(planned: Planned, outer: Position): Promise<void> {
    const { step = {} } = planned.file;
    const at = { ...outer, phase: outer.phase ?? step.phase };
    if (!isFolder(planned) && !this.includes(planned, at.rows, at.phase !== undefined)) {
      if (stepKindOf(planned.file) === 'soap') this.previous = undefined;
      return;
    }
    at.skip ??= await this.ownSkipReason(step, at);
    if (!at.skip && this.options.beforeStep && !isFolder(planned)) {
      await this.options.beforeStep(planned.id, planned.file.name);
      at.skip = this.interruption(at);
    }
    if (!at.skip && step.wait) {
      this.options.onStart?.(planned.id, `${planned.file.name}: waiting ${step.wait} s`);
      await pause(step.wait, this.signalFor(at));
      at.skip = this.interruption(at);
    }
    if (isFolder(planned)) await this.runFolder(planned, at);
    else await this.runStep(planned, at);
  }

  private async runFolder(folder: PlannedFolder, outer: Position): Promise<void> {
    const { id, file, table, children } = folder;
    const variables = overlay(outer.variables, Object.entries(file.variables ?? {}), { template: true });
    const before = this.captured;
    for (const { rows, index } of this.iterations(folder, outer.rows, outer.phase !== undefined)) {
      const row = table && index !== undefined ? rowVariables(table, index) : [];
      if (table) {
        // A row must not pass because of the captures or the response of the row before it.
        this.captured = new Map([...before].filter(([name]) => !table.columns.includes(name)));
        this.previous = undefined;
      }
      const at: Position = {
        ...outer,
        rows,
        folders: id ? [...outer.folders, file.name] : outer.folders,
        variables,
        cells: [...outer.cells, ...row],
        tableRows: table ? [...outer.tableRows, { folder: id, cells: row }] : outer.tableRows,
        skip: outer.skip ?? this.interruption(outer),
      };
      const outerCookies = this.cookies;
      if (file.step?.ownCookies) this.cookies = new Jar();
      const failedBefore = this.failures;
      let blocked: SkipReason | undefined;
      for (const phase of phases) {
        for (const child of children.filter((each) => each.file.step?.phase === phase)) {
          await this.visit(child, { ...at, skip: at.skip ?? (phase ? undefined : blocked) });
          const failureBlocks = phase === 'setup' || (file.step?.stopOnFailure && !at.phase);
          if (failureBlocks && this.failures > failedBefore)
            blocked ??= { reason: `${child.file.name} failed before it.`, blocked: true };
        }
      }
      this.cookies = outerCookies;
    }
    if (table) this.previous = undefined;
  }

  private async callFor({ id, file, resolved: reviewed }: PlannedStep, variables: Variables): Promise<Call> {
    const { workspace, limits, locate, systemProxy, amend } = this.options;
    const resolved =
      reviewed ?? (await remember(this.resolved, id, () => resolveTarget(workspace, { id, request: file }, limits)));
    requireService(resolved);
    const { cookies, keptConnection } = this;
    const call = callOf(resolved, { variables, cookies, keptConnection, locate, systemProxy });
    return amend ? amend(call) : call;
  }

  private async attempt(
    planned: PlannedStep,
    at: Position,
    variables: Variables,
  ): Promise<{ attempt: Attempt; call?: Call }> {
    const { id, file, warnings = [] } = planned;
    const { strict = false, onStart } = this.options;
    const { skip } = at;
    if (skip?.error) return { attempt: notSent(file, skip.error, warnings) };
    if (skip) {
      const unconverted = warnings.filter(({ rule, key }) => rule === 'unconverted' && key?.[0] === 'step');
      const verdict = conclude({ checks: [], warnings: unconverted }, { strict });
      const skipped = notAttempted('skipped', { reason: skip.reason, warnings: verdict.warnings });
      return { attempt: verdict.outcome === 'failed' ? { ...skipped, ...verdict } : skipped };
    }
    let call: Call;
    try {
      call = await this.callFor(planned, variables);
    } catch (failure) {
      return { attempt: notSent(file, toErrorData(failure), warnings) };
    }
    const onAttempt = (count: number): void => onStart?.(id, count > 1 ? `${file.name}: attempt ${count}` : file.name);
    const context = { id, call, strict, warnings, previous: this.previous, signal: this.signalFor(at), onAttempt };
    return { call, attempt: await attemptStep(file, context) };
  }

  private async runStep(planned: PlannedStep, at: Position): Promise<void> {
    const { id, file } = planned;
    const kind = stepKindOf(file);
    const variables = this.variablesAt(at);
    const time = Date.now();
    const { attempt, call } = await this.attempt(planned, at, variables);
    for (const name of attempt.cleared) this.captured.set(name, withoutValue(file.name));
    for (const [name, value] of attempt.set) this.captured.set(name, { value });
    if (kind === 'soap') this.previous = attempt.exchange;
    // A step that sends nothing never yields to the event loop, so many in a row would hold up progress and a cancel.
    if (!attempt.exchange) await setImmediate();
    // A skipped step blocks no other step, even where a strict run fails it.
    if (attempt.outcome === 'failed' && at.skip?.reason === undefined) this.failures++;
    const { folders, rows, phase } = at;
    try {
      const warnings = attempt.warnings && (await this.lines.locateAll(attempt.warnings));
      const earlierSecrets = this.rememberSecrets(secretsIn(variables));
      const cookies = this.cookies.received.splice(0);
      const report = stepReport(
        { id, name: file.name, folders, rows, phase },
        withColumns({ ...attempt, warnings }, variables, at.cells),
        { file, call, variables, earlierSecrets, time, cookies, blocked: at.skip?.blocked ?? false },
      );
      // A credential that this step captured must stay masked in the steps that use it.
      for (const value of report.set.values()) this.rememberSecrets(report.masker.secretsIn(value));
      this.tally.add(report.result, kind, attempt.hasAsserted);
      await this.options.onStep(report, at.tableRows);
    } catch (failure) {
      this.unreported ??= { failure };
      this.stepsCancellation.abort();
    }
  }
}
