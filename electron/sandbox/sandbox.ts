import type { QuickJSContext, QuickJSHandle, QuickJSRuntime } from 'quickjs-emscripten-core';
import { getOwn } from '#shared/collections';
import { LatherError, messageOf } from '#shared/errors';
import { megabyte, scriptLimitsOf, type Limits, type ScriptLimits } from '#shared/limits';
import type { JsonObject, JsonValue } from '#shared/values';
import { bridgeSource } from './bridge';
import { loadEngine, type Engine } from './engine';
import {
  interruptedLine,
  lineIn,
  notSynchronous,
  outOfMemory,
  outOfStack,
  outOfTime,
  ScriptError,
  scriptFile,
  type Thrown,
} from './script-errors';
import { endingAfter } from './watchdog';

export type ScriptValue = JsonValue | undefined;

/** The script can catch what a host function throws, except for a LatherError with the code `limit`, which ends the script. */
export type HostFunction = (...values: ScriptValue[]) => ScriptValue | void;

/** All that a script can reach beyond the language itself. */
export interface ScriptEnvironment {
  globals?: JsonObject;
  functions?: Record<string, HostFunction>;
  /** Code that builds an API out of the functions, which it has as `host`. Without it, each of them is a global. */
  prelude?: string;
  /** What a script gives if it runs to its last line with no `return`. Without this, undefined. */
  resultAtEnd?: string;
}

/** The functions that a script defines, by name. */
export type ScriptFunctions = Map<string, (...values: JsonValue[]) => ScriptValue>;

interface Realm {
  context: QuickJSContext;
  bridge: QuickJSHandle;
  lines: string[];
}

/** Small enough that QuickJS notices a runaway recursion before the host's own stack runs out. */
const stackBytes = 256 * 1024;
/** The watchdog cannot tell the line, so QuickJS gets this long to stop by itself. */
const graceMilliseconds = 250;

/** Runs a script as the body of a function, and gives what it returns. Throws a LatherError with the line. */
export async function evaluateScript(
  source: string,
  environment: ScriptEnvironment,
  limits: Limits,
): Promise<ScriptValue> {
  let engine = await loadEngine(scriptLimitsOf(limits).scriptMegabytes);
  // A script that was waiting for the same engine may have reached a limit and discarded it.
  while (engine.isDiscarded()) engine = await loadEngine(scriptLimitsOf(limits).scriptMegabytes);
  const sandbox = new Sandbox(engine, limits);
  try {
    return sandbox.run(source, environment);
  } finally {
    sandbox.dispose();
  }
}

/** A QuickJS runtime with one allowance of time and memory. Each script in it has globals of its own. */
export class Sandbox {
  /** The error that stopped the sandbox, usually a limit. Nothing runs after it. */
  stopped: LatherError | undefined;
  private readonly limits: ScriptLimits;
  private readonly runtime: QuickJSRuntime;
  private readonly owned: { dispose(): void }[] = [];
  private remaining: number;
  /** Set while the clock is running. */
  private deadline: number | undefined;
  /** A limit that was reached on the host's side: in a host function, or by a text too large to copy in. */
  private hostLimitError: LatherError | undefined;

  constructor(
    private readonly engine: Engine,
    limits: Limits,
  ) {
    this.limits = scriptLimitsOf(limits);
    this.remaining = this.limits.scriptSeconds * 1000;
    this.runtime = engine.quickJs.newRuntime();
    this.runtime.setMaxStackSize(stackBytes);
    this.runtime.setInterruptHandler(() => this.limitReached() !== undefined);
  }

  run(source: string, environment: ScriptEnvironment): ScriptValue {
    return this.timed(() => {
      const realm = this.newRealm(source, environment);
      const alone = this.compile(realm, source);
      if (environment.resultAtEnd === undefined) return this.perform(realm, 'run', alone);
      // It was compiled alone first, so that the ending is not blamed for an unfinished script.
      alone.dispose();
      const ending = `\n;return ${JSON.stringify(environment.resultAtEnd)};`;
      return this.perform(realm, 'run', this.compile(realm, source + ending));
    });
  }

