import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf } from '#shared/errors';
import { defaultLimits, megabyte } from '#shared/limits';
import { readBody } from '../exchange/read-body';
import { MappingRegistry } from '../soap/mapping/registry';
import type { DecodedMessage } from '../soap/message/decode-message';
import { envelopeNamespaces } from '../soap/message/envelope';
import { mustUnderstandFault, undeclaredMandatoryBlocks, versionMismatchFault } from '../soap/message/processing-model';
import { announcedVersion } from '../soap/mime/content-type';
import { loadDefinition } from '../soap/wsdl/definition';
import { allOperations } from '../soap/wsdl/find-operation';
import type { Definition } from '../soap/wsdl/model';
import { closeServer, createPatientServer, listenOnLoopback, readRequestBody } from '../transport/listen';
import { createAddressBook } from './addressbook';
import type { SampleReply, SampleService } from './sample-service';
import { createStockQuote } from './stockquote';
import { createUltraMax } from './ultramax';

export const defaultSamplePort = 8088;

export interface SampleServer {
  /** Such as `http://127.0.0.1:8088`. */
  origin: string;
  port: number;
  definitions: Map<string, Definition>;
  close(): Promise<void>;
}

export async function startSamples(wantedPort: number): Promise<SampleServer> {
  const services = new Map([
    ['ultramax', createUltraMax()],
    ['addressbook', createAddressBook()],
    ['stockquote', createStockQuote()],
  ]);
  const definitions = new Map<string, Definition>();
  const server = createPatientServer();
  const port = await listenOnLoopback(server, wantedPort);
  const origin = `http://127.0.0.1:${port}`;
  const wsdlOf = (service: SampleService): string =>
    service.wsdl.replaceAll(`http://127.0.0.1:${defaultSamplePort}`, origin);

  for (const [name, service] of services) {
    const source = { fetch: async () => ({ bytes: Buffer.from(wsdlOf(service)) }), isChosen: () => false };
    definitions.set(name, await loadDefinition(`${origin}/${name}?wsdl`, source));
  }

  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [path = '', query = ''] = (request.url ?? '').toLowerCase().split('?');
    const name = path.replaceAll('/', '');
    const service = services.get(name);
    const definition = definitions.get(name);
    const send = (status: number, type: string, body: string): void => {
      response
        .writeHead(status, { 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': Buffer.byteLength(body) })
        .end(body);
    };
    if (!service || !definition) {
      const wsdlList = Array.from(services.keys(), (each) => `${origin}/${each}?wsdl\n`).join('');
      send(name ? 404 : 200, 'text/plain', wsdlList);
      return;
    }
    if (request.method === 'POST') {
      const { status, version, envelope } = await answer(service, definition, request);
      send(status, version === '1.1' ? 'text/xml' : 'application/soap+xml', envelope);
      return;
    }
    let document: string | undefined;
    if (query === 'wsdl') document = wsdlOf(service);
    else if (query === 'descriptor') document = service.descriptor;
    if (document) {
      send(200, 'text/xml', document);
      return;
    }
    response.setHeader('Allow', 'POST');
    send(405, 'text/plain', 'POST a SOAP request, or add ?wsdl for the contract.\n');
  };
  server.on('request', (request, response) => void handle(request, response));
  return { origin, port, definitions, close: () => closeServer(server) };
}

/**
 * The fault for a wrong SOAP version or an unknown mandatory header. A service checks both before it reads the Body.
 */
function processingFault({ envelope, operation }: DecodedMessage, { bindings }: Definition): SampleReply | undefined {
  const supported = (['1.2', '1.1'] as const).filter((each) =>
    bindings.some(({ soapVersion }) => soapVersion === each),
  );
  if (!supported.some((each) => envelopeNamespaces[each] === envelope.root.namespace)) {
    const reason = `Only SOAP ${supported.join(' or ')} is understood.`;
    return { status: 500, version: '1.1', envelope: versionMismatchFault(reason, supported) };
  }
  const { version } = envelope;
  const unknown = undeclaredMandatoryBlocks(envelope, operation);
  if (unknown.length === 0) return undefined;
  return { status: 500, version, envelope: mustUnderstandFault(version, unknown).envelope };
}

async function answer(service: SampleService, definition: Definition, request: IncomingMessage): Promise<SampleReply> {
  const contentType = request.headers['content-type'];
  const version = announcedVersion(contentType);
  try {
    const options = {
      registry: new MappingRegistry(definition.schemas),
      operations: allOperations(definition),
      direction: 'request',
      limits: defaultLimits,
    } as const;
    const { message, description, findings } = readBody(
      await readRequestBody(request, 16 * megabyte),
      contentType,
      options,
    );
    const refusal = message?.envelope.wellFormed ? processingFault(message, definition) : undefined;
    if (refusal) return refusal;
    const problem = findings.find(({ severity }) => severity === 'error');
    if (!message || problem)
      return service.refuse(problem?.message ?? `The request is ${description}, not a SOAP message.`, version);
    return service.answer(message, String(request.headers.soapaction ?? '').replace(/^"(.*)"$/, '$1'), definition);
  } catch (error) {
    return service.refuse(messageOf(error), version);
  }
}
