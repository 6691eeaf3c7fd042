import { remember } from '#shared/collections';
import { fromErrorData, toErrorData, type ErrorData } from '#shared/errors';
import { whyNotPassed } from '#shared/runs';
import { stepKindOf, type Step } from '#shared/workspace/step';
import { errorOf } from '../groovy/failures';
import { addBounded, FolderRuns, type FolderRun, type StepOutcome } from '../groovy/folder-runs';
import { referenceTo, type Item } from '../groovy/project';
import { GroovySession } from '../groovy/session';
import { Stage } from '../groovy/stage';
import type { Fields } from '../groovy/wire';
import type { Call } from '../exchange/call';
import type { Variable, Variables } from '../settings/expand';
import { limitsOf } from '../settings/levels';
import { homeFolder } from '../workspace/home-folder';
import { CalledCase } from './called-case';
import type { Course } from './course';
import type { Flow } from './flow';
import { runAnswers } from './groovy-answers';
import type { Memory } from './memory';
import type { Planned, PlannedFolder, PlannedStep } from './plan';
import type { Position, SkipReason } from './position';
import type { MockControl, RunOptions } from './run-options';
import type { Attempt } from './step';

/** A step that is under way, with what its scripts can reach. */
export interface Scene {
  stage: Stage;
  run: FolderRun;
  at: Position;
  flow: Flow;
  /** The reason that a script gave to `testRunner.fail`. */
  failure?: string;
}

/** The Groovy side of a run. It exists only if the run's files use Groovy, and starts no JVM before a script needs one. */
export class GroovyRun {
  readonly session: GroovySession;
  readonly runs = new FolderRuns();
  /** The plans of what scripts have run from outside the run's own plan. */
  readonly extraPlans: PlannedFolder[] = [];
  readonly planned = new Map<string, Planned>();
  /** A step that a script runs shares that script's context, as in SoapUI. By the step's id. */
  readonly borrowed = new Map<string, Scene>();
  /** By the item's key. */
  readonly latestRuns = new Map<string, FolderRun>();
  readonly latestOutcomes = new Map<string, StepOutcome>();
  mocks: Promise<MockControl> | undefined;
  private readonly runsByCourse = new WeakMap<Course, Map<Item, FolderRun>>();
  /** The latest scene of each run whose listeners have been told that it began. */
  private readonly begun = new WeakMap<FolderRun, Scene>();
  private readonly called = new WeakMap<Course, CalledCase | ErrorData | undefined>();
  private latestStage: Stage | undefined;

  constructor(readonly options: RunOptions) {
    this.session = new GroovySession(options.workspace, options.groovy ?? { dataHome: homeFolder() });
  }

  async close(): Promise<void> {
    this.session.close();
    await (await this.mocks)?.close();
  }

  /** How a step takes part, now that a script may have switched it on or off. */
  stepOf({ id, file: { step = {} } }: Planned): Step {
    const disabled = this.session.disabled.get(id);
    return disabled === undefined ? step : { ...step, enabled: !disabled };
  }

  /** After `fail` or `cancel`, only tear-down runs, and what a script still asks for. */
  skipReason({ courses, phase, callers }: Position): SkipReason | undefined {
    const stop = courses
      .flatMap((course) => [...(this.runsByCourse.get(course)?.values() ?? [])])
      .find((run) => run.stop)?.stop;
    if (!stop || phase === 'teardown' || callers.length > 0) return undefined;
    const what = stop.how === 'fail' ? 'failed' : 'cancelled';
    return { reason: `A script ${what} the rest: ${stop.reason}`, blocked: stop.how === 'fail' };
  }

  /** Each row of a table starts clean. But in a case from SoapUI, what scripts have set lasts, as a counter must. */
  valuesToCarry({ courses }: Position, captured: Variables): [string, Variable][] | undefined {
    if (!courses.some(({ folder }) => folder.file.soapui)) return undefined;
    return [...captured].filter(([name]) => this.session.written.has(name));
  }

  private runOf(item: Item, at: Position): FolderRun {
    const course = at.courses.findLast(({ folder }) => folder.id === item.id) ?? at.courses[0];
    const start = (): FolderRun => this.runs.start(item, item.parent && this.runOf(item.parent, at));
    const run = course
      ? remember(
          remember(this.runsByCourse, course, () => new Map<Item, FolderRun>()),
          item,
          start,
        )
      : start();
    this.latestRuns.set(item.key, run);
    return run;
  }