  /** Runs a script once, and gives those of the named functions that it defines. */
  define(source: string, names: readonly string[], environment: ScriptEnvironment): ScriptFunctions {
    return this.timed(() => {
      const realm = this.newRealm(source, environment);
      const members = names.map((name) => `${name}: typeof ${name} === 'function' && ${name}`);
      // The script is compiled alone first, so that the ending is not blamed for an unfinished script.
      this.compile(realm, source).dispose();
      const defined = this.perform(realm, 'define', this.compile(realm, `${source}\n;return { ${members.join()} };`));
      const caller =
        (name: string) =>
        (...values: JsonValue[]): ScriptValue =>
          this.timed(() => this.perform(realm, 'call', this.newText(realm.context, JSON.stringify([name, ...values]))));
      return new Map(
        names.filter((name) => Array.isArray(defined) && defined.includes(name)).map((name) => [name, caller(name)]),
      );
    });
  }

  /** Runs the work under the time limit. Starting the watchdog is slow, so wrap many calls in one `timed`. */
  timed<Result>(work: () => Result): Result {
    if (this.stopped) throw this.stopped;
    if (this.deadline !== undefined) return work();
    const deadline = performance.now() + this.remaining;
    this.deadline = deadline;
    try {
      const finished = endingAfter(Math.max(this.remaining, 0) + graceMilliseconds, work);
      if (!finished) throw outOfTime(this.limits.scriptSeconds);
      return finished.result;
    } catch (error) {
      if (error instanceof LatherError && error.code !== 'limit') throw error;
      throw this.stop(error);
    } finally {
      this.remaining = deadline - performance.now();
      this.deadline = undefined;
    }
  }

  dispose(): void {
    if (this.stopped) return;
    try {
      for (const each of [this.runtime, ...this.owned].reverse()) each.dispose();
    } catch {
      // QuickJS aborts if it finds an object left over. The results are out by now, so only the engine is lost.
      this.engine.discard();
    }
  }

  private stop(cause: unknown): LatherError {
    this.engine.discard();
    this.stopped ??= this.explainStop(cause);
    return this.stopped;
  }

  private explainStop(cause: unknown): LatherError {
    if (cause instanceof LatherError) return cause;
    const limit = this.limitReached();
    if (limit) return limit;
    if (cause instanceof RangeError) return outOfStack();
    return new LatherError('script', `The script broke its sandbox: ${messageOf(cause)}`, 'Simplify the script.');
  }

  private limitReached(line?: number): LatherError | undefined {
    const { hostLimitError, deadline = Infinity, limits } = this;
    if (hostLimitError) return new LatherError('limit', hostLimitError.message, hostLimitError.hint, { line });
    if (this.engine.isExhausted()) return outOfMemory(limits.scriptMegabytes, line);
    return performance.now() > deadline ? outOfTime(limits.scriptSeconds, line) : undefined;
  }

  private newRealm(source: string, { globals = {}, functions = {}, prelude }: ScriptEnvironment): Realm {
    const context = this.runtime.newContext();
    this.owned.push(context);
    const callHost = context.newFunction('callHost', (name, input) => {
      const answer = this.answer(getOwn(functions, context.getString(name)), context.getString(input));
      return this.fits(answer) ? context.newString(answer) : context.undefined;
    });
    const setUp = this.newText(context, JSON.stringify({ globals, functions: Object.keys(functions) }));
    const evaluate = (code: string): QuickJSHandle =>
      context.unwrapResult(context.evalCode(code, 'api', { type: 'global' }));
    const build = evaluate(bridgeSource);
    const bridge = context.unwrapResult(context.callFunction(build, context.undefined, callHost, setUp));
    this.owned.push(callHost, setUp, build, bridge);
    const realm = { context, bridge, lines: source.trimEnd().split('\n') };
    this.perform(realm, 'prepare', evaluate(`(function (host) {${prelude ?? 'Object.assign(globalThis, host);'}\n})`));
    return realm;
  }

