import { LatherError } from '#shared/errors';
import { defaultLimits, raiseLimitHint, type Limits } from '#shared/limits';
import { plural } from '#shared/text';
import type { GroovyOptions } from './consent';
import { findRuntime } from './find-runtime';
import { Jvm, type JobHost } from './jvm';
import type { Done, Fields } from './wire';

export interface JobControl {
  limits: Partial<Limits>;
  signal?: AbortSignal;
}

const startSeconds = 120;
const longestTimeout = 2 ** 31 - 1;
/** The steps that a script runs have time limits of their own. */
const untimedQuestions = new Set(['runStep', 'runFolder']);
const silent: JobHost = { answer: () => undefined, log: () => undefined };

const cancelled = (): LatherError => new LatherError('cancelled', 'The script was cancelled.', '');

/** The JVM of one run. It starts with the first job, and again if a time limit or a cancel has ended it. */
export class GroovyEngine {
  version: string | undefined;
  /** Brings a JVM that replaces another back to where the load scripts left the first. */
  restore: ((jvm: Jvm) => Promise<void>) | undefined;
  private jvm: Jvm | undefined;
  private starting: Promise<Jvm> | undefined;
  /** A load script that is being repeated may need jobs of its own, which cannot wait for the start to end. */
  private isRestoring = false;
  private startsTook = 0;
  private startBegan = 0;
  private startCancellation = new AbortController();
  /** A Groovy that cannot start is not tried again for each script. */
  private unusable: LatherError | undefined;

  /** The options are asked for at each start, since the user may allow Groovy while a mock is running. */
  constructor(private readonly options: () => Promise<GroovyOptions>) {}

  /** The milliseconds that starts have taken so far. */
  get timeStarting(): number {
    return this.startsTook + (this.starting ? performance.now() - this.startBegan : 0);
  }

  get isRunning(): boolean {
    return this.jvm !== undefined && !this.jvm.ending;
  }

  async requireConsent(why = 'This needs Groovy, which has not been allowed.'): Promise<GroovyOptions> {
    const options = await this.options();
    if (options.allowed) return options;
    const hint =
      'Groovy runs with all your rights. If you trust these scripts, allow it in the window, or pass --allow-groovy.';
    throw new LatherError('unapproved-groovy', why, hint);
  }

  async perform(job: Fields, host: JobHost, { limits, signal }: JobControl): Promise<Done> {
    if (signal?.aborted) throw cancelled();
    const cancel = (): void => this.close();
    signal?.addEventListener('abort', cancel);
    try {
      const jvm = this.jvm && this.isRunning && (!this.starting || this.isRestoring) ? this.jvm : await this.started();
      return await timed(jvm, job, host, limits.groovySeconds ?? defaultLimits.groovySeconds);
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** It can be started again afterwards, as a tear-down needs after a cancel. */
  close(): void {
    this.startCancellation.abort();
    this.jvm?.end(cancelled());
  }

  private started(): Promise<Jvm> {
    this.starting ??= this.start().finally(() => {
      this.startsTook = this.timeStarting;
      this.starting = undefined;
    });
    return this.starting;
  }

  private async start(): Promise<Jvm> {
    this.startBegan = performance.now();
    this.startCancellation = new AbortController();
    const { signal } = this.startCancellation;
    const options = await this.requireConsent();
    const runtime = findRuntime(options);
    if (this.unusable) throw this.unusable;
    const { ownClasses } = await import('./classes');
    const classes = await ownClasses(runtime, options.dataHome, signal).catch((error: unknown) => {
      if (signal.aborted) throw cancelled();
      if (error instanceof LatherError) this.unusable = error;
      throw error;
    });
    if (signal.aborted) throw cancelled();
    const jvm = new Jvm(runtime, classes);
    this.jvm = jvm;
    this.version =
      (await timed(jvm, { action: 'start', system: options.system ?? {} }, silent, startSeconds)).value ?? undefined;
    this.isRestoring = true;
    await this.restore?.(jvm).finally(() => {
      this.isRestoring = false;
    });
    return jvm;
  }
}

export async function timed(jvm: Jvm, job: Fields, host: JobHost, seconds: number): Promise<Done> {
  const endJvm = (): void => {
    const message = `The Groovy script ran for more than ${plural(seconds, 'second')}, and was ended.`;
    jvm.end(new LatherError('limit', message, raiseLimitHint('groovySeconds')));
  };
  let left = Math.min(seconds * 1000, longestTimeout);
  let since = performance.now();
  let timer: NodeJS.Timeout | undefined = setTimeout(endJvm, left);
  let isOver = false;
  const answerUntimed: JobHost['answer'] = async (question, given) => {
    if (timer) left -= performance.now() - since;
    clearTimeout(timer);
    timer = undefined;
    try {
      return await host.answer(question, given);
    } finally {
      since = performance.now();
      if (!isOver) timer ??= setTimeout(endJvm, Math.max(left, 0));
    }
  };
  const answer: JobHost['answer'] = (question, given) =>
    untimedQuestions.has(question) ? answerUntimed(question, given) : host.answer(question, given);
  try {
    return await jvm.perform(job, { answer, log: (line) => host.log(line) });
  } finally {
    isOver = true;
    clearTimeout(timer);
  }
}
