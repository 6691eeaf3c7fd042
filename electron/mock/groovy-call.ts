import { remember } from '#shared/collections';
import { fromErrorData } from '#shared/errors';
import type { MockResponse } from '#shared/workspace/mock';
import { textOf } from '../groovy/answers';
import { describePart } from '../groovy/exchanges';
import { expandProperties } from '../groovy/expansions';
import { withLateValues } from '../groovy/late-values';
import { runLoadScripts } from '../groovy/load-scripts';
import { referenceTo } from '../groovy/project';
import type { GroovySession } from '../groovy/session';
import { Stage, type Setting } from '../groovy/stage';
import type { Fields } from '../groovy/wire';
import { Masker } from '../secrets/masker';
import type { Variables } from '../settings/expand';
import type { MockGroovy } from './model';
import { actionOf } from './request';
import type { ResponseContext } from './request-variables';

let calls = 0;
const loads = new WeakMap<GroovySession, Map<string | undefined, Promise<void>>>();

/** The Groovy scripts and the late values of one call to a mock. */
export class GroovyCall {
  /** What the scripts have asked for in place of the response's own. */
  private readonly changes = new Map<string, string>();
  private readonly stage: Stage;
  private readonly call: Fields;

  constructor(
    private readonly context: ResponseContext,
    { session, setVariable, isLoaded }: MockGroovy,
    { project, step }: Pick<Setting, 'project' | 'step'>,
  ) {
    const { request, variables } = context;
    const { headers, unpacked } = request.received;
    calls++;
    this.call = {
      number: calls,
      mock: referenceTo(step),
      operation: request.name,
      action: actionOf(request.received),
      request: unpacked.text,
      headers,
      attachments: unpacked.attachments.map(describePart),
    };
    session.noteMessage(unpacked.text + headers.join());
    const setting: Setting = {
      session,
      project,
      step,
      place: { call: this.call },
      limits: request.mock.limits,
      request: unpacked.text,
      variables: () => this.variables(session),
      setVariable: (name, value) => {
        variables.set(name, { value });
        setVariable?.(name, value);
      },
      answers: { changeAnswer: (_stage, name, value) => void this.changes.set(textOf(name), textOf(value)) },
      beforeScripts: async () => {
        if (isLoaded) return;
        // The user may withdraw consent while the JVM is running.
        await session.engine.requireConsent();
        const own = remember(loads, session, () => new Map<string | undefined, Promise<void>>());
        await remember(own, step.parent?.key, () => runLoadScripts(setting)).catch((error: unknown) => {
          own.delete(step.parent?.key);
          throw error;
        });
      },
    };
    this.stage = new Stage(setting);
  }

  static async of(context: ResponseContext, groovy: MockGroovy): Promise<GroovyCall> {
    const project = await groovy.session.project();
    const { file } = context.request.mock;
    return new GroovyCall(context, groovy, { project, step: project.mock(groovy.id, file.name, file.soapui) });
  }

  /** What scripts have set lasts from call to call. A secret is withheld here too. */
  private variables(session: GroovySession): Variables {
    const { variables, request } = this.context;
    const all = new Map(request.mock.variables);
    for (const [name, value] of session.written) if (!all.get(name)?.secret) all.set(name, { value: value ?? '' });
    for (const [name, variable] of variables) all.set(name, variable);
    return all;
  }

  private async run(script: string, use: 'dispatch' | 'response', more: Fields = {}): Promise<string | undefined> {
    const { stage } = this;
    const masker = (): Masker => new Masker([...stage.session.secrets]);
    try {
      const { error, value } = await stage.run(script, use, { call: { ...this.call, ...more } });
      if (error?.line)
        this.context.onScriptFailure?.(error.line, use === 'response' ? textOf(more.response) : undefined);
      if (error) throw fromErrorData(error);
      return value;
    } finally {
      this.context.log.push(...stage.log.splice(0).map((line) => masker().text(line)));
    }
  }

  /** The names that the dispatch script has chosen, the best first. */
  async dispatch(script: string): Promise<string[]> {
    const name = await this.run(script, 'dispatch');
    return [name, this.changes.get('default')].filter((each) => each !== undefined);
  }

  /** Makes the values that this part of the mock needs available to it. */
  async provideFor(used: unknown): Promise<void> {
    const { variables, request } = this.context;
    for (const [name, variable] of await withLateValues(this.stage, used, this.variables(this.stage.session)))
      if (variable !== request.mock.variables.get(name)) variables.set(name, variable);
  }

  /** The response as its script has changed it. */
  async respond(response: MockResponse): Promise<MockResponse> {
    const { changes, stage } = this;
    const { language, script, name, envelope } = response;
    if (language === 'groovy' && script?.trim())
      await this.run(script, 'response', { response: name, content: envelope });
    const content = changes.get('content');
    const changed = {
      ...response,
      envelope: content === undefined ? envelope : await expandProperties(stage, content),
      status: changes.has('status') ? Number(changes.get('status')) : response.status,
      delay: changes.has('delay') ? Number(changes.get('delay')) / 1000 : response.delay,
    };
    await this.provideFor({ ...changed, script: undefined });
    return changes.size > 0 ? changed : response;
  }
}
