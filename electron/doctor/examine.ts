import type { Diagnosis } from '#shared/contract/doctor';
import { LatherError, messageOf } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { headerValue, type HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import { diagnoseContract, diagnoseMessage } from './diagnose';
import { mapTypesFor } from './map-types';
import { toExaminedMessage, type ExaminedMessage } from './examined-message';
import { guessStack } from './stacks';
import type { MappingRegistry } from '../soap/mapping/registry';
import { validateMessage } from '../soap/validation/validate-message';
import type { Direction } from '../soap/wsdl/find-operation';
import type { Definition, Operation } from '../soap/wsdl/model';
import type { HttpExchange } from '../transport/options';
import type { Call } from '../exchange/call';
import { limitsOf } from '../settings/levels';
import { readBody, type Body } from '../exchange/read-body';
import { mask } from '../secrets/masker';

/** A message as it travelled, with chunks joined and compression undone. */
export interface WireMessage {
  direction?: Direction;
  status?: number;
  /** Absent where only the body is known. */
  headers?: HeaderList;
  /** For a MIME body that was saved with no HTTP head. */
  contentType?: string;
  body: Buffer;
  /** The findings from reading the file that held the message. */
  findings?: Finding[];
}

export interface Contract {
  operations?: readonly Operation[];
  registry: MappingRegistry;
  limits: Limits;
}

const maxExaminedElements = 20_000;
/** Validating reads a message again, and so is left out for a large one. */
const longestValidated = 2_000_000;

export interface ReadMessage {
  body: Body;
  /** Absent if it is not a SOAP message. */
  examined?: ExaminedMessage;
}

export function readWire(
  { direction, status, headers, contentType, body: bytes }: WireMessage,
  { operations, registry, limits }: Contract,
  { request, most = maxExaminedElements, read }: { request?: ExaminedMessage; most?: number; read?: Body } = {},
): ReadMessage {
  // Only its request says which operation a fault, or a response with a wrapper of any name, belongs to.
  const known = request?.message.operation;
  const options = { registry, operations: known ? [known] : operations, direction, limits };
  const body = read ?? readBody(bytes, contentType ?? headerValue(headers ?? [], 'Content-Type'), options);
  const { message, charset, findings: readFindings } = body;
  const http = headers && { status, headers };
  return {
    body,
    examined:
      message && toExaminedMessage({ message, direction, http, bytes, charset, registry, readFindings, request }, most),
  };
}

export function requireExaminedMessage({ body, examined }: ReadMessage, file?: string): ExaminedMessage {
  if (examined) return examined;
  throw new LatherError(
    'not-soap',
    `This is ${body.description}, not a SOAP message.`,
    'A SOAP message is XML whose root element is Envelope.',
    { file },
  );
}

async function diagnose(
  { body, examined }: ReadMessage,
  wire: WireMessage,
  { operations, registry, limits }: Contract,
): Promise<Diagnosis> {
  const { text } = body.document.source;
  const guess = examined?.direction === 'request' ? { stack: null, evidence: [] } : guessStack(text, wire.headers);
  if (!examined) return { ...guess, findings: [] };
  const { operation, envelope } = examined.message;
  const isEncrypted = text.includes('http://www.w3.org/2001/04/xmlenc#');
  const options = {
    registry,
    operations: operation ? [operation] : operations,
    direction: wire.direction,
    nestingLevels: limits.nestingLevels,
  };
  const validates = envelope.wellFormed && text.length <= longestValidated && !isEncrypted;
  const { problems } = validates ? await validateMessage(text, { ...options, engine: 'model' }) : { problems: [] };
  const findings = [...(wire.findings ?? []), ...diagnoseMessage(examined, problems)];
  if (examined.elements().length >= maxExaminedElements)
    findings.push({
      rule: 'partly-examined',
      severity: 'info',
      message: 'The message is large, so some rules looked only at its first 20,000 elements.',
      line: 1,
    });
  return { ...guess, findings, mapTypes: mapTypesFor(examined) };
}

export async function examineMessage(
  message: WireMessage,
  contract: Contract,
  request?: WireMessage,
): Promise<Diagnosis & { operation?: Operation }> {
  await contract.registry.loadSandbox();
  const reading = readWire(message, contract, { request: request && readWire(request, contract).examined });
  return { ...(await diagnose(reading, message, contract)), operation: reading.examined?.message.operation };
}

/** The two messages of an exchange, and what they are read against. */
export function wireOf(
  { request, response }: HttpExchange,
  { operation, registry, levels }: Pick<Call, 'operation' | 'registry' | 'levels'>,
) {
  const sent: WireMessage = { direction: 'request', headers: request.headers, body: request.body };
  const received: WireMessage | undefined = response && { direction: 'response', ...response };
  const contract: Contract = { operations: operation && [operation], registry, limits: limitsOf(levels) };
  return { sent, received, contract };
}

/** The findings of both messages, the request's marked as such. `answer` is the response as it has been read. */
export function examineExchange(
  http: HttpExchange,
  answer: Body | undefined,
  call: Pick<Call, 'operation' | 'registry' | 'levels'>,
): Promise<Diagnosis> {
  // A failure here becomes a finding, because the call has been made and its response must not be lost.
  return diagnoseExchange(http, answer, call).catch((error: unknown) => {
    const message = `The doctor could not examine this exchange. ${messageOf(error)}`;
    const finding: Finding = { rule: 'not-examined', severity: 'warning', message, line: 1 };
    return { stack: null, evidence: [], findings: [finding, ...(answer?.findings ?? [])] };
  });
}

async function diagnoseExchange(
  http: HttpExchange,
  answer: Body | undefined,
  call: Pick<Call, 'operation' | 'registry' | 'levels'>,
): Promise<Diagnosis> {
  const { sent, received, contract } = wireOf(http, call);
  let request: ReadMessage | undefined;
  let requestFindings: Finding[] = [];
  try {
    request = readWire(sent, contract);
    // What was encrypted on its way out cannot be judged from its bytes.
    if (!request.body.document.source.text.includes('http://www.w3.org/2001/04/xmlenc#'))
      requestFindings = (await diagnose(request, sent, contract)).findings;
  } catch (error) {
    // A tester may deliberately send a request that is beyond Lather's limits for reading. It then has no findings.
    if (!(error instanceof LatherError)) throw error;
  }
  const own =
    received &&
    answer &&
    (await diagnose(readWire(received, contract, { request: request?.examined, read: answer }), received, contract));
  const { findings = [], ...rest } = own ?? { stack: null, evidence: [] };
  const succeeded = answer?.message !== undefined && !answer.message.fault;
  // A masked secret is not a valid value of any type, so findings about it are false.
  const isAboutMask = ({ message }: Finding): boolean => message.includes(`"${mask}"`);
  // A hint about what might trouble the service is noise once the call has succeeded.
  const isNeedlessHint = ({ severity }: Finding): boolean => succeeded && severity === 'info';
  const marked = requestFindings
    .filter((each) => !isAboutMask(each) && !isNeedlessHint(each))
    .map((each): Finding => ({ ...each, part: 'request' }));
  return { ...rest, findings: [...marked, ...findings] };
}

export function examineContract(definition: Definition): Diagnosis {
  return { ...guessStack(definition.documents[0]?.source.text ?? ''), findings: diagnoseContract(definition) };
}
