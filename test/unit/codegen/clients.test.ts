import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Mapping } from '#shared/workspace/mapping';
import { generateProxy } from '../../../electron/codegen/generate';
import { openPastedDefinition } from '../../../electron/sources/open-definition';
import { startSamples, type SampleServer } from '../../../electron/samples/server';
import { MappingRegistry } from '../../../electron/soap/mapping/registry';
import { routerDefinition } from '../../../electron/soap/mapping/router-definition';
import { lather, run } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { temporaryFolder } from '../../support/soap';
import { addFiles, compile, createProject, runProgram, writeProgram } from '../../support/proxy';
import { xmlReply } from '../../support/servers';
import { freePort } from '../../support/stacks';
import {
  arrayType,
  declarations,
  definitions,
  documentWsdl,
  extension,
  field,
  orderFields,
  orderTypes,
  rpcWsdl,
  sequence,
} from '../../support/wsdl';

let samples: SampleServer;
beforeAll(async () => void (samples = await startSamples(0)));
afterAll(() => samples.close());

const envelope = (body: string, header = '') =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>${header}</s:Header><s:Body>${body}</s:Body></s:Envelope>`;

async function projectWith(wsdl: string, mappings: Mapping[] = []) {
  const project = createProject(temporaryFolder());
  const definition = await openPastedDefinition(wsdl, { timeout: 0, limits: defaultLimits });
  const levels = [{ layer: 'service' as const, name: 'Test', scope: { mappings } }];
  addFiles(join(project, 'proxy'), generateProxy({ definition, levels }).files);
  return project;
}

async function sampleProject(name: string, type?: 'commonjs') {
  const project = createProject(temporaryFolder(), type);
  await lather(['generate', `${samples.origin}/${name}?wsdl`, '--out', join(project, 'proxy')]);
  return project;
}

describe('the sample services', () => {
  const quotes = `
    const client = new proxy.StockQuoteServiceSoapHttpPortClient({ timeout: 20, proxy: false });
    const { price } = (await client.quoteForSymbol({ symbol: 'ACME' })).return;
    same<typeof price, number>(true);
    const fault = await new proxy.StockQuoteServiceSoap12HttpPortClient().quoteForSymbol({ symbol: 'NONE' }).catch((error: unknown) => error);
    if (!(fault instanceof proxy.UnknownSymbolFault)) throw fault;
    same<typeof fault.detail, { symbol: string }>(true);
    never(() => {
      // @ts-expect-error
      client.quoteForSymbol({ symbol: 1 });
      // @ts-expect-error
      client.quoteForSymbol({ symbol: 'A', more: 1 });
      // @ts-expect-error
      client.quoteForSymbol();
      // @ts-expect-error
      new proxy.StockQuoteServiceSoapHttpPortClient({ timeout: '1' });
    });
    return [typeof price, fault.name, fault.detail, fault instanceof proxy.SoapFault];`;
  const quoted = ['number', 'UnknownSymbolFault', { symbol: 'NONE' }, true];

  test.each([undefined, 'commonjs' as const])('StockQuote gives a typed price and fault: %s', async (type) => {
    expect(await runProgram(await sampleProject('stockquote', type), quotes)).toEqual(quoted);
  });

  test('the CommonJS build serves where require cannot load a module', async () => {
    const project = await sampleProject('stockquote', 'commonjs');
    expect(await runProgram(project, quotes, ['--no-experimental-require-module'])).toEqual(quoted);
  });

  test('it compiles with bundler resolution, and runs when esbuild bundles it either way', async () => {
    const project = await sampleProject('stockquote');
    writeProgram(project, quotes);
    expect(await compile(project, { module: 'esnext', moduleResolution: 'bundler', noEmit: true })).toBe('');
    const { build } = await import('esbuild');
    for (const format of ['esm', 'cjs'] as const) {
      const outfile = join(temporaryFolder(), format === 'esm' ? 'main.mjs' : 'main.cjs');
      const entryPoints = [join(project, 'main.ts')];
      await build({ entryPoints, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
      expect(JSON.parse((await run(process.execPath, [outfile])).stdout)).toEqual(quoted);
    }
  });

  test('UltraMax keeps the session of LogOn, which can be read, set, shared and cleared', async () => {
    const program = `
      const client = new proxy.UltraMaxServiceSoapClient();
      const outcome = (of: proxy.UltraMaxServiceSoapClient) => of.GetUser().then(() => 'in', (error) => error instanceof proxy.SoapFault && error.code);
      const before = await outcome(client);
      const loggedOn = await client.LogOn({ login: 'demo', password: 'demo' });
      const header = client.session.get('m_Header')!;
      same<typeof header, proxy.CUltraMaxHeader>(true);
      const user = (await client.GetUser()).return!;
      const span = await client.GetTrialPeriodSpan();
      const shared = await outcome(new proxy.UltraMaxServiceSoapClient({ session: client.session }));
      client.session.clear();
      const cleared = await outcome(client);
      await client.GetUser({}, { headers: { m_Header: header } });
      client.session.set('m_Header', header);
      const forgetful = new proxy.UltraMaxServiceSoapClient({ keep: false });
      await forgetful.LogOn({ login: 'demo', password: 'demo' });
      never(() => {
        // @ts-expect-error
        client.session.set('m_Header', { m_SessionID: 1 });
        // @ts-expect-error
        client.session.get('other');
        // @ts-expect-error
        client.LogOn({ login: '', password: '' }, { headers: { m_Header: header } });
        // @ts-expect-error
        client.GetUser({ id: 1 });
      });
      return [before, shared, cleared, await outcome(client), await outcome(forgetful), typeof user.UserID, Object.keys(span),
        client.responseOf(loggedOn).headers.m_Header?.m_SessionID === header.m_SessionID];`;
    expect(await runProgram(await sampleProject('ultramax'), program)).toEqual([
      ...['Server', 'in', 'Server', 'in', 'Server', 'string'],
      ['start', 'end'],
      true,
    ]);
  });

  const address = `{ streetNum: 1, streetName: 'Row', city: 'Town', state: null, zip: 2, phoneNumber: { areaCode: 3, exchange: '010', number: '4' } }`;

  test('AddressBook takes structs, arrays and literal XML', async () => {
    const program = `
      const client = new proxy.AddressBookPortClient();
      const address: proxy.address = ${address};
      await client.addEntry({ name: 'Zoë', address });
      const listings = (await client.getAllListings()).return!;
      return [(await client.getAddressFromName({ name: 'Zoë' })).return, await client.getSum({ integerArray: [1, 2] }), listings.$xml];`;
    expect(await runProgram(await sampleProject('addressbook'), program)).toMatchObject([
      { state: null, phoneNumber: { exchange: '010' } },
      { return: 3 },
      expect.stringContaining('Zoë'),
    ]);
  });

  test('a service with no WSDL has a client typed by its methods and mappings', async () => {
    const parameters = [{ name: 'integerArray', type: 'xsd:int[]' }];
    const router = {
      namespace: 'urn:www-oracle-com:AddressBook',
      methods: [{ name: 'getSum', parameters }, { name: 'getAllListings' }],
    };
    const scope = { mappings: [{ element: 'return', as: 'xsd:int', operation: 'getSum' }] };
    const project = createProject(temporaryFolder());
    const { files } = generateProxy({
      definition: routerDefinition(router, new MappingRegistry()),
      router,
      name: 'Book',
      ports: [{ binding: 'Router', endpoint: `${samples.origin}/addressbook` }],
      levels: [{ layer: 'service', name: 'Book', scope }],
    });
    addFiles(join(project, 'proxy'), files);
    const program = `
      const client = new proxy.BookClient();
      const sum = (await client.getSum({ integerArray: [4, 5] })).return;
      same<typeof sum, number | null | undefined>(true);
      return [sum, Object.keys(await client.getAllListings())];`;
    expect(await runProgram(project, program)).toEqual([9, ['return']]);
  });
});

test('enumerations, choices, derived types and exact numbers are typed, and survive a round trip', async () => {
  const more = ['long', 'decimal', 'double', 'base64Binary'].map((type) => field(type, `xsd:${type}`)).join('');
  const { origin } = await serve(({ body }, response) =>
    xmlReply(response, String(body).replace(/(?<=<\/?\w+:op)\b/g, 'Response')),
  );
  const program = `
    const client = new proxy.PortClient({ endpoint: '${origin}' });
    const common = { customer: '{{a}}', status: 'paid', long: 9007199254740993n, decimal: '10.50', double: -Infinity, base64Binary: new Uint8Array([1, 2]) } as const;
    const result = await client.op({ ...common, phone: 5, shape: { $type: '{urn:test}Circle', name: 'c', radius: 2 } });
    same<typeof result.status, 'new' | 'paid'>(true);
    const radius: number = result.shape?.$type === '{urn:test}Circle' ? result.shape.radius : 0;
    const again = await client.op({ ...result, line: [{ quantity: 1, '@unit': 'new' }] });
    never(() => {
      // @ts-expect-error
      client.op({ ...common, phone: 5, email: 'both' });
      // @ts-expect-error
      client.op(common);
      // @ts-expect-error
      client.op({ ...common, phone: 5, status: 'lost' });
      // @ts-expect-error
      client.op({ ...common, phone: 5, long: 9007199254740993 });
      // @ts-expect-error
      client.op({ ...common, phone: 5, shape: { $type: '{urn:test}Circle', name: 'c' } });
    });
    return [radius, result.line.length, again.line, again.customer, again.long, again.decimal, again.double === -Infinity, [...proxy.bytesOf(again.base64Binary)]];`;
  expect(await runProgram(await projectWith(documentWsdl(orderFields + more, orderTypes)), program)).toEqual([
    ...[2, 0, [{ quantity: 1, '@unit': 'new' }]],
    ...['{{a}}', '9007199254740993', '10.50', true, [1, 2]],
  ]);
});

test("one operation's mappings type its values alone, at any depth, and codecs run", async () => {
  const types = sequence(field('count'), 'Box') + sequence(field('text'), 'Word');
  const wsdl = documentWsdl('', types, { results: field('box', 't:Box') + field('word', 't:Word') });
  const project = await projectWith(wsdl, [
    { element: 'count', as: 'xsd:int', operation: 'op' },
    { type: '{urn:test}Word', codec: 'script', script: 'function decode(value) { return value.text.length; }' },
  ]);
  const answer = '<opResponse xmlns="urn:test"><box><count>7</count></box><word><text>abc</text></word></opResponse>';
  const { origin } = await serve((_request, response) => xmlReply(response, envelope(answer)));
  const program = `
    const result = await new proxy.PortClient({ endpoint: '${origin}' }).op();
    same<typeof result.box.count, number>(true);
    same<proxy.Box['count'], string>(true);
    same<typeof result.word, unknown>(true);
    return result;`;
  expect(await runProgram(project, program)).toEqual({ box: { count: 7 }, word: 3 });
});

test('overloads, one-way calls and MIME parts', async () => {
  const body = '<soap:body use="literal" namespace="urn:test"/>';
  const mime = `<m:multipartRelated xmlns:m="http://schemas.xmlsoap.org/wsdl/mime/"><m:part>${body}</m:part><m:part><m:content part="scan"/></m:part></m:multipartRelated>`;
  const wsdl = definitions(`<message name="a"><part name="a" type="xsd:int"/></message>