  async enter({ id, file }: PlannedStep, at: Position, call: Call, flow: Flow, signal: AbortSignal): Promise<Scene> {
    const { session } = this;
    const project = await session.project();
    const step = project.step(id, file.name, stepKindOf(file), file.step?.phase !== undefined);
    const lender = this.borrowed.get(id);
    const run = lender?.run ?? this.runOf(step.parent ?? step, at);
    if (file.step?.phase === 'teardown') run.endTime ??= Date.now();
    const stage = new Stage({
      session,
      project,
      step,
      file,
      signal,
      place: { run: run.reference },
      limits: limitsOf(call.levels),
      variables: () => flow.variables(),
      setVariable: (name, value) => flow.set(name, value),
      exchangeOf: (item) => (item.id ? flow.exchangeById(item.id)?.exchange : undefined),
      answers: runAnswers(this, () => scene),
    });
    this.latestStage = stage;
    // A jump counts from the step whose turn it is.
    const scene: Scene = {
      stage,
      run,
      at,
      flow: lender ? { ...flow, jumpTo: (name) => lender.flow.jumpTo(name) } : flow,
    };
    return scene;
  }

  /** Tells the case's listeners, and gives the call as the scripts want it. */
  async prepare(scene: Scene, call: Call): Promise<Call> {
    if (this.isListenedTo(scene)) {
      const isFirst = !this.begun.has(scene.run);
      this.begun.set(scene.run, scene);
      if (isFirst) await tell(scene, 'beforeRun');
      await tell(scene, 'beforeStep');
    }
    return scene.stage.prepare(call);
  }

  /** Adds to a step's attempt what its scripts have set, logged and failed. */
  async finish(scene: Scene, attempt: Attempt): Promise<Attempt> {
    const { stage, run } = scene;
    const { exchange } = attempt;
    if (exchange) stage.receive(exchange);
    const why = scene.failure ?? (attempt.outcome === 'failed' ? whyNotPassed(attempt) : undefined);
    const outcome: StepOutcome = {
      step: stage.step,
      status: why === undefined ? 'OK' : 'FAILED',
      messages: why === undefined ? [] : [why],
      duration: attempt.duration,
      time: Date.now(),
      exchange: exchange && this.session.exchanges.keep(exchange, stage.step),
    };
    this.latestOutcomes.set(stage.step.key, outcome);
    if (!stage.file?.step?.phase) addBounded(run.results, outcome);
    const isTold = this.isListenedTo(scene) && this.begun.has(run) && attempt.error?.code !== 'cancelled';
    const unheard = isTold
      ? await tell(scene, 'afterStep', { result: this.describe(outcome) }).catch(toErrorData)
      : undefined;
    const error = attempt.error ?? unheard ?? undefined;
    const reason = scene.failure === undefined ? attempt.reason : `The script called fail: ${scene.failure}`;
    const hasFailed = attempt.outcome === 'failed' || error !== undefined || scene.failure !== undefined;
    if (hasFailed) run.noteFailure(why ?? error?.message ?? reason ?? '');
    const set = stage.changed.size > 0 ? new Map([...attempt.set, ...stage.valuesSet()]) : attempt.set;
    const log = stage.log.length > 0 ? [...attempt.log, ...stage.log] : attempt.log;
    return { ...attempt, outcome: hasFailed ? 'failed' : attempt.outcome, error, reason, set, log };
  }

  async begin(course: Course, memory: Memory): Promise<void> {
    const { id, file } = course.folder;
    if (file.soapui?.suite !== undefined)
      this.called.set(course, await CalledCase.begin(this.session, id, memory).catch(toErrorData));
  }

  /** A folder has ended. Gives the error of a listener that has failed, or of a copy that could not follow its case. */
  async leave(course: Course, memory: Memory): Promise<ErrorData | undefined> {
    const called = this.called.get(course);
    let error =
      called instanceof CalledCase
        ? ((await called.end(memory, this.latestStage).catch(toErrorData)) ?? undefined)
        : called;
    for (const run of this.runsByCourse.get(course)?.values() ?? []) {
      run.endTime ??= Date.now();
      const scene = this.begun.get(run);
      this.begun.delete(run);
      if (scene) error ??= (await tell(scene, 'afterRun').catch(toErrorData)) ?? undefined;
    }
    return error?.code === 'cancelled' ? undefined : error;
  }

  describe({ step, status, messages, duration, time, exchange }: StepOutcome): Fields {
    const described = this.session.exchanges.describe(exchange);
    return {
      step: referenceTo(step),
      status,
      messages,
      timeTaken: duration,
      timestamp: String(time),
      exchange: described,
    };
  }

  private isListenedTo({ run, stage }: Scene): boolean {
    return this.session.listened.has(run.item.key) && !stage.file?.step?.phase;
  }
}

async function tell({ stage }: Scene, event: string, more: Fields = {}): Promise<void> {
  const { failure } = await stage.perform({ action: 'tell', event, ...more });
  const error = failure && errorOf(failure);
  if (error) throw fromErrorData({ ...error, message: `A listener's ${event} failed. ${error.message}` });
}