  private answer(hostFunction: HostFunction | undefined, input: string): string {
    try {
      const boxes: { value?: JsonValue }[] = JSON.parse(input);
      return JSON.stringify({ value: hostFunction?.(...boxes.map(({ value }) => value)) });
    } catch (error) {
      if (error instanceof LatherError && error.code === 'limit') this.hostLimitError ??= error;
      return JSON.stringify({ error: messageOf(error) });
    }
  }

  /** The library does not check its own allocations, and a text is in the engine twice while it is copied in. */
  private fits(text: string): boolean {
    const { scriptMegabytes } = this.limits;
    if (Buffer.byteLength(text) * 2 > scriptMegabytes * megabyte) this.hostLimitError ??= outOfMemory(scriptMegabytes);
    return !this.hostLimitError;
  }

  private newText(context: QuickJSContext, text: string): QuickJSHandle {
    if (!this.fits(text)) throw this.stop(this.hostLimitError);
    return context.newString(text);
  }

  private compile(realm: Realm, source: string): QuickJSHandle {
    const { context } = realm;
    if (!this.fits(source)) throw this.stop(this.hostLimitError);
    const compiled = (body: string, refuse: (error: LatherError) => LatherError): QuickJSHandle => {
      const result = context.evalCode(`(function () {${body}\n})`, scriptFile, { type: 'global' });
      if (result.error) throw refuse(this.failure(realm, thrownIn(context, result.error)));
      return result.value;
    };
    const body = compiled(source, (error) => error);
    // This finds async functions. With a letter escaped, `async` means the same in a name, a string or a comment, but is
    // no longer a keyword, so only a script that uses the keyword fails to compile.
    const escaped = source.replace(/(?<!\\)\basync\b/g, '\\u0061sync');
    if (escaped !== source) {
      const withoutAsync = compiled(escaped, (error) => {
        body.dispose();
        return error.code === 'limit' ? error : notSynchronous(error.place.line);
      });
      withoutAsync.dispose();
    }
    return body;
  }

  /** Runs one of the bridge's actions on the operand, and disposes of the operand. */
  private perform(realm: Realm, action: 'prepare' | 'run' | 'define' | 'call', operand: QuickJSHandle): ScriptValue {
    const { context, bridge } = realm;
    let outcome: { value?: JsonValue; thrown?: Thrown };
    try {
      const name = context.newString(action);
      const result = context.callFunction(bridge, context.undefined, name, operand);
      name.dispose();
      operand.dispose();
      outcome = result.error
        ? { thrown: thrownIn(context, result.error) }
        : JSON.parse(result.value.consume((text) => context.getString(text)));
    } catch (error) {
      throw this.stop(error);
    }
    if (outcome.thrown) throw this.failure(realm, outcome.thrown);
    // A script cannot outlive a limit by catching the error.
    const limit = this.limitReached();
    if (limit) throw this.stop(limit);
    if (this.runtime.hasPendingJob()) throw notSynchronous();
    return outcome.value;
  }

  private failure({ lines }: Realm, thrown: Thrown): LatherError {
    const found = lineIn(thrown.stack);
    const line = found && Math.min(found, lines.length);
    const engineMessage = thrown.name === 'InternalError' || thrown.name === 'SyntaxError' ? thrown.message : '';
    const limit = this.limitReached(line && engineMessage === 'interrupted' ? interruptedLine(line, lines) : line);
    if (limit) return this.stop(limit);
    if (/^(out of memory|string too long)/.test(engineMessage))
      return this.stop(outOfMemory(this.limits.scriptMegabytes, line));
    if (engineMessage === 'stack overflow') return this.stop(outOfStack(line));
    return new ScriptError(thrown, line);
  }
}

/** Reads an error that the bridge could not catch, and releases it. */
function thrownIn(context: QuickJSContext, error: QuickJSHandle): Thrown {
  const text = (key: string): string =>
    context
      .getProp(error, key)
      .consume((value) => (context.typeof(value) === 'string' ? context.getString(value) : ''));
  const thrown = { name: text('name'), message: text('message'), stack: text('stack') };
  error.dispose();
  return thrown;
}