<message name="b"><part name="b" type="xsd:int"/><part name="scan" type="xsd:base64Binary"/></message>
<portType name="P"><operation name="put"><input name="a" message="t:a"/></operation><operation name="put"><input name="b" message="t:b"/><output message="t:b"/></operation></portType>
<binding name="B" type="t:P"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
<operation name="put"><input name="a">${body}</input></operation><operation name="put"><input name="b">${mime}</input><output>${mime}</output></operation></binding>`);
  const { origin } = await serve(({ headers, body: sent }, response) =>
    sent.includes('<a>')
      ? response.writeHead(202).end()
      : response.writeHead(200, { 'Content-Type': headers['content-type'] }).end(sent),
  );
  const program = `
    const client = new proxy.BClient({ endpoint: '${origin}' });
    const nothing = await client.put({ a: 1 });
    same<typeof nothing, void>(true);
    const { b, scan } = await client.put_2({ b: 2, scan: { bytes: new Uint8Array([0, 255]), contentType: 'image/png' } });
    return [nothing === undefined, b, scan?.contentType, [...scan!.bytes]];`;
  expect(await runProgram(await projectWith(wsdl), program)).toEqual([true, 2, 'image/png', [0, 255]]);
});

test('encoded faults that share a part name are told apart by their types', async () => {
  const types = sequence(field('why'), 'Refused') + extension('Banned', 't:Refused', field('days', 'xsd:int'));
  const faults = ['Refused', 'Banned'];
  const each = (write: (name: string) => string) => faults.map(write).join('');
  const wsdl = rpcWsdl({ a: 'xsd:string' }, types)
    .replace(
      '<portType',
      `${each((name) => `<message name="${name}"><part name="fault" type="t:${name}"/></message>`)}$&`,
    )
    .replace('</operation></portType>', `${each((name) => `<fault name="${name}" message="t:${name}"/>`)}$&`)
    .replace(
      '</operation></binding>',
      `${each((name) => `<fault name="${name}"><soap:fault use="encoded"/></fault>`)}$&`,
    );
  const { origin } = await serve(({ url }, response) => {
    const detail = `<fault ${declarations} xsi:type="t:${url.slice(1)}"><why>spam</why><days>3</days></fault><host>h</host>`;
    const fault = `<faultcode>s:Server</faultcode><faultstring>No</faultstring><detail>${url === '/Other' ? '<x>1</x>' : detail}</detail>`;
    xmlReply(response, envelope(`<s:Fault>${fault}</s:Fault>`), 500);
  });
  const program = `
    return Promise.all(['Refused', 'Banned', 'Other'].map((path) => new proxy.PortClient({ endpoint: '${origin}/' + path })
      .op({ a: '' }).catch((error) => [error.name, error instanceof proxy.BannedFault && error.detail.days])));`;
  expect(await runProgram(await projectWith(wsdl), program)).toEqual([
    ['RefusedFault', false],
    ['BannedFault', 3],
    ['SoapFault', false],
  ]);
});

test('types that contain themselves through a group or an array compile', async () => {
  const node = `<xsd:element name="node" minOccurs="0">${sequence('<xsd:group ref="t:Tree"/>')}</xsd:element>`;
  const types = `<xsd:group name="Tree"><xsd:choice>${node}${field('leaf', 't:Nest')}</xsd:choice></xsd:group>${arrayType('Nest', 't:Nest[]')}`;
  const program = `
    never(() => new proxy.PortClient().op({ node: { node: { leaf: [[], [[]]] } } }));
    return Object.keys(proxy);`;
  expect(await runProgram(await projectWith(documentWsdl('<xsd:group ref="t:Tree"/>', types)), program)).toContain(
    'PortClient',
  );
});

test('options reach the wire, and whatever is not a result is an error with a code', async () => {
  const whole = envelope('<opResponse xmlns="urn:test"><a>1</a></opResponse>');
  const seen = [];
  const { origin } = await serve(({ url, headers }, response) => {
    if (url.endsWith('/good')) seen.push(url, headers.authorization, headers['x-key']);
    if (url === '/cut') xmlReply(response, whole.slice(0, -30));
    else if (url === '/empty') xmlReply(response, envelope(''));
    else if (url !== '/silent') xmlReply(response, whole, url === '/500' ? 500 : 200);
  });
  const program = `
    const codeOf = async (options: object, a: any = 1, callOptions = {}) => {
      try { return await new proxy.PortClient(options).op({ a }, callOptions); }
      catch (error) { return error instanceof proxy.LatherError && error.code; }
    };
    const signal = (globalThis as any).AbortSignal.timeout(50);
    return Promise.all([
      codeOf({ endpoint: '${origin}/good', proxy: '${origin}', auth: { user: 'a', password: 'b' }, httpHeaders: { 'X-Key': 'k' } }),
      ...['cut', 'empty', '500'].map((path) => codeOf({ endpoint: '${origin}/' + path })),
      codeOf({ endpoint: '${origin}/silent', timeout: 0.05 }),
      codeOf({ endpoint: '${origin}/silent' }, 1, { signal }),
      codeOf({ endpoint: 'http://127.0.0.1:${await freePort()}/' }),
      codeOf({ endpoint: '${origin}' }, 'abc'),
      codeOf({ endpoint: '${origin}', timeOut: 1 }),
    ]);`;
  expect(await runProgram(await projectWith(documentWsdl(field('a', 'xsd:int'))), program)).toEqual([
    { a: 1 },
    ...['no-soap-answer', 'no-soap-answer', 'http-status', 'timeout', 'cancelled'],
    ...['connection-refused', 'invalid-value', 'usage'],
  ]);
  expect(seen).toEqual([`${origin}/good`, 'Basic YTpi', 'k']);
});

test('the library loads neither Electron nor React', async () => {
  const { build } = await import('esbuild');
  const entryPoints = ['electron/hosts/library/index.ts'];
  const { metafile } = await build({ entryPoints, bundle: true, platform: 'node', write: false, metafile: true });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('electron/exchange/pipeline.ts');
  expect(inputs.filter((path) => /node_modules\/(electron|react)|^renderer\//.test(path))).toEqual([]);
});

test('a client receives and sends values in the exact form', async () => {
  const choice = `<xsd:choice maxOccurs="unbounded">${field('add')}${field('remove')}</xsd:choice>`;
  const project = await projectWith(documentWsdl(choice));
  const answer = '<opResponse xmlns="urn:test"><add>1</add><remove>2</remove><add>3</add></opResponse>';
  const server = await serve((_request, response) => xmlReply(response, envelope(answer)));
  const rules = await runProgram(
    project,
    `const { exact } = await import('lather');
    const client = new proxy.PortClient({ endpoint: '${server.origin}', proxy: false });
    const first = client.responseOf(await client.op({ add: ['a', 'b'], remove: ['c'] }));
    await client.op(exact(first.exact().values));
    return first.findings.map(({ rule }) => rule);`,
  );
  expect(rules).toEqual(['guessed-input', 'lossy-json']);
  expect(server.received[1]?.body.toString().match(/(?<=>)\d(?=<)/g)).toEqual(['1', '2', '3']);
});
