import { setImmediate } from 'node:timers/promises';
import { remember } from '#shared/collections';
import { toErrorData } from '#shared/errors';
import { hasExchange, stepKindOf } from '#shared/workspace/step';
import { conclude } from '../checks/judge';
import type { Call } from '../exchange/call';
import { secretsAmong, secretsIn } from '../secrets/variables';
import type { Variables } from '../settings/expand';
import { KeptConnection } from '../transport/kept-connection';
import { callOf, resolveTarget, type Resolved } from '../workspace/resolve-target';
import { overlay, withoutValue } from '../workspace/variables';
import { withColumns } from './advice';
import type { Flow } from './flow';
import type { GroovyRun, Scene } from './groovy-run';
import { Memory } from './memory';
import type { PlannedStep } from './plan';
import type { Position } from './position';
import { LineFinder } from './problems/lines';
import { requireService } from './problems/request';
import type { RunOptions } from './run-options';
import { attemptStep, notAttempted, notSent, type Attempt, type StepContext } from './step';
import { stepReport, type StepReport } from './step-report';
import { Callbacks } from './steps/callbacks';
import { withTimeLimit } from './time-limit';

const mostRecentSecrets = 32;

/** A step that has ended, and what it has left in the run's memory. */
export interface Performed {
  attempt: Attempt;
  /** Masks the result. It throws if the step's files cannot be read for the lines of its warnings. */
  report: () => Promise<StepReport>;
}

/** Performs the steps of a run, each where `Run` says that it stands. */
export class Performer {
  memory = new Memory();
  /** Present only if the run's files use Groovy. */
  groovy: GroovyRun | undefined;
  readonly callbacks: Callbacks;
  private readonly lines: LineFinder;
  private readonly resolved = new Map<string, Promise<Resolved>>();
  private readonly keptConnection = new KeptConnection();
  private recentSecrets: string[] = [];

  constructor(private readonly options: RunOptions) {
    this.lines = new LineFinder(options.workspace);
    this.callbacks = new Callbacks(options.callbackHost);
  }

  async close(): Promise<void> {
    this.keptConnection.close();
    await this.callbacks.stopAll();
  }

  /** Has a callback step listen before its turn. */
  listenFor(step: PlannedStep, at: Position, flow: Flow, signal: AbortSignal): Promise<void> {
    return this.callbacks.listen(step.id, step.file, async () => {
      const call = await this.callFor(step, this.variablesAt(at));
      return this.groovy ? (await this.groovy.enter(step, at, call, flow, signal)).stage.prepare(call) : call;
    });
  }

  variablesAt({ variables, cells }: Position): Variables {
    const layered = overlay(variables, [...Object.entries(this.options.overrides ?? {}), ...cells]);
    for (const [name, variable] of this.memory.captured)
      layered.set(name, { ...variable, secret: variables.get(name)?.secret });
    return layered;
  }

  async perform(step: PlannedStep, at: Position, flow: Flow, signal: AbortSignal): Promise<Performed> {
    const { id, file } = step;
    const variables = this.variablesAt(at);
    const time = Date.now();
    const { attempt, call } = await this.attempt(step, at, { variables, flow, signal });
    const { exchange } = attempt;
    for (const name of attempt.cleared) this.memory.captured.set(name, withoutValue(file.name));
    for (const [name, value] of attempt.set) this.memory.captured.set(name, { value });
    if (at.skip) await this.callbacks.stop(id);
    if (hasExchange(stepKindOf(file))) this.memory.keepExchange(id, exchange && call && { step, call, exchange });
    // A step that sends nothing never yields to the event loop, so many in a row would hold up progress and a cancel.
    if (!exchange) await setImmediate();
    const report = async (): Promise<StepReport> => {
      const { folders, rows, phase, round, calledBy } = at;
      const warnings = attempt.warnings && (await this.lines.locateAll(attempt.warnings));
      const earlierSecrets = this.rememberSecrets(secretsIn(variables));
      const cookies = this.memory.cookies.received.splice(0);
      const made = stepReport(
        { id, name: file.name, folders, rows, phase, round, calledBy },
        withColumns({ ...attempt, warnings }, variables, at.cells),
        { file, call, variables, earlierSecrets, time, cookies, blocked: at.skip?.blocked ?? false },
      );
      // A credential that this step captured must stay masked in the steps that use it.
      for (const value of made.set.values()) this.rememberSecrets(made.masker.secretsIn(value));
      return made;
    };
    return { attempt, report };
  }

  /** Every secret that the run was given, and only the latest of the others, since every row may bring its own. */
  private rememberSecrets(current: readonly string[]): string[] {
    const { variables, overrides = {} } = this.options;
    this.recentSecrets = [...new Set([...current, ...this.recentSecrets])].slice(0, mostRecentSecrets);
    return [
      ...secretsIn(variables),
      ...secretsAmong(Object.entries(overrides), variables),
      ...this.recentSecrets,
      ...(this.groovy?.session.recentSecrets() ?? []),
    ];
  }

  private async callFor({ id, file, resolved: reviewed }: PlannedStep, variables: Variables): Promise<Call> {
    const { workspace, limits, locate, systemProxy } = this.options;
    const resolved =
      reviewed ?? (await remember(this.resolved, id, () => resolveTarget(workspace, { id, request: file }, limits)));
    requireService(resolved);
    const { keptConnection, memory } = this;
    return callOf(resolved, { variables, cookies: memory.cookies, keptConnection, locate, systemProxy });
  }

  private async attempt(
    step: PlannedStep,
    at: Position,
    { variables, flow, signal }: { variables: Variables; flow: Flow; signal: AbortSignal },
  ): Promise<{ attempt: Attempt; call?: Call }> {
    const { id, file, warnings = [] } = step;
    const { strict = false, onStart, amend, ask } = this.options;
    const { skip } = at;
    if (skip?.error) return { attempt: notSent(file, skip.error, warnings) };
    if (skip) {
      const unconverted = warnings.filter(({ rule, key }) => rule === 'unconverted' && key?.[0] === 'step');
      const verdict = conclude({ checks: [], warnings: unconverted }, { strict });
      const skipped = notAttempted('skipped', { reason: skip.reason, warnings: verdict.warnings });
      return { attempt: verdict.outcome === 'failed' ? { ...skipped, ...verdict } : skipped };
    }
    let call: Call;
    let scene: Scene | undefined;
    const { groovy } = this;
    const finish = async (made: Attempt): Promise<Attempt> => {
      const attempt = withTimeLimit(made, at.timeLimits);
      return groovy && scene ? groovy.finish(scene, attempt) : attempt;
    };
    try {
      call = await this.callFor(step, variables);
      scene = await groovy?.enter(step, at, call, flow, signal);
      if (groovy && scene) call = await groovy.prepare(scene, call);
      if (amend) call = amend(call);
    } catch (failure) {
      return { attempt: await finish(notSent(file, toErrorData(failure), warnings)) };
    }
    const onAttempt = (count: number): void => onStart?.(id, count > 1 ? `${file.name}: attempt ${count}` : file.name);
    const context: StepContext = {
      id,
      call,
      strict,
      warnings,
      flow,
      signal,
      ask,
      onAttempt,
      previous: this.memory.previous?.exchange,
      callbacks: this.callbacks,
      knownSecrets: () => this.rememberSecrets([]),
      onWait: (text) => onStart?.(id, `${file.name}: ${text}`),
    };
    return { call, attempt: await finish(await attemptStep(file, context)) };
  }
}
