import { setImmediate } from 'node:timers/promises';
import { describeComparison } from '#shared/checks';
import { remember } from '#shared/collections';
import { toErrorData, type ErrorData } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { RunTotals, StepResult } from '#shared/runs';
import type { Step } from '#shared/workspace/step';
import type { Call, Surroundings } from '../exchange/call';
import { compare, textSubject } from '../exchange/checks/comparison';
import { expand, type Variables } from '../exchange/expand';
import type { Exchange } from '../exchange/pipeline';
import { secretsAmong, secretsIn } from '../exchange/secrets';
import { Jar } from '../transport/cookies';
import { KeptConnection } from '../transport/kept-connection';
import { callOf, resolveTarget, type Resolved } from '../workspace/resolve-target';
import { overlay, rowVariables } from '../workspace/variables';
import type { Workspace } from '../workspace/workspace';
import { isFolder, type Planned, type PlannedFolder, type PlannedStep } from './plan';
import { stepReport, type StepReport } from './step-report';
import type { StepFilter } from './retry';
import { attemptStep, notAttempted, pause, type Attempt } from './step';

export interface RunOptions extends Pick<Surroundings, 'locate' | 'systemProxy'> {
  workspace: Workspace;
  /** The workspace's and the environment's. */
  variables: Variables;
  /** These outrank the folders' too. */
  overrides?: Readonly<Record<string, string>>;
  /** Changes every call, as `--endpoint` does. */
  amend?: (call: Call) => Call;
  /** These outrank the workspace's. */
  limits?: Partial<Limits>;
  only?: StepFilter;
  bail?: boolean;
  onStart?: (id: string, text: string) => void;
  onStep: (report: StepReport) => unknown;
}

/** Why a step is not run. It is `blocked` if it would have run but for a failure. */
interface Hindrance {
  reason?: string;
  error?: ErrorData;
  blocked?: boolean;
}

/** Where in the plan a step stands. */
interface Position extends Pick<StepResult, 'folders' | 'rows' | 'phase'> {
  /** With those of the folders around it. */
  variables: Variables;
  /** The cells of its rows, which outrank any folder's variables. */
  cells: [string, string][];
  hindrance?: Hindrance;
}

const mostRecentSecrets = 32;
const phases = ['setup', undefined, 'teardown'] as const;

/** Runs planned collections one step at a time. It keeps no results, so its memory does not grow with the rows. */
export class Run {
  private readonly totals = { passed: 0, failed: 0, skipped: 0 };
  /** The first stops ordinary steps, and the second set-up and tear-down too. */
  private readonly cancels = [new AbortController(), new AbortController()] as const;
  private readonly resolved = new Map<string, Promise<Resolved>>();
  private readonly keptConnection = new KeptConnection();
  private captured = new Map<string, string>();
  private cookies = new Jar();
  private recentSecrets: string[] = [];
  private previous: Exchange | undefined;
  /** The first failure to report a step, which is thrown once tear-down is done. */
  private unreported: { failure: unknown } | undefined;

  constructor(
    private readonly collections: readonly PlannedFolder[],
    private readonly options: RunOptions,
  ) {}

  /** How many results there will be. */
  get size(): number {
    const count = (planned: Planned, rows: number[], phased: boolean): number => {
      const always = phased || planned.file.step?.phase !== undefined;
      if (!isFolder(planned)) return Number(this.includes(planned, rows, always));
      return this.iterations(planned, rows, always).reduce(
        (sum, each) => planned.children.reduce((inner, child) => inner + count(child, each.rows, always), sum),
        0,
      );
    };
    return this.collections.reduce((sum, collection) => sum + count(collection, [], false), 0);
  }

  cancel(): void {
    this.cancels.find(({ signal }) => !signal.aborted)?.abort();
  }

  async run(): Promise<RunTotals> {
    const started = performance.now();
    for (const collection of this.collections) {
      // Each starts clean, so that it gives the same result alone, among others and in any shard.
      [this.captured, this.cookies, this.previous] = [new Map(), new Jar(), undefined];
      await this.visit(collection, { variables: this.options.variables, cells: [], folders: [], rows: [] });
    }
    this.keptConnection.close();
    if (this.unreported) throw this.unreported.failure;
    return { ...this.totals, duration: performance.now() - started, cancelled: this.cancels[0].signal.aborted };
  }

  private includes({ id }: Planned, rows: readonly number[], always: boolean): boolean {
    return always || (this.options.only?.(id, rows) ?? true);
  }

  private iterations(folder: PlannedFolder, outer: number[], always: boolean): { rows: number[]; index?: number }[] {
    const all = folder.table?.rows.map((_row, index) => ({ rows: [...outer, index + 1], index })) ?? [{ rows: outer }];
    return all.filter(({ rows }) => this.includes(folder, rows, always));
  }

  private signalFor({ phase }: Position): AbortSignal {
    return this.cancels[phase ? 1 : 0].signal;
  }

  private interruption(at: Position): Hindrance | undefined {
    if (this.signalFor(at).aborted) return { reason: 'The run was cancelled.' };
    const bails = this.options.bail && !at.phase && this.totals.failed > 0;
    return bails ? { reason: 'The run stopped at the first failure.', blocked: true } : undefined;
  }

  private variablesAt({ variables, cells }: Position): Variables {
    return overlay(variables, [...Object.entries(this.options.overrides ?? {}), ...cells, ...this.captured]);
  }

