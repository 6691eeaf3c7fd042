import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { embedDocuments, loadEmbedded } from '../../../electron/codegen/embedded-documents';
import { readImport } from '../../../electron/importers/read-import';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { resolveAll } from '../../../electron/soap/wsdl/check';
import { problemsOf } from '../../../electron/soap/wsdl/definition';
import type { Definition } from '../../../electron/soap/wsdl/model';
import { openDefinition, openPastedDefinition } from '../../../electron/sources/open-definition';
import { addService } from '../../../electron/workspace/add-service';
import { loadStoredDefinition } from '../../../electron/workspace/stored-definition';
import { Workspace } from '../../../electron/workspace/workspace';
import { serve } from '../../support/fixtures';
import { metadata, metadataEndpoint, section, serviceParts, wholeMetadata } from '../../support/metadata';
import { xmlReply } from '../../support/servers';
import { envelope, field, registryFor, rulesOf, schema, sequence, temporaryFolder } from '../../support/soap';

const options = { timeout: 5, limits: defaultLimits };
const open = (address: string, more = {}) => openDefinition(address, { ...options, ...more });
const paste = (text: string, more = {}) => openPastedDefinition(text, { ...options, ...more });
const { data, contract, service, elements } = serviceParts();
const inline = [contract, service, elements].map((each) => section(each));
const xsd = 'http://www.w3.org/2001/XMLSchema';
const location = (address: string) => `<m:Location>${address}</m:Location>`;

function expectWhole(definition: Definition) {
  resolveAll(definition);
  expect(problemsOf(definition)).toEqual([]);
  const [operation] = definition.bindings[0].operations;
  expect(sampleRequest(operation, { registry: registryFor(definition) })).toMatch(/person>\s*<\w+:name>string/);
}

async function stored(definition: Definition) {
  const workspace = await Workspace.open(temporaryFolder(), 'Test');
  return loadStoredDefinition(workspace, await addService(workspace, { name: 'People' }, definition));
}

test.each([
  ['a bare document', wholeMetadata()],
  ['a reply', envelope(wholeMetadata())],
  ['a reply with its HTTP head', `HTTP/1.1 200 OK\r\n\r\n${envelope(wholeMetadata())}`],
])('%s loads from a file, and then from a workspace and a generated client', async (name, text) => {
  const path = join(temporaryFolder(), 'reply.xml');
  writeFileSync(path, text);
  const definition = await open(path);
  expect([definition.name, definition.documents.length]).toEqual(['People', 4]);
  if (!name.includes('head')) expectWhole(definition);
  expectWhole(await stored(definition));
  expectWhole(await loadEmbedded(embedDocuments(definition), defaultLimits));
  expect(await readImport({ path }, defaultLimits)).toMatchObject({ definition: 'wsdl' });
});

test('sections that nothing imports are used, and one of another kind is reported', async () => {
  const alone = [data, contract, service, elements].map((each) => section(each.replace(/<\w+:import [^>]*>/g, '')));
  const second = section(schema(sequence(field('a'), 'More'), 'targetNamespace="urn:data"'));
  const definition = await paste(metadata(...alone, second, section('<device/>', 'urn:device')));
  resolveAll(definition);
  expect(rulesOf(problemsOf(definition))).toEqual(['unused-metadata']);
  expect(definition.schemas.type({ namespace: 'urn:data', local: 'More' })).toBeDefined();
});

test('a section stands for an import that also has a location', async () => {
  const located = elements.replace('namespace="urn:data"', '$& schemaLocation="http://127.0.0.1:9/?xsd=1"');
  const sections = [data, contract, service, located].map((each) => section(each));
  expectWhole(await paste(metadata(...sections), { offline: true }));
});

test('a policy in a section of its own applies', async () => {
  const policy =
    '<p:Policy xmlns:p="http://www.w3.org/ns/ws-policy" Name="urn:p"><a:Addressing xmlns:a="urn:a"/></p:Policy>';
  const referring = service.replace(
    '<soap:binding',
    '<p:PolicyReference xmlns:p="http://www.w3.org/ns/ws-policy" URI="urn:p"/>$&',
  );
  const definition = await paste(metadata(section(referring), section(contract), section(policy, 'urn:policy')));
  expect(definition.bindings[0].policy()).toMatchObject({ addressing: '2005/08', unmet: [] });
});

test('metadata with no WSDL, or with too many sections, is refused', async () => {
  await expect(paste(metadata(section(data)))).rejects.toThrow('WS-MetadataExchange document holds no WSDL');
  const limits = { ...defaultLimits, definitionDocuments: 2 };
  await expect(paste(wholeMetadata(), { limits })).rejects.toThrow('more than 2 documents');
});

