import { headerValue, type HeaderList } from '#shared/http';
import { megabyte } from '#shared/limits';
import { parseContentType } from '../soap/mime/content-type';
import { isWsdlRoot } from '../soap/wsdl/documents';
import { relocate } from '../soap/wsdl/relocate';
import { decodeXmlBytes } from '../soap/xml/charset';
import type { XmlElement } from '../soap/xml/element';
import { readDefinitionXml } from '../soap/xml/read-definition';
import { isSchemaRoot } from '../soap/xsd/schema-index';
import type { HttpResponse, TransportOptions } from '../transport/options';
import type { HttpRequest } from '../transport/request';
import type { LearnedContracts } from './contracts';
import { forNewBody, withHeader } from './headers';
import type { BridgeTarget } from './target';
import { hasStartTag } from '../soap/xml/scan';

interface Context {
  target: BridgeTarget;
  learned: LearnedContracts;
  bridge: string;
  settings: { transport: TransportOptions };
}

function definitionIn(body: Buffer, charset: string | undefined, { limits }: TransportOptions): XmlElement | undefined {
  if (body.length > limits.definitionMegabytes * megabyte) return undefined;
  const { text } = decodeXmlBytes(body, charset);
  if (!hasStartTag(text, 'definitions', 'description', 'schema')) return undefined;
  try {
    const { root } = readDefinitionXml(text, { nestingLevels: limits.nestingLevels });
    return root && (isWsdlRoot(root) || isSchemaRoot(root)) ? root : undefined;
  } catch {
    // A document that cannot be parsed is passed on unchanged, and the client reports the problem.
    return undefined;
  }
}

function relocateDocument(url: URL, response: HttpResponse, plain: Buffer, context: Context): HttpResponse {
  const { target, learned, bridge, settings } = context;
  const contentType = headerValue(response.headers, 'Content-Type') ?? 'text/xml';
  const charset = parseContentType(contentType).parameters.get('charset');
  const root = definitionIn(plain, charset, settings.transport);
  if (!root) return response;

  // The first pass only learns the target's other origins. The ports reveal them, but come after the imports that use
  // them.
  const recognize = (written: string | undefined): undefined => {
    if (written) target.recognize(written, url);
    return undefined;
  };
  relocate(root, { address: recognize, location: recognize });

  const ports: URL[] = [];
  let changed = false;
  const trackChange = (address: string | undefined): string | undefined => {
    if (address !== undefined) changed = true;
    return address;
  };
  const text = relocate(root, {
    location: (written) => trackChange(written && target.through(bridge, written, url)),
    address: (written) => {
      // WCF lists ports for TCP and for queues too, which no HTTP proxy can stand for.
      if (/^(?!https?:)[a-z][\w+.-]+:/i.test(written)) return undefined;
      const address = target.portThrough(bridge, written, url);
      ports.push(target.resolve(address));
      return trackChange(address);
    },
  });
  learned.notice(url, { bytes: Buffer.from(plain), charset }, ports, settings.transport);
  if (!changed) return response;
  const body = Buffer.from(text);
  const labelled = withHeader(
    response.headers,
    'Content-Type',
    contentType.replace(/(charset\s*=\s*)(?!"?utf-8)[^;]*/i, '$1utf-8'),
  );
  return { ...response, headers: forNewBody(labelled, body), body };
}

/**
 * Points what a response says about the target at the bridge, so that the client stays on it.
 * `plain` is the response with its compression undone.
 */
export function relocateResponse(
  request: HttpRequest,
  response: HttpResponse,
  plain: HttpResponse | undefined,
  context: Context,
): HttpResponse {
  const { target, bridge } = context;
  const url = new URL(request.url);
  const isDocument = plain && request.method === 'GET' && response.status === 200;
  const relocated = isDocument ? relocateDocument(url, response, plain.body, context) : response;
  const headers = relocated.headers.map(([name, value]): HeaderList[number] => {
    if (!/^(content-)?location$/i.test(name)) return [name, value];
    return [name, target.through(bridge, value, url) || value];
  });
  return { ...relocated, headers };
}
