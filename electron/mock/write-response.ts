import { isRecord, remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import { placeholdersIn } from '#shared/templates';
import type { JsonObject, JsonValue, SoapVersion } from '#shared/values';
import type { MockResponse } from '#shared/workspace/mock';
import { encodeEnvelope } from '../soap/xml/encode-charset';
import { compile, expand } from '../settings/expand';
import { envelopeIn, envelopeNamespaces, writeEnvelope, type Envelope } from '../soap/message/envelope';
import { faultElement, readFault, type FaultCode } from '../soap/message/fault';
import { parseContentType } from '../soap/mime/content-type';
import { declaredEncoding } from '../soap/xml/charset';
import { innerXml } from '../soap/xml/fragment';
import { readMessageXml } from '../soap/xml/read-message';
import { markup } from '../soap/xml/writer';
import { faultResponse, responseEnvelope, type MockedOperation } from './generate';
import type { MockReply } from './model';
import { faultReply, faultStatus, mediaTypes, reply } from './replies';
import type { RequestVariables } from './request-variables';
import { restoreCarried } from '../exchange/restore-carried';

export interface Writing extends MockedOperation {
  /** The versions of SOAP in which the contract offers the operation. */
  offered: readonly SoapVersion[];
  /** Absent where nothing is to be expanded. */
  variables?: RequestVariables;
}

export async function writeResponse(response: MockResponse, writing: Writing): Promise<MockReply> {
  const { name, delay, status, disconnect, httpHeaders = [] } = response;
  if (disconnect) return { headers: [], text: '', response: name, delay };
  const content = contentOf(response, writing);
  if (httpHeaders.length === 0 && !content.text.includes('<?xml'))
    return { status: status ?? content.status, headers: content.headers, text: content.text, response: name, delay };
  const own: HeaderList = httpHeaders
    .filter((header) => header.enabled !== false && header.name.trim() !== '')
    .map((header) => [checkedName(header.name.trim()), headerText(expand(header.value, writing.variables, 'text'))]);
  const ownType = own.find(([each]) => each.toLowerCase() === 'content-type')?.[1];
  const charset =
    (ownType && parseContentType(ownType).parameters.get('charset')) || declaredEncoding(content.text) || 'utf-8';
  const isUtf8 = /^utf-?8$/i.test(charset);
  const defaultHeaders: HeaderList = ownType
    ? []
    : content.headers.map(([each, type]) => [each, type.replace('utf-8', charset)]);
  return {
    status: status ?? content.status,
    headers: [...defaultHeaders, ...own],
    text: content.text,
    bytes: isUtf8 ? undefined : await encodeEnvelope(content.text, charset),
    response: name,
    delay,
  };
}

function checkedName(name: string): string {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return name;
  throw new LatherError('invalid-value', `"${name}" cannot be the name of an HTTP header.`, 'Use letters and hyphens.');
}

/** Percent-encodes what a header cannot hold. A line break copied from a request would start another header. */
const headerText = (value: string): string =>
  value.replace(/[^\t\x20-\x7e\xa0-\xff]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );

function contentOf(response: MockResponse, writing: Writing): MockReply {
  const { envelope, fault, values } = response;
  const { variables, version } = writing;
  if (envelope !== undefined) return asWritten(response, envelope, writing);
  if (fault) {
    const reason = fault.reason && expand(fault.reason, variables, 'text');
    const detail = fault.detail && expand(fault.detail, variables, 'text');
    return faultResponse(writing, { ...fault, reason, detail });
  }
  const text = responseEnvelope(writing, values && variables ? filledMembers(values, variables) : values);
  return reply(text ? 200 : 202, mediaTypes[version], text);
}

function filledMembers(values: JsonObject, variables: RequestVariables): JsonObject {
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, value]) => {
      const member = filled(value, variables);
      return member === undefined ? [] : [[key, member]];
    }),
  );
}

/**
 * Fills in variables. A text that is only `{{request.values.…}}` becomes that whole value: a struct, nil or absent too.
 */
function filled(value: JsonValue, variables: RequestVariables): JsonValue | undefined {
  if (Array.isArray(value)) return value.map((item) => filled(item, variables)).filter((item) => item !== undefined);
  if (isRecord(value)) return filledMembers(value, variables);
  if (typeof value !== 'string') return value;
  const [first] = placeholdersIn(value);
  const whole = first?.start === 0 && first.end === value.length ? variables.decoded(first.name) : undefined;
  if (!whole || whole.value?.kind === 'attachment') return expand(value, variables, 'text');
  return whole.value && variables.exact(whole.value);
}

function faultCodeOf(written: string): FaultCode {
  if (written === 'MustUnderstand' || written === 'VersionMismatch') return written;
  return /^(Client|Sender)/.test(written) ? 'sender' : 'receiver';
}

const templates = new WeakMap<MockResponse, ReturnType<typeof compile>>();

function filledTemplate(
  response: MockResponse,
  template: string,
  isMarkup: boolean,
  variables: RequestVariables,
  { mock, operation }: Writing,
): string {
  const destination = { registry: mock.registry, layout: () => operation?.messages().output };
  const named = isMarkup ? restoreCarried(template, variables, destination) : template;
  if (named !== template) return expand(named, variables, 'xml');
  return remember(templates, response, () => compile(template, isMarkup ? 'xml' : 'text'))(variables);
}

function asWritten(response: MockResponse, template: string, writing: Writing): MockReply {
  const { variables, version, offered } = writing;
  const isMarkup = template.trimStart().startsWith('<');
  const text = variables ? filledTemplate(response, template, isMarkup, variables, writing) : template;
  if (!isMarkup) return reply(text ? 200 : 202, 'text/plain', text);
  // Most responses are plainly neither a fault nor of the other version, and need not be read.
  const other = envelopeNamespaces[version === '1.1' ? '1.2' : '1.1'];
  if (text.includes(envelopeNamespaces[version]) && !text.includes(other) && !text.includes('Fault'))
    return reply(200, mediaTypes[version], text);
  const document = readMessageXml(text);
  const envelope = envelopeIn(document);
  if (!envelope) return reply(200, document.root?.local.toLowerCase() === 'html' ? 'text/html' : 'text/xml', text);
  if (envelope.version !== version && envelope.wellFormed && offered.includes(envelope.version))
    return inVersion(envelope, version);
  const fault = faultElement(envelope.body);
  const status = fault ? faultStatus(envelope.version, faultCodeOf(readFault(fault).code)) : 200;
  return reply(status, mediaTypes[envelope.version], text);
}

/** Rewrites an envelope in the other version of SOAP, so that one response serves the bindings of both. */
function inVersion(envelope: Envelope, version: SoapVersion): MockReply {
  const moved = (holder: Envelope['body']): ReturnType<typeof markup>[] => {
    const xml = holder ? innerXml(holder) : '';
    const renamed = xml.replace(/(xmlns(?::[^\s=]+)?\s*=\s*["'])([^"']*)/g, (whole, start: string, namespace) =>
      namespace === envelopeNamespaces[envelope.version] ? start + envelopeNamespaces[version] : whole,
    );
    return renamed ? [markup(renamed)] : [];
  };
  const headers = moved(envelope.header);
  const fault = faultElement(envelope.body);
  if (!fault) return reply(200, mediaTypes[version], writeEnvelope(version, headers, moved(envelope.body)));
  const { code, reason, detailElement } = readFault(fault);
  return faultReply(version, faultCodeOf(code), reason, { headers, detail: detailElement && moved(detailElement) });
}
