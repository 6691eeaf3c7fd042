import { getOwn } from '#shared/collections';
import { fromErrorData, LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { placeholdersIn } from '#shared/templates';
import { shorten } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Call, GroovyAccess, GroovyOutcome } from '../exchange/call';
import { Masker } from '../secrets/masker';
import { secretsIn } from '../secrets/variables';
import { expand, type TextKind, type Variables } from '../settings/expand';
import { commonAnswers, type Answers } from './answers';
import { noteCredentials } from './credentials';
import { responseText, type Received } from './exchanges';
import { expandProperties } from './expansions';
import { errorOf, withoutSecretValues } from './failures';
import type { JobHost } from './jvm';
import { usedBesideMessage, withLateValues } from './late-values';
import { referenceTo, type Item, type Project } from './project';
import { withParameters } from './request-parts';
import { latestChanges, withChanges } from './requests';
import type { GroovySession } from './session';
import type { Done, Fields } from './wire';

/** What the host of a script provides: a run, a single send or a mock. */
export interface Setting {
  session: GroovySession;
  project: Project;
  /** The step or the mock that the script belongs to. */
  step: Item;
  /** The step as it is run, which may not be saved yet. */
  file?: RequestFile;
  /** Tells the JVM which run of a case, or which call to a mock, this is. */
  place: Fields;
  limits: Limits;
  signal?: AbortSignal;
  variables(): Variables;
  setVariable(name: string, value: string): void;
  exchangeOf?(step: Item): Received | undefined;
  /** In a mock: the client's message. */
  request?: string;
  /** The questions that only this host can answer. */
  answers?: Answers;
  /** It is awaited before the first script. */
  beforeScripts?(): Promise<void>;
}

export type ScriptUse = 'step' | 'phase' | 'check' | 'inline' | 'dispatch' | 'response';

const mostLogLines = 1000;
const deepestExpansion = 40;
const effects = /^(set|remove|attach|detach|run|goTo|stop|start)/;

/** Runs the scripts of one step, and answers their questions. */
export class Stage implements GroovyAccess {
  readonly session: GroovySession;
  readonly project: Project;
  readonly step: Item;
  readonly file?: RequestFile;
  readonly request?: string;
  /** What has been logged and not yet taken. */
  readonly log: string[] = [];
  /** The names of the variables that scripts have set. */
  readonly changed = new Set<string>();
  /** While its checks run: the step's own exchange. */
  received: Received | undefined;
  private depth = 0;
  private effectCount = 0;

  constructor(private readonly setting: Setting) {
    this.session = setting.session;
    this.project = setting.project;
    this.step = setting.step;
    this.file = setting.file;
    this.request = setting.request;
  }

  variables(): Variables {
    return this.setting.variables();
  }

  setVariable(name: string, value: string): void {
    this.changed.add(name);
    this.setting.setVariable(name, value);
  }

  /** The variables that scripts have set, with the values that they have now. */
  valuesSet(): Map<string, string> {
    const variables = this.changed.size > 0 ? this.variables() : undefined;
    return new Map([...this.changed].map((name) => [name, variables?.get(name)?.value ?? '']));
  }

  exchangeOf(item: Item): Received | undefined {
    return (item === this.step ? this.received : undefined) ?? this.setting.exchangeOf?.(item);
  }

  private readonly host: JobHost = {
    log: (line) => {
      if (this.log.length < mostLogLines) this.log.push(line);
      else this.log[mostLogLines] = `The log is cut short after ${mostLogLines} lines.`;
    },
    answer: async (question, given) => {
      const answer = getOwn(this.setting.answers ?? {}, question) ?? getOwn(commonAnswers, question);
      if (!answer)
        throw new LatherError(
          'script',
          `A script can do that (${question}) only in a run.`,
          'Run the step or its folder.',
        );
      if (effects.test(question)) this.effectCount++;
      return (await answer(this, ...given)) ?? undefined;
    },
  };

  /** A message is masked before it is shortened, or a part of a secret could be left in it. */
  private masked(text: string): string {
    return new Masker(this.secrets()).text(text);
  }

  private secrets(): string[] {
    return [...secretsIn(this.variables()), ...this.session.recentSecrets()];
  }

  private jobOf(job: Fields): Fields {
    return { ...this.setting.place, ...job, step: referenceTo(this.step) };
  }

  async perform(job: Fields): Promise<Done> {
    await this.setting.beforeScripts?.();
    return this.session.engine.perform(this.jobOf(job), this.host, this.setting);
  }

  /** A JVM that has not started has no variables, so none is started to ask. */
  async askJvm(action: 'variable', name: string): Promise<string | undefined> {
    return this.session.engine.isRunning ? ((await this.perform({ action, name })).value ?? undefined) : undefined;
  }

