import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { LatherError, toErrorData } from '#shared/errors';
import { javaOptions, type Classes } from './classes';
import type { Runtime } from './find-runtime';
import { encode, fromJvmSchema, type Done, type Fields, type Value } from './wire';

/** The Lather side of one job. */
export interface JobHost {
  answer(question: string, given: readonly unknown[]): Value | Promise<Value>;
  log(line: string): void;
}

interface Pending extends JobHost {
  resolve(done: Done): void;
  reject(error: unknown): void;
}

/** Groovy before version 4 reaches into these, which Java has closed since version 16. */
const openedPackages = [
  'lang',
  'lang.invoke',
  'lang.reflect',
  'util',
  'util.regex',
  'util.concurrent',
  'util.stream',
  'io',
  'net',
  'text',
  'time',
  'math',
];

/** One running JVM. It ends by itself when its input closes, so it does not outlive a Lather that is killed. */
export class Jvm {
  /** Why it has ended. */
  ending: LatherError | undefined;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly marker = randomUUID();
  private readonly pending = new Map<number | null, Pending>();
  private jobs = 0;
  private lastPrinted = '';

  constructor({ java, groovyJars, classpath }: Runtime, { first, last }: Classes) {
    const opens = openedPackages.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`);
    const path = [first, ...groovyJars, ...classpath, last].join(delimiter);
    const options = [...javaOptions, ...opens, '-Djava.awt.headless=true', '-cp', path];
    // In a process group of its own, it survives Ctrl+C for the tear-down, and its children can be ended with it.
    const detached = process.platform !== 'win32';
    this.child = spawn(java, [...options, 'lather.Channel', this.marker], { detached, windowsHide: true });
    this.child.on('error', ({ message }) =>
      this.end(new LatherError('no-groovy', `Java cannot be started: ${message}.`, 'Check JAVA_HOME.')),
    );
    this.child.on('exit', (code, signal) => {
      const message =
        `Java ended with ${signal ?? `the code ${code}`} before the script did. ${this.lastPrinted}`.trim();
      this.end(
        new LatherError(
          'script',
          message,
          'Look for System.exit in the script. Use testRunner.fail or cancel instead.',
        ),
      );
    });
    // A write fails only if the JVM has ended, which the handler above reports.
    this.child.stdin.on('error', () => undefined);
    createInterface({ input: this.child.stdout }).on('line', (line) => this.receive(line));
    createInterface({ input: this.child.stderr }).on('line', (line) => this.printed(line));
  }

  perform(job: Fields, host: JobHost): Promise<Done> {
    return new Promise((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.jobs++;
      this.pending.set(this.jobs, { ...host, resolve, reject });
      this.child.stdin.write(encode({ ...job, id: this.jobs }));
    });
  }

  /** Ends the JVM and the processes that its scripts have started. Jobs that are under way fail with this error. */
  end(why: LatherError): void {
    if (this.ending) return;
    this.ending = why;
    const { pid, exitCode } = this.child;
    try {
      if (pid !== undefined && process.platform !== 'win32') process.kill(-pid, 'SIGKILL');
      else if (pid !== undefined && exitCode === null)
        spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    } catch {
      // The group is empty already.
    }
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
    for (const each of this.pending.values()) each.reject(why);
    this.pending.clear();
  }

  /** A thread that outlives its script is served by the script that runs now. */
  private hostOf(job: number | null): Pending | undefined {
    return this.pending.get(job) ?? [...this.pending.values()].at(-1);
  }

  private printed(line: string): void {
    if (line.trim() === '') return;
    this.lastPrinted = line.length > 2000 ? '' : line;
    this.hostOf(null)?.log(line);
  }

  private receive(line: string): void {
    const start = line.indexOf(this.marker);
    if (start !== 0) this.printed(start < 0 ? line : line.slice(0, start));
    if (start < 0) return;
    let message;
    try {
      message = fromJvmSchema.parse(JSON.parse(line.slice(start + this.marker.length)));
    } catch {
      // The parser's message would quote the line, which may hold secrets.
      const hint = 'Look for a process that a script starts with inheritIO, and read its output in the script instead.';
      this.end(new LatherError('script', "Something wrote into the middle of Groovy's answer to Lather.", hint));
      return;
    }
    if (message.type === 'log') this.hostOf(message.job)?.log(message.text);
    else if (message.type === 'ask')
      void this.reply(message.id, this.hostOf(message.job), message.name, message.arguments);
    else {
      this.pending.get(message.job)?.resolve(message);
      this.pending.delete(message.job);
    }
  }

  private async reply(id: number, host: JobHost | undefined, question: string, given: unknown[]): Promise<void> {
    let answer: Buffer;
    try {
      if (!host) throw new LatherError('script', 'The script that started this thread has ended.', '');
      answer = encode({ id, value: await host.answer(question, given) });
    } catch (error) {
      const { message, hint } = toErrorData(error);
      answer = encode({ id, error: `${message} ${hint}`.trim() });
    }
    if (!this.ending) this.child.stdin.write(answer);
  }
}