  /** All that the run was given, and the latest of the rest, since every row may bring its own. */
  private secretsSoFar(current: readonly string[]): string[] {
    const { variables, overrides = {} } = this.options;
    this.recentSecrets = [...new Set([...current, ...this.recentSecrets])].slice(0, mostRecentSecrets);
    return [...secretsIn(variables), ...secretsAmong(Object.entries(overrides), variables), ...this.recentSecrets];
  }

  private ownHindrance({ enabled, skip, when }: Step, at: Position): Hindrance | undefined {
    if (enabled === false) return { reason: 'It is disabled.' };
    if (skip) return { reason: skip };
    const stopped = this.interruption(at);
    if (stopped || !when) return stopped;
    try {
      const variables = this.variablesAt(at);
      const { value, template } = variables.get(when.variable) ?? {};
      const subject = textSubject(value && template ? expand(value, variables, 'text') : value);
      const { passed, actual } = compare(subject, when, variables);
      if (passed) return undefined;
      return {
        reason: `It runs when ${when.variable} is ${describeComparison(when.is, when.value)}, and that is ${actual}.`,
      };
    } catch (error) {
      return { error: toErrorData(error) };
    }
  }

  private async visit(planned: Planned, outer: Position): Promise<void> {
    const { step = {} } = planned.file;
    const at = { ...outer, phase: outer.phase ?? step.phase };
    if (!isFolder(planned) && !this.includes(planned, at.rows, at.phase !== undefined)) return;
    at.hindrance ??= this.ownHindrance(step, at);
    if (!at.hindrance && step.wait) {
      this.options.onStart?.(planned.id, `${planned.file.name}: waiting ${step.wait} s`);
      await pause(step.wait, this.signalFor(at));
      at.hindrance = this.interruption(at);
    }
    await (isFolder(planned) ? this.folder(planned, at) : this.step(planned, at));
  }

  private async folder(folder: PlannedFolder, outer: Position): Promise<void> {
    const { id, file, table, children } = folder;
    const variables = overlay(outer.variables, Object.entries(file.variables ?? {}), { template: true });
    const before = this.captured;
    for (const { rows, index } of this.iterations(folder, outer.rows, outer.phase !== undefined)) {
      const row = table && index !== undefined ? rowVariables(table, index) : [];
      // A row must not pass on what the row before it captured.
      if (table) this.captured = new Map([...before].filter(([name]) => !table.columns.includes(name)));
      const at: Position = {
        ...outer,
        rows,
        folders: id ? [...outer.folders, file.name] : outer.folders,
        variables,
        cells: [...outer.cells, ...row],
        hindrance: outer.hindrance ?? this.interruption(outer),
      };
      const outerCookies = this.cookies;
      if (file.step?.ownCookies) this.cookies = new Jar();
      const failedBefore = this.totals.failed;
      let blocked: Hindrance | undefined;
      for (const phase of phases) {
        for (const child of children.filter((each) => each.file.step?.phase === phase)) {
          await this.visit(child, { ...at, hindrance: at.hindrance ?? (phase ? undefined : blocked) });
          if (this.totals.failed > failedBefore && (phase === 'setup' || (file.step?.stopOnFailure && !at.phase)))
            blocked ??= { reason: `${child.file.name} failed before it.`, blocked: true };
        }
      }
      this.cookies = outerCookies;
    }
  }

  private async step({ id, file }: PlannedStep, at: Position): Promise<void> {
    const { workspace, locate, systemProxy, amend = (call: Call): Call => call, onStart, onStep } = this.options;
    const { reason, error, blocked = false } = at.hindrance ?? {};
    const variables = this.variablesAt(at);
    const time = Date.now();
    let call: Call | undefined;
    let attempt: Attempt = notAttempted(error ? 'failed' : 'skipped', { reason, error });
    try {
      if (!at.hindrance) {
        const resolve = (): Promise<Resolved> => resolveTarget(workspace, { id, request: file }, this.options.limits);
        const resolved = await (at.rows.length > 0 ? remember(this.resolved, id, resolve) : resolve());
        call = amend(
          callOf(resolved, {
            variables,
            cookies: this.cookies,
            keptConnection: this.keptConnection,
            locate,
            systemProxy,
          }),
        );
        attempt = await attemptStep(file, {
          call,
          previous: this.previous,
          signal: this.signalFor(at),
          onAttempt: (count) => onStart?.(id, count > 1 ? `${file.name}: attempt ${count}` : file.name),
        });
      }
    } catch (failure) {
      attempt = notAttempted('failed', { error: toErrorData(failure) });
    }
    for (const [name, value] of attempt.set) this.captured.set(name, value);
    if (call && file.script === undefined) this.previous = attempt.exchange;
    // A step that sends nothing waits for nothing, so many in a row would shut out progress and a cancel.
    if (!attempt.exchange) await setImmediate();
    this.totals[attempt.outcome]++;
    const { folders, rows, phase } = at;
    const cookies = this.cookies.received.splice(0);
    try {
      await onStep(
        stepReport({ id, name: file.name, folders, rows, phase }, attempt, {
          file,
          call,
          variables,
          earlierSecrets: this.secretsSoFar(secretsIn(variables)),
          time,
          cookies,
          blocked,
        }),
      );
    } catch (failure) {
      this.unreported ??= { failure };
      this.cancels[0].abort();
    }
  }
}
