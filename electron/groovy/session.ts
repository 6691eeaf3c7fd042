import { lazy } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { Workspace } from '../workspace/workspace';
import { groovyOptionsOf, type GroovyOptions } from './consent';
import { GroovyEngine, timed } from './engine';
import { Exchanges } from './exchanges';
import type { JobHost } from './jvm';
import { Project } from './project';
import type { RequestChanges } from './requests';
import type { Fields } from './wire';

export interface SessionOptions {
  dataHome: string;
  /** The command line's, which go over what the user has set for the workspace. */
  flags?: Omit<GroovyOptions, 'dataHome'>;
  /** The parts of every request that the command line has set, and that scripts therefore do not change. */
  fixed?: readonly string[];
}

/** What a load script may still ask when it is repeated for a new JVM. It must not set the properties back. */
const changingQuestions = /^(set|remove|attach|detach|change|run|goTo|stop|start)/;

/** All that the scripts of one run, one send or one workspace's mocks share. */
export class GroovySession {
  readonly engine: GroovyEngine;
  readonly fixed: readonly string[];
  readonly project = lazy(() => Project.read(this.workspace));
  readonly exchanges = new Exchanges();
  /** What scripts have changed in requests, by the step's id. */
  readonly requests = new Map<string, RequestChanges>();
  /** The steps and folders that scripts have switched off or on, by id. */
  readonly disabled = new Map<string, boolean>();
  /** The cases that scripts have told to stop at a failure, or to go on, by id. */
  readonly stopsOnFailure = new Map<string, boolean>();
  /** Properties that scripts have added, by the holder's key and the name in lower case. */
  readonly added = new Map<string, Map<string, { name: string; variable: string }>>();
  /** What scripts last gave each variable. Null is no value, and undefined is a property that was removed. */
  readonly written = new Map<string, string | null | undefined>();
  /** Values that scripts gave to properties with names such as "password". */
  readonly secrets = new Set<string>();
  /** What each Groovy step last returned, by key. */
  readonly results = new Map<string, string | undefined>();
  /** The cases that have listeners, by key. */
  readonly listened = new Set<string>();
  /** The variables in the envelopes that scripts have read. */
  readonly envelopesRead = new Set<string>();
  /** The starts of the inline scripts that servers or a mock's clients have sent. */
  private readonly foreignScripts = new Set<string>();
  private readonly loads: { job: Fields; host: JobHost; limits: Limits }[] = [];

  constructor(
    readonly workspace: Workspace,
    { dataHome, flags, fixed = [] }: SessionOptions,
  ) {
    this.fixed = fixed;
    this.engine = new GroovyEngine(() => groovyOptionsOf(dataHome, workspace.root, flags));
    this.engine.restore = async (jvm) => {
      for (const { job, host, limits } of this.loads) {
        const answer: JobHost['answer'] = (name, given) =>
          changingQuestions.test(name) ? undefined : host.answer(name, given);
        const { failure } = await timed(jvm, job, { answer, log: () => undefined }, limits.groovySeconds ?? Infinity);
        if (failure)
          throw new LatherError(
            'script',
            `The load script failed when Groovy was started again: ${failure.message}`,
            '',
          );
      }
    };
  }

  /** A load script adds methods and listeners, which a tear-down needs even after a cancel has ended the JVM. */
  keepLoadScript(job: Fields, host: JobHost, limits: Limits): void {
    this.loads.push({ job, host, limits });
  }

  /** A script may copy a message's text into a property, which is expanded later. That must not run the sender's code. */
  noteMessage(text: string): void {
    if (!text.includes('$') && !text.includes('&#')) return;
    const decoded = text.includes('&#')
      ? text.replace(/&#(x?)([\da-f]{1,6});/gi, (_whole, hex, digits: string) =>
          String.fromCharCode(parseInt(digits, hex ? 16 : 10)),
        )
      : text;
    for (const [, start = ''] of decoded
      .replace(/<!\[CDATA\[|\]\]>|<!--.*?-->/gs, '')
      .matchAll(/\$\{(=[^}&<$\r\n]{0,40})/g))
      this.foreignScripts.add(start);
  }

  isForeign(expansion: string): boolean {
    return [...this.foreignScripts].some((start) => expansion.startsWith(start));
  }

  /** Every row of a table may bring its own, so only the latest are masked. */
  recentSecrets(): string[] {
    return [...this.secrets].slice(-200);
  }

  /** Starts a collection clean, as the run does. */
  forgetValues(): void {
    for (const each of [this.requests, this.disabled, this.stopsOnFailure, this.added, this.written, this.results])
      each.clear();
  }

  close(): void {
    this.engine.close();
  }
}
