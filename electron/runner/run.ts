import { LatherError, toErrorData } from '#shared/errors';
import { usesGroovy } from '#shared/groovy';
import { defaultLimits } from '#shared/limits';
import type { RunTotals, StepResult } from '#shared/runs';
import { foldersAbove } from '#shared/workspace/ids';
import { hasExchange, skipReason, stepKindOf, type Step } from '#shared/workspace/step';
import { Jar } from '../transport/cookies';
import { overlay, rowVariables } from '../workspace/variables';
import { whyConditionFails } from './condition';
import { Course } from './course';
import { findStep, hasName, type StepName } from './find-step';
import type { Flow } from './flow';
import { Memory } from './memory';
import { Performer } from './performer';
import { isFolder, type Planned, type PlannedFolder, type PlannedStep } from './plan';
import { isAlwaysRun, roundOf, type Position, type SkipReason } from './position';
import type { RunOptions } from './run-options';
import { flatten } from './scope';
import { pause } from './step';
import { Tally } from './tally';
import { expiredAmong, TimeLimit } from './time-limit';

export type { TableRow } from './position';
export type { RunOptions } from './run-options';

/** A script names no limit of its own. */
const mostJumpsOfScript = 10_000;
const deepestCall = 16;
/** The step under which a Groovy listener's failure at the end of a case is reported. */
const listeners = { name: 'Listeners', kind: 'groovy', script: '', envelope: '' };
/** The step under which a time limit is reported that has ended no other step. */
const overtime = { name: 'Time limit', kind: 'wait', script: '', envelope: '' };

/** Runs planned collections one step at a time. It keeps no results, so its memory does not grow with the rows. */
export class Run {
  private readonly tally: Tally;
  private readonly performer: Performer;
  /** Failures that can keep later steps from running. */
  private failures = 0;
  private plannedResults: number | undefined;
  /** The results of steps that a jump repeated, or that another step ran. */
  private extraResults = 0;
  /** Stops the ordinary steps. Set-up and tear-down still run. */
  private readonly stepsCancellation = new AbortController();
  /** Stops set-up and tear-down too. */
  private readonly cleanupCancellation = new AbortController();
  /** The first failure to report a step, which is thrown once tear-down is done. */
  private unreported: { failure: unknown } | undefined;

  constructor(
    private readonly collections: readonly PlannedFolder[],
    private readonly options: RunOptions,
  ) {
    this.tally = new Tally(options.strict ?? false, options.warnings ?? []);
    this.performer = new Performer(options);
  }

