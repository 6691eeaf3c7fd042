import { fromErrorData, LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { JsonValue } from '#shared/values';
import type { Settings } from '#shared/workspace/scope';
import { mimeParametersOf, parametersOf } from '../../codegen/message-shape';
import { encodingOf, limitsOf, registryOf, type Level } from '../../settings/levels';
import { packagingOf } from '../../settings/packaging';
import { sendCall, type Exchange } from '../../exchange/pipeline';
import { faultJson } from '../../exchange/read-body';
import { encodeBody, encodeHeaders } from '../../soap/message/encode-message';
import { writeEnvelope } from '../../soap/message/envelope';
import type { Value } from '../../soap/message/value';
import { usableMessages } from '../../soap/wsdl/find-operation';
import type { Binding, Operation } from '../../soap/wsdl/model';
import { fieldsOf } from '../../soap/xsd/fields';
import type { DeclaredFaults, FaultData, PortDescription, ServiceDescription, SoapResponse } from './api';
import { declaredFaultIn, SoapFault } from './fault';
import { keepHeaders, sessionBlocks } from './kept-headers';
import { readCallOptions, readClientOptions, scopeOf, type ClientSettings } from './options';
import { Parameters } from './parameters';
import { addBoundParts, exactOptionsOf, objectOf, resultOf } from './results';
import { loadService, type Service } from './service';
import { SoapSession } from './session';
import { exactHeaders, exactMessage } from '../../soap/message/exact-message';
import { Guesses } from '../../soap/message/guesses';

/** What generated clients extend. Its state is in `#` fields, which an operation's name cannot clash with. */
export class SoapClient {
  readonly session: SoapSession;
  readonly #service: ServiceDescription;
  readonly #port: PortDescription;
  readonly #options: ClientSettings;
  readonly #responses = new WeakMap<object, SoapResponse>();

  constructor(service: ServiceDescription, port: PortDescription, options?: unknown) {
    this.#service = service;
    this.#port = port;
    this.#options = readClientOptions(options);
    this.session = this.#options.session ?? new SoapSession();
  }

  responseOf(result: object): SoapResponse {
    const response = this.#responses.get(result);
    if (response) return response;
    throw new LatherError('usage', 'This is not a result of this client.', 'Pass the very object that a call gave.');
  }

  protected async $call(id: string, given?: unknown, options?: unknown, faults: DeclaredFaults = []): Promise<unknown> {
    const service = await loadService(this.#service);
    const binding = service.bindings.get(this.#port.binding);
    const operation = binding?.operations.find((each) => each.id === id);
    if (!binding || !operation) {
      const message = `The binding ${this.#port.binding} has no operation named "${id}".`;
      throw new LatherError('not-found', message, 'Generate the client again.');
    }
    const { exchange, limits, guesses } = await this.#send(service, binding, operation, given, options);
    const { message, attachments = [] } = exchange.body ?? {};
    const read = (value: Value): JsonValue => resultOf(value, attachments, limits);
    const headers = objectOf(message && read(message.headers));
    const exactOptions = exactOptionsOf(attachments, limits);
    const response: SoapResponse = {
      ...describeResponse(exchange, guesses),
      headers,
      exact: () => (message ? exactMessage(message, exactOptions) : { values: {}, headers: {} }),
    };
    // Programs print and compare responses as plain data.
    Object.defineProperty(response, 'exact', { enumerable: false });
    const { output, faults: layouts } = operation.messages();

    const fault = faultJson(message, limits);
    if (message && fault) {
      const declared = declaredFaultIn(message, layouts);
      const Declared = faults.find(([name]) => name === declared?.name)?.[1];
      if (!declared || !Declared) throw new SoapFault({ ...fault, response });
      // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the class was generated from this same fault
      throw new Declared({ ...fault, detail: read(declared.detail), response } as FaultData<never>);
    }
    throwIfUnusable(exchange, operation);
    const received = {
      plain: headers,
      exact: () => (message ? exactHeaders(message, { ...exactOptions, omitsSoapAttributes: true }) : {}),
    };
    keepHeaders(SoapSession.stateOf(this.session), service, received, output, this.#options.keep);
    // An operation with no output is one-way, unless the service has no WSDL to describe its response.
    if (!output && !this.#service.router) return undefined;
    const result = objectOf(message && read(message.values));
    addBoundParts(result, output ? mimeParametersOf(output) : [], response.attachments);
    this.#responses.set(result, response);
    return result;
  }

  async #send(
    service: Service,
    binding: Binding,
    operation: Operation,
    given: unknown,
    options: unknown,
  ): Promise<{ exchange: Exchange; limits: Limits; guesses: Guesses }> {
    const { headers, attachments = [], timeout, signal } = readCallOptions(options);
    const endpoint = this.#options.endpoint ?? this.#port.endpoint;
    if (!endpoint) throw new LatherError('usage', 'This port has no address.', 'Give the client an endpoint.');
    const levels: Level[] = [
      { layer: 'workspace', name: 'policy', scope: { settings: policySettings(binding) } },
      service.level,
      { layer: 'folder', name: 'client', scope: scopeOf(this.#options) },
      { layer: 'request', name: 'call', scope: { settings: { timeout } } },
    ];
    const registry = registryOf(levels, service.definition.schemas, operation.name);
    await registry.loadSandbox();

    const { input } = usableMessages(operation);
    const session = SoapSession.stateOf(this.session);
    const guesses = new Guesses();
    const packaging = packagingOf(levels);
    const parameters = new Parameters(packaging);
    const encoding = {
      version: operation.soapVersion,
      registry,
      encoding: encodingOf(levels),
      onWarning: guesses.add,
      parts: parameters,
    };
    for (const attachment of attachments) parameters.attach(attachment, packaging === 'plain');
    const callHeaders = parameters.read(headers, 'The headers');
    const headerBlocks = [
      ...sessionBlocks(session, service, input, callHeaders, parameters, encoding),
      ...encodeHeaders(input, callHeaders, encoding),
    ];
    const values = parameters.read(given, 'The parameters', mimeParametersOf(input));
    const envelope = writeEnvelope(operation.soapVersion, headerBlocks, encodeBody(input, values, encoding));
    const call = { endpoint, envelope, operation, registry, levels, parts: parameters.parts, cookies: session.cookies };
    const exchange = await sendCall({ ...call, reportLosses: true }, { signal });
    if (exchange.error) throw fromErrorData(exchange.error);
    return { exchange, limits: limitsOf(levels), guesses };
  }
}

/** The parts of the WSDL's policy that need no credentials, which are applied automatically. */
function policySettings(binding: Binding): Settings {
  const { addressing, mtom } = binding.policy?.() ?? {};
  return { addressing: addressing && { version: addressing }, mtom: mtom === 'required' };
}

function describeResponse(
  { http: { response }, body }: Exchange,
  guesses: Guesses,
): Omit<SoapResponse, 'headers' | 'exact'> {
  return {
    status: response?.status ?? 0,
    httpHeaders: response?.headers ?? [],
    attachments: (body?.attachments ?? []).map(({ contentId, contentType, bytes }) => ({
      contentId,
      contentType,
      bytes,
    })),
    findings: [...guesses.findings, ...(body?.findings ?? [])],
  };
}

/**
 * Throws on a broken response.
 * The window shows what it can read of one, but a program must not get that as a result.
 */
function throwIfUnusable({ http: { response }, body }: Exchange, operation: Operation): void {
  const status = response?.status ?? 0;
  const hint = 'Send the same call from the workbench, or with lather call, to see the whole answer.';
  // A prefix that is not declared loses no value.
  const error = body?.findings.find(({ severity, rule }) => severity === 'error' && rule !== 'undeclared-prefix');
  if (error) throw new LatherError('no-soap-answer', `The answer is not usable. ${error.message}`, hint);
  if (status >= 400) throw new LatherError('http-status', `The server answered ${status}, with no fault.`, hint);
  const { output } = operation.messages();
  const isBodyEmpty = !body?.message?.envelope.body?.children.length;
  if (output && isBodyEmpty && fieldsOf(parametersOf(output)).list.length > 0)
    throw new LatherError('no-soap-answer', `The server answered ${status}, with no result.`, hint);
}