test.each([
  ['application/soap+xml', 'transfer/Get<', 1],
  ['text/xml', 'transfer/Get<', 2],
  ['application/soap+xml', 'GetMetadata/Request<', 3],
  ['text/xml', 'GetMetadata/Request<', 4],
])('an endpoint that takes only %s and %s is asked after the GETs', async (type, action, posts) => {
  const server = await serve(
    metadataEndpoint(
      () => wholeMetadata(),
      ({ headers, body }) => headers['content-type'].startsWith(type) && body.includes(action),
    ),
  );
  const definition = await open(`${server.origin}/people/mex`);
  expect(server.received.map(({ body }) => body.length > 0)).toEqual([
    ...Array(4).fill(false),
    ...Array(posts).fill(true),
  ]);
  server.stop();
  const offline = await stored(definition);
  expectWhole(offline);
  expect(offline.documents[0].address).toBe(`${server.origin}/people/mex`);
  expect(offline.bindings[0].ports[0].address).toBe(`${server.origin}/people`);
});

test.each([
  ['/mex', 200, wholeMetadata()],
  ['/mex', 401, ''],
  ['/orders', 404, ''],
  ['/orders', 200, '<html><h1>Orders</h1></html>'],
  ['/orders?wsdl', 405, ''],
  ['/mex.wsdl', 405, ''],
])('nothing is posted to %s if a GET gives %i (%#)', async (path, status, page) => {
  const server = await serve((_request, response) => xmlReply(response, page, status));
  await Promise.allSettled([open(server.origin + path)]);
  expect(new Set(server.received.map(({ body }) => body.length))).toEqual(new Set([0]));
});

test('a refusal gives the fault, and a redirect is not followed', async () => {
  const fault = envelope('<e:Fault><faultstring>Metadata is off</faultstring></e:Fault>');
  const server = await serve(({ body, headers }, response) => {
    if (body.length === 0) return xmlReply(response, '', 405);
    return headers.soapaction ? xmlReply(response, fault, 500) : response.writeHead(307, { Location: '/other' }).end();
  });
  await expect(open(`${server.origin}/mex`)).rejects.toThrow(/WS-MetadataExchange.*Metadata is off/);
  await expect(open(`${server.origin}/orders`)).rejects.toThrow('The server answered 405');
  expect(server.received.map(({ url }) => url)).not.toContain('/other');
});

test('a Location is fetched, and a reference is asked with its parameters and may lead back', async () => {
  const reference = (path: string, key: string) =>
    section(`<m:MetadataReference xmlns:a="http://www.w3.org/2005/08/addressing"><a:Address>${path}</a:Address>
      <a:ReferenceParameters><k:Key xmlns:k="urn:k">${key}</k:Key></a:ReferenceParameters></m:MetadataReference>`);
  const first = metadata(section(service), section(location('/data'), xsd, 'urn:data'), reference('/more', 'one'));
  const more = metadata(section(contract), reference('/more', 'one'), reference('/more', 'two'), section(service));
  const endpoint = metadataEndpoint(({ url, body }) => {
    if (url === '/mex') return first;
    return /IsReferenceParameter="true"[^>]*>one</.test(String(body)) ? more : elements;
  });
  const server = await serve((request, response) =>
    request.url === '/data' ? xmlReply(response, data) : endpoint(request, response),
  );
  const definition = await open(`${server.origin}/mex`);
  expectWhole(definition);
  expect(definition.bindings).toHaveLength(1);
  expect(server.received.find(({ url }) => url === '/more').body).toHaveLength(0);
  server.stop();
  expectWhole(await stored(definition));
});

test('a Location that fails is a missing import, and is never posted to', async () => {
  const server = await serve((_request, response) => xmlReply(response, '', 405));
  const address = `${server.origin}/data`;
  const definition = await paste(metadata(...inline, section(location(address), xsd, 'urn:data')));
  expect(definition.missingImports).toMatchObject([{ address, reason: expect.stringContaining('405') }]);
  expect((await stored(definition)).missingImports).toMatchObject([{ address }]);
  expect(server.received.map(({ body }) => body.length)).toEqual([0]);
  await expect(paste(metadata(section(location(address))), { offline: true })).rejects.toThrow(/\/data.*offline/);
});

test('metadata from the network cannot name a file', async () => {
  const path = join(temporaryFolder(), 'data.xsd');
  writeFileSync(path, data);
  const server = await serve(metadataEndpoint(() => metadata(...inline, section(location(`file://${path}`), xsd))));
  const { missingImports } = await open(`${server.origin}/mex`);
  expect(missingImports).toMatchObject([{ reason: 'Only a WSDL on this computer may name files on it.' }]);
});