  /** How many results there will be. It grows whenever a step runs once more than was planned. */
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
    this.plannedResults ??= this.collections.reduce((sum, collection) => sum + count(collection, [], false), 0);
    return this.plannedResults + this.extraResults;
  }

  /** The first call stops the ordinary steps, and the second stops set-up and tear-down too. */
  cancel(): void {
    if (this.stepsCancellation.signal.aborted) this.cleanupCancellation.abort();
    else this.stepsCancellation.abort();
  }

  async run(): Promise<RunTotals> {
    const started = performance.now();
    const { variables, startWith } = this.options;
    const top: Position = { variables, cells: [], tableRows: [], folders: [], rows: [], courses: [], callers: [] };
    const groovy = this.needsGroovy() ? new (await import('./groovy-run')).GroovyRun(this.options) : undefined;
    this.performer.groovy = groovy;
    try {
      for (const collection of this.collections) {
        // Each collection starts clean, so that it gives the same result alone, among others and in any shard.
        this.performer.memory = new Memory(collection, startWith, groovy !== undefined);
        groovy?.session.forgetValues();
        await this.visit(collection, top);
      }
    } finally {
      await this.performer.close();
      await groovy?.close();
    }
    if (this.unreported) throw this.unreported.failure;
    const verdict = this.tally.verdict(this.stepsCancellation.signal.aborted);
    return { ...verdict, duration: performance.now() - started, environment: this.options.environment };
  }

  private needsGroovy(): boolean {
    const planned = flatten(this.collections);
    const levels = planned.flatMap((each) => (isFolder(each) ? [] : (each.resolved?.levels ?? [])));
    const files = new Set([...planned.map(({ file }) => file), ...levels.map(({ scope }) => scope)]);
    return usesGroovy([...this.options.variables.values()]) || [...files].some(usesGroovy);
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

  private signalFor({ phase, timeLimits }: Position): AbortSignal {
    if (phase) return this.cleanupCancellation.signal;
    const { signal } = this.stepsCancellation;
    return timeLimits ? AbortSignal.any([signal, ...timeLimits.map((each) => each.signal)]) : signal;
  }

  private interruption(at: Position): SkipReason | undefined {
    const expired = at.phase ? undefined : expiredAmong(at.timeLimits);
    if (expired) return { reason: expired.error.message, blocked: true };
    if (this.signalFor(at).aborted) return { reason: 'The run was cancelled.' };
    const bails = this.options.bail && !at.phase && this.failures > 0;
    return bails ? { reason: 'The run stopped at the first failure.', blocked: true } : undefined;
  }

  private async ownSkipReason(step: Step, at: Position): Promise<SkipReason | undefined> {
    if (step.enabled === false) return { reason: 'It is disabled.' };
    const skip = skipReason(step);
    if (skip) return { reason: skip };
    const stopped = this.interruption(at) ?? this.performer.groovy?.skipReason(at);
    if (stopped || !step.when) return stopped;
    try {
      const control = { limits: { ...defaultLimits, ...this.options.limits }, signal: this.signalFor(at) };
      const reason = await whyConditionFails(step.when, this.performer.variablesAt(at), control);
      return reason === undefined ? undefined : { reason };
    } catch (error) {
      const { message, ...rest } = toErrorData(error);
      return { error: { ...rest, message: `The condition cannot be evaluated. ${message}` } };
    }
  }

  private async visit(planned: Planned, outer: Position, step: Step = planned.file.step ?? {}): Promise<void> {
    const at = { ...outer, phase: outer.phase ?? step.phase };
    if (!isFolder(planned) && !this.includes(planned, at.rows, isAlwaysRun(at))) {
      if (hasExchange(stepKindOf(planned.file))) this.performer.memory.keepExchange(planned.id, undefined);
      return;
    }
    at.skip ??= await this.ownSkipReason(step, at);
    if (!at.skip && this.options.beforeStep && !isFolder(planned) && at.callers.length === 0) {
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
    const { id, file, table } = folder;
    const { memory, groovy } = this.performer;
    const variables = overlay(outer.variables, Object.entries(file.variables ?? {}), { template: true });
    const before = memory.captured;
    for (const { rows, index } of this.iterations(folder, outer.rows, isAlwaysRun(outer))) {
      const row = table && index !== undefined ? rowVariables(table, index) : [];
      const carried = table && groovy?.valuesToCarry(outer, memory.captured);
      if (table) memory.startRow(folder, carried ? new Map([...before, ...carried]) : before);
      const course = new Course(folder);
      const seconds = file.step?.timeLimit;
      const limit = seconds
        ? new TimeLimit(file.name, seconds, () => groovy?.session.engine.timeStarting ?? 0)
        : undefined;
      const at: Position = {
        ...outer,
        ...(limit && { timeLimits: [...(outer.timeLimits ?? []), limit] }),
        rows,
        folders: id ? [...outer.folders, file.name] : outer.folders,
        variables,
        cells: [...outer.cells, ...row],
        tableRows: table ? [...outer.tableRows, { folder: id, cells: row }] : outer.tableRows,
        courses: [...outer.courses, course],
        skip: outer.skip ?? this.interruption(outer),
      };
      const outerCookies = memory.cookies;
      if (file.step?.ownCookies) memory.cookies = new Jar();
      const failedBefore = this.failures;
      const early = this.earlyCallbacks(folder, at);
      if (!at.skip) await groovy?.begin(course, memory);
      for (const { child, count, skip } of course.turns()) {
        if (child.file.step?.phase) limit?.stop();
        else limit?.start();
        const starting =
          (at.skip ?? skip) ? [] : early.filter((each) => hasName(child, each.file.callback?.from ?? ''));
        for (const callback of starting)
          await this.performer.listenFor(callback, at, this.flowFor(callback, at), this.signalFor(at));
        await this.visit(child, { ...at, round: roundOf(at, count), skip: at.skip ?? skip }, groovy?.stepOf(child));
        const stops = groovy?.session.stopsOnFailure.get(id) ?? file.step?.stopOnFailure;
        const failureBlocks = child.file.step?.phase === 'setup' || (stops && !at.phase);
        if (failureBlocks && this.failures > failedBefore)
          course.end({ reason: `${child.file.name} failed before it.`, blocked: true });
      }
      limit?.stop();
      if (limit?.signal.aborted && !limit.isReported)
        await this.runStep({ id, file: overtime }, { ...at, skip: { error: limit.error } });
      for (const callback of early) await this.performer.callbacks.stop(callback.id);
      const error = await groovy?.leave(course, memory);
      if (error) await this.runStep({ id, file: listeners }, { ...at, phase: 'teardown', skip: { error } });
      memory.cookies = outerCookies;
    }
    if (table) memory.previous = undefined;
  }

  /** The callback steps of a folder that will run, and listen from an earlier step on. */
  private earlyCallbacks({ children }: PlannedFolder, at: Position): PlannedStep[] {
    return children.filter((child): child is PlannedStep => {
      if (isFolder(child) || stepKindOf(child.file) !== 'callback' || !child.file.callback?.from) return false;
      const { step = {} } = child.file;
      const isOn = step.enabled !== false && skipReason(step) === undefined;
      return isOn && this.includes(child, at.rows, isAlwaysRun(at) || step.phase !== undefined);
    });
  }

  private async runStep(step: PlannedStep, at: Position): Promise<void> {
    const { attempt, report } = await this.performer.perform(step, at, this.flowFor(step, at), this.signalFor(at));
    const isReported = at.callers.every((caller) => caller.isReported);
    // A skipped step blocks no other step, even where a strict run fails it.
    if (isReported && attempt.outcome === 'failed' && at.skip?.reason === undefined) this.failures++;
    try {
      const made = await report();
      at.callers.at(-1)?.results.push(made.result);
      if (!isReported) return;
      if (at.round || at.calledBy !== undefined) this.extraResults++;
      this.tally.add(made.result, stepKindOf(step.file), attempt.hasAsserted);
      await this.options.onStep(made, at.tableRows);
    } catch (failure) {
      this.unreported ??= { failure };
      this.stepsCancellation.abort();
    }
  }

  /** A step that is run from another folder has the variables of its own folders, and the rows of the step that runs it. */
  private positionOf({ id }: Planned, from: Position): Position {
    const above = new Set(foldersAbove(id));
    const entered = new Set(from.courses.map(({ folder }) => folder.id));
    const plans = [...this.collections, ...(this.performer.groovy?.extraPlans ?? [])];
    const others = flatten(plans).filter((each) => above.has(each.id) && !entered.has(each.id));
    let { variables } = from;
    for (const { file } of others.filter(isFolder))
      variables = overlay(variables, Object.entries(file.variables ?? {}), { template: true });
    return {
      ...from,
      variables,
      courses: [...from.courses, ...others.filter(isFolder).map((each) => new Course(each))],
    };
  }

  private flowFor(step: PlannedStep, at: Position): Flow {
    const course = at.courses.at(-1);
    const { performer } = this;
    const find = (name: StepName): Planned =>
      findStep([{ children: [...this.collections] }, ...at.courses.map(({ folder }) => folder)], name);
    const calls = new Map<string, number>();
    return {
      find,
      jumpTo: (name, most = mostJumpsOfScript) => course?.jumpTo(step, name, most),
      skipRest: (reason) => course?.end({ reason }),
      exchangeOf: (name) =>
        name === undefined ? performer.memory.previous : performer.memory.exchangeOf(find(name).id),
      exchangeById: (id) => performer.memory.exchangeOf(id),
      set: (name, value) => void performer.memory.captured.set(name, { value }),
      variables: () => performer.variablesAt(at),
      run: async (target, { report = true } = {}) => {
        const planned = typeof target === 'object' && 'id' in target ? target : find(target);
        if (at.callers.length >= deepestCall) {
          const message = `Steps have run each other ${deepestCall} levels deep, so ${planned.file.name} is not run.`;
          throw new LatherError('too-many-jumps', message, 'Look for a step that runs itself.');
        }
        const count = (calls.get(planned.id) ?? 0) + 1;
        calls.set(planned.id, count);
        const results: StepResult[] = [];
        const callers = [...at.callers, { results, isReported: report }];
        const inner = { ...this.positionOf(planned, at), callers, calledBy: step.file.name, round: roundOf(at, count) };
        await this.visit(planned, inner, { ...planned.file.step, enabled: true, phase: undefined });
        return results;
      },
    };
  }
}