  async run(source: string, use: ScriptUse, more: Fields = {}): Promise<GroovyOutcome> {
    const effectsBefore = this.effectCount;
    const job = { action: 'run', source, use, ...more };
    const { failure, value, hasAsserted, mayFail = false, endsInComparison = false } = await this.perform(job);
    if (failure || this.log.length > 0) await noteCredentials(this);
    if (use === 'step') this.session.results.set(this.step.key, value ?? undefined);
    if (!failure && use === 'phase' && this.file?.soapui?.role === 'load')
      this.session.keepLoadScript(this.jobOf(job), this.host, this.setting.limits);
    return {
      value: value ?? undefined,
      error: failure && errorOf({ ...failure, message: this.masked(withoutSecretValues(failure, this.secrets())) }),
      isAssertion: failure?.kind === 'assertion',
      hasAsserted,
      mayFail,
      endsInComparison,
      hasEffect: this.effectCount > effectsBefore,
    };
  }

  /** The text of `${=source}`. */
  async evaluate(source: string): Promise<string> {
    const { value = '', error } = await this.run(source, 'inline');
    if (error)
      throw fromErrorData({
        code: error.code,
        hint: error.hint,
        message: `\${=${shorten(this.masked(source), 200)}} failed. ${error.message}`,
      });
    return value;
  }

  /** Works out one expansion, within those that are under way. */
  async deeper(text: string, work: () => Promise<string>): Promise<string> {
    if (this.depth >= deepestExpansion)
      throw new LatherError(
        'limit',
        `\${${shorten(this.masked(text))}} is defined in terms of itself, or nested too deeply.`,
        'Break the circle.',
      );
    if (text.startsWith('=') && this.session.isForeign(text))
      throw new LatherError(
        'script',
        `\${${shorten(this.masked(text))}} came in a message, so it is not run.`,
        'Do not expand what the other side sends.',
      );
    this.depth++;
    try {
      return await work();
    } finally {
      this.depth--;
    }
  }

  /** Fills in Lather's `{{variables}}`. */
  async fill(text: string, variables = this.variables(), place: TextKind = 'text'): Promise<string> {
    return text.includes('{{') ? expand(text, await withLateValues(this, text, variables), place) : text;
  }

  /** For `context.expand`. A script may hand it an envelope that it has read from a step, with that step's variables in it. */
  async expandText(text: string): Promise<string> {
    const { envelopesRead } = this.session;
    const isEnvelope = text.includes('{{') && placeholdersIn(text).every(({ name }) => envelopesRead.has(name));
    return expandProperties(this, isEnvelope ? await this.fill(text, undefined, 'xml') : text);
  }

  /** The call as scripts have changed it, with the values of its inline scripts. */
  async prepare(given: Call): Promise<Call> {
    const changes = latestChanges(this, given);
    const call = withParameters(this, given);
    const changed = changes ? await withChanges(call, changes, (text) => expandProperties(this, text)) : call;
    const { envelope, endpoint, action, attachments, plain, levels } = changed;
    const isSent = ['request', 'httprequest', 'mockresponse'].includes(this.step.type ?? '');
    const used = isSent
      ? [{ envelope }, plain?.body, endpoint, action, attachments, levels.map(({ scope }) => usedBesideMessage(scope))]
      : this.step.type !== 'groovy' && this.file;
    const variables = await withLateValues(this, used, this.withValuesSet(changed.variables));
    return { ...changed, variables: this.withValuesSet(variables), groovy: this };
  }

  private withValuesSet(variables: Variables = new Map()): Variables {
    const missing = [...this.valuesSet()].filter(([name]) => !variables.get(name)?.next);
    if (missing.length === 0) return variables;
    return new Map([
      ...variables,
      ...missing.map(([name, value]) => [name, { value, secret: variables.get(name)?.secret }] as const),
    ]);
  }

  variablesFor(check: unknown, variables: Variables | undefined, received: Received): Promise<Variables> {
    this.receive(received);
    return withLateValues(this, check, this.withValuesSet(variables));
  }

  async check(script: string, received: Received): Promise<GroovyOutcome & { log: string[] }> {
    this.receive(received);
    const { exchanges } = this.session;
    const start = this.log.length;
    const outcome = await this.run(script, 'check', {
      exchange: exchanges.describe(exchanges.keep(received, this.step)),
    });
    return { ...outcome, log: this.log.splice(start) };
  }

  receive(received: Received): void {
    if (this.received?.http !== received.http) this.session.noteMessage(responseText(received) ?? '');
    this.received = received;
  }
}
