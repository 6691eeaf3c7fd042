import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import type { SoapVersion } from '#shared/values';
import type { MappingRegistry } from '../soap/mapping/registry';
import { addHeaders } from '../soap/message/add-headers';
import { envelopeIn } from '../soap/message/envelope';
import { parseContentType, quoted } from '../soap/mime/content-type';
import type { Operation } from '../soap/wsdl/model';
import { declaredEncoding } from '../soap/xml/charset';
import { namespaces } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { buildRequest, type HttpRequest } from '../transport/request';
import { encodeEnvelope } from './encode-charset';
import { expand, type Variables } from './expand';
import { httpHeadersOf, limitsOf, soapHeadersOf, type Level } from './levels';
import { Masker, secretsIn } from './secrets';

/** All that one call needs. The window, the command line and runs each build one of these, and nothing else. */
export interface Call {
  endpoint: string;
  envelope: string;
  /** Overrides the operation's. */
  action?: string;
  operation?: Operation;
  registry: MappingRegistry;
  levels: readonly Level[];
  /** Without these, braces are just text. */
  variables?: Variables;
}

export interface Prepared {
  request: HttpRequest;
  envelope: string;
  version: SoapVersion;
}

/** Expands variables, adds headers and packages the result. A malformed envelope goes out as it is. */
export async function prepare(call: Call): Promise<Prepared> {
  const { levels, variables, operation } = call;
  const envelope = withSoapHeaders(expand(call.envelope, variables, 'xml'), call);
  const version = versionOf(envelope) ?? operation?.soapVersion ?? '1.1';
  const own = httpHeadersOf(levels)
    .filter(({ value }) => value.enabled !== false)
    .map(({ value }): HeaderList[number] => [
      expand(value.name, variables, 'text').trim(),
      expand(value.value, variables, 'text'),
    ]);

  const charset =
    parseContentType(headerValue(own, 'Content-Type')).parameters.get('charset') ??
    declaredEncoding(envelope) ??
    'utf-8';
  const action = expand(call.action ?? operation?.action ?? '', variables, 'text').replace(/^"(.*)"$/, '$1');
  const standard: HeaderList =
    version === '1.1'
      ? [
          ['Content-Type', `text/xml; charset=${charset.toLowerCase()}`],
          ['SOAPAction', quoted(action)],
        ]
      : [
          [
            'Content-Type',
            `application/soap+xml; charset=${charset.toLowerCase()}${action ? `; action=${quoted(action)}` : ''}`,
          ],
        ];
  const headers = [...standard.filter(([name]) => headerValue(own, name) === undefined), ...own];
  return {
    request: buildRequest(
      'POST',
      expand(call.endpoint, variables, 'address'),
      headers,
      await encodeEnvelope(envelope, charset),
    ),
    envelope,
    version,
  };
}

/** What would be sent, for showing: the head and the envelope have their secrets masked. */
export async function maskedPreview(call: Call): Promise<Pick<Prepared, 'request' | 'envelope'>> {
  const { request, envelope } = await prepare(call);
  const masker = new Masker(secretsIn(call.variables));
  return {
    request: { ...request, url: masker.text(request.url), headers: masker.headers(request.headers) },
    envelope: masker.xml(envelope),
  };
}

function withSoapHeaders(text: string, { levels, variables, operation }: Call): string {
  const headers = soapHeadersOf(levels, operation?.name).filter(({ value }) => value.enabled !== false);
  if (headers.length === 0) return text;
  const blocks = headers.map(({ value }) => ({
    ...value,
    xml: expand(value.xml, variables, 'xml'),
    role: value.role && expand(value.role, variables, 'text'),
  }));
  const envelope = envelopeIn(readMessageXml(text, limitsOf(levels)));
  if (envelope && (envelope.wellFormed || envelope.body)) return addHeaders(envelope, blocks);
  throw new LatherError(
    'not-soap',
    'The SOAP headers cannot be added, because the request is not a readable envelope.',
    'Correct the envelope, or turn the headers off to send it as it is.',
  );
}

/** The envelope decides, so that a tester can try the other version by changing one namespace. */
function versionOf(envelope: string): SoapVersion | undefined {
  const { root } = readMessageXml(envelope.slice(0, 8192), { nestingLevels: Infinity });
  return root?.namespace === namespaces.envelope12
    ? '1.2'
    : root?.namespace === namespaces.envelope11
      ? '1.1'
      : undefined;
}
