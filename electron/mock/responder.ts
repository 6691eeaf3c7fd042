import { lazy, remember } from '#shared/collections';
import { toErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { plural } from '#shared/text';
import type { MockOperation, MockResponse } from '#shared/workspace/mock';
import { undeclaredMandatoryBlocks } from '../soap/message/processing-model';
import type { evaluateXPath } from '../soap/xml/xpath';
import { withAddressing } from './addressing';
import { dispatch } from './dispatch';
import { hasWsdl, type Mock, type MockReply } from './model';
import { needsXPath } from './needs-xpath';
import { notUnderstood, refusal } from './replies';
import { actionOf, MockRequest, type Received } from './request';
import { RequestVariables, type ResponseContext } from './request-variables';
import { routesOf, type MockRoute } from './routes';
import { ScriptState } from './script-state';
import { writeResponse } from './write-response';

/** A response with no text is generated from the contract. */
const generated: MockResponse = { name: '' };

/** Answers the requests that have been routed to one mock. */
export class Responder {
  readonly routes = lazy(() => routesOf(this.mock));
  private readonly state = new ScriptState();
  private readonly turns = new Map<MockOperation, number>();
  /** Caches the replies that are the same every time. Without a WSDL none is, because the request shapes them. */
  private readonly cachedReplies = new Map<MockRoute, Map<MockResponse, MockReply | 'varies'>>();
  /** The XPath library takes longer to load than all the rest, so only a mock that needs it loads it. */
  private readonly usesXPath: boolean;
  private evaluate: typeof evaluateXPath | undefined;

  constructor(readonly mock: Mock) {
    this.usesXPath = needsXPath(mock);
  }

  /** Never rejects: a mock that cannot answer says why in a fault. */
  async answer(route: MockRoute, received: Received): Promise<MockReply> {
    const { mock } = this;
    const request = new MockRequest(received, mock, route.name, route.operation);
    const log: string[] = [];
    const warnings: Finding[] = [];
    let reply: MockReply;
    let failedScript: MockReply['failedScript'];
    const onScriptFailure = (line: number, response: string | undefined): void => {
      const { configured } = route;
      failedScript = configured && { operation: configured.operation, binding: configured.binding, response, line };
    };
    try {
      if (this.usesXPath) this.evaluate ??= (await import('../soap/xml/xpath')).evaluateXPath;
      const variables = new RequestVariables(request, this.evaluate);
      const { mustUnderstand, requireAction, validate } = mock.file;
      const checksRequests = mustUnderstand || requireAction || validate;
      const refused = checksRequests ? await this.refusalFor(request, warnings) : undefined;
      reply = refused ?? (await this.respond(route, { request, variables, state: this.state, log, onScriptFailure }));
    } catch (failure) {
      const { message, hint, line } = toErrorData(failure);
      const problem = `The mock cannot answer${line ? ` (line ${line})` : ''}. ${message} ${hint}`.trim();
      reply = { ...refusal(received.envelope.version, 'receiver', problem, mock), failedScript };
    }
    if (log.length > 0 || mock.file.delay) reply = { ...reply, log, delay: reply.delay ?? mock.file.delay };
    if (warnings.length > 0) reply = { ...reply, findings: warnings };
    return withAddressing(reply, request);
  }

  /** What validation finds in a request that it does not refuse is added to `warnings`. */
  private async refusalFor(
    { received, operation, mock }: MockRequest,
    warnings: Finding[],
  ): Promise<MockReply | undefined> {
    const { version, source } = received.envelope;
    const unknown = mock.file.mustUnderstand ? undeclaredMandatoryBlocks(received.envelope, operation) : [];
    if (unknown.length > 0) return notUnderstood(version, unknown);
    if (mock.file.requireAction && operation?.action) {
      const action = actionOf(received);
      const problem = `The action of ${operation.name} is "${operation.action}", but the request's is "${action}".`;
      if (action !== operation.action) return refusal(version, 'sender', problem, mock);
    }
    if (!mock.file.validate) return undefined;
    const { validateMessage } = await import('../soap/validation/validate-message');
    const { problems } = await validateMessage(source.text, {
      registry: mock.registry,
      operations: operation && [operation],
      direction: 'request',
      nestingLevels: mock.limits.nestingLevels,
    });
    const [first, ...others] = problems.filter(({ severity }) => severity === 'error');
    if (!first) {
      warnings.push(...problems.slice(0, 100));
      return undefined;
    }
    const more = others.length > 0 ? ` It has ${plural(others.length, 'more problem')}.` : '';
    const problem = `The request is not valid, on line ${first.line}: ${first.message}${more}`;
    return { ...refusal(version, 'sender', problem, mock), findings: problems.slice(0, 100) };
  }

  private async respond(route: MockRoute, given: ResponseContext): Promise<MockReply> {
    const groovy = this.mock.groovy && (await (await import('./groovy-call')).GroovyCall.of(given, this.mock.groovy));
    const call = groovy ? { ...given, groovy } : given;
    const { configured, operation } = route;
    const turn = (configured && this.turns.get(configured)) ?? 0;
    if (configured) this.turns.set(configured, turn + 1);
    await groovy?.provideFor([configured?.xpath, configured?.matches]);
    const choice = configured && (await dispatch(configured, turn, call));
    const { response: chosen = generated, literal = false } = choice ?? {};
    if (chosen.script?.trim() && chosen.language !== 'groovy') {
      const { runMockScript } = await import('./script');
      await runMockScript(chosen.script, call);
    }
    const response = groovy && !literal ? await groovy.respond(chosen) : chosen;

    const cache = remember(this.cachedReplies, route, () => new Map<MockResponse, MockReply | 'varies'>());
    const known = cache.get(response);
    if (known && known !== 'varies') return known;
    const { version, body } = call.request.received.envelope;
    const reply = await writeResponse(response, {
      mock: this.mock,
      operation,
      version,
      method: body?.children[0],
      offered: configured?.binding ? [] : route.offered,
      variables: literal ? undefined : call.variables,
    });
    if (!known && !literal && response === chosen) {
      const isFixed = hasWsdl(this.mock) && !JSON.stringify(response).includes('{{');
      cache.set(response, isFixed ? reply : 'varies');
    }
    return reply;
  }
}
