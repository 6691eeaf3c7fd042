import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { javaScriptPattern } from '../../../electron/importers/soapui/java-pattern';
import { readSoapUiProject } from '../../../electron/importers/soapui/read-project';
import { writeImport } from '../../../electron/importers/write-import';
import { startMocks } from '../../../electron/mock/workspace-mocks';
import { Workspace } from '../../../electron/workspace/workspace';
import { serve } from '../../support/fixtures';
import { post } from '../../support/mocks';
import { definitions, schema, temporaryFolder } from '../../support/soap';
import {
  answer,
  assertion,
  cache,
  call,
  message,
  project,
  projectFile,
  properties,
  readProject,
  requestsIn,
  send,
  settings,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
  wsdl,
} from '../../support/soapui';
import { canLink } from '../../support/system';

const endpoint = 'http://service.invalid/echo';
const saved = async (calls: string, more = '') => {
  const imported = await readProject(soapInterface(endpoint, calls) + more);
  return { ...imported, requests: requestsIn(imported.collections) };
};
const credentials = (values: Record<string, string | boolean>) =>
  `<credentials>${tags({ username: 'ann', password: 'hunter22', ...values })}</credentials>`;
const gzipped = (bytes: Buffer | string) =>
  `<call name="Packed"><request compression="gzip">${gzipSync(bytes).toString('base64')}</request></call>`;
const zipped = (bytes: Uint8Array) => Buffer.from(zipSync({ entry: bytes })).toString('base64');

function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

describe('files', () => {
  test.each([
    [project('<encryptedContent>VTJG</encryptedContent>'), /is encrypted/],
    ['<soapui-workspace><project>a.xml</project></soapui-workspace>', /SoapUI workspace/],
    [project(suite('A', '')).slice(0, -20), /not well-formed/],
    ['<html><body/></html>', /not a SoapUI project/],
    ['', /empty document/],
  ])('%s is refused', async (text, why) => {
    await expect(readSoapUiProject({ bytes: Buffer.from(text) }, defaultLimits)).rejects.toThrow(why);
  });

  test('a composite project is put together in its order', async () => {
    const folder = writeFiles(temporaryFolder(), {
      'settings.xml': project(properties({ a: '1' })),
      'element.order': 'Second\r\nEcho\r\n../elsewhere\r\nFirst',
      'Echo/settings.xml': soapInterface(endpoint).replace(/<operation .*<\/operation>/, ''),
      'Echo/op.xml': `<?xml version="1.0"?>\n<operation name="op" action="urn:x">${call('Saved', message('x'))}</operation>`,
      'First/settings.xml': '<testSuite name="First"/>',
      'First/element.order': 'Z%3F.xml\nA.xml\n',
      'First/A.xml': testCase('A', send('Two', '${#Project#a}')),
      'First/Z%3F.xml': testCase('Z?', send('One', 'x')),
      'Second/settings.xml': suite('Second', ''),
      'reports/settings.xml': '<xml-fragment/>',
    });
    const { collections } = await readSoapUiProject({ path: folder }, defaultLimits);
    expect(collections[0].items.map(({ file }) => file.name)).toEqual(['Second', 'First', 'Saved requests']);
    expect(requestsIn(collections).map(({ name, action }) => `${name} ${action}`)).toEqual([
      'One urn:x',
      'Two urn:x',
      'Saved urn:x',
    ]);
  });

  test('bodies are unpacked and their carriage returns restored', async () => {
    const { requests, skipped } = await saved(
      gzipped('<a>é\\r\n\\_r</a>') +
        gzipped(Buffer.from('<a>é</a>', 'latin1')) +
        '<call name="Bad"><request compression="gzip">AAAA</request></call>',
    );
    expect(requests.map(({ envelope }) => envelope)).toEqual(['<a>é\r\n\\r</a>', '<a>é</a>']);
    expect(skipped).toEqual([{ what: 'Echo / op / Bad', why: 'Its compressed body is damaged.' }]);
  });

  test('what unpacks to too much is refused, alone or together', async () => {
    const limits = { ...defaultLimits, messageMegabytes: 1 };
    const attachment = `<attachment>${tags({ name: 'a', data: zipped(new Uint8Array(2e6)) })}</attachment>`;
    for (const calls of [
      gzipped(Buffer.alloc(2e6)),
      gzipped(Buffer.alloc(6e5, 'a')).repeat(2),
      call('A', '', attachment),
    ])
      await expect(readProject(soapInterface(endpoint, calls), limits)).rejects.toMatchObject({ code: 'limit' });
  });

  test.skipIf(!canLink)('only files in the folder of the project are read', async () => {
    const outer = writeFiles(temporaryFolder(), { 'private.txt': 'no', 'in/beside.txt': 'yes', 'in/.env': 'no' });
    symlinkSync(join(outer, 'private.txt'), join(outer, 'in/link.txt'));
    const urls = ['C:\\old\\beside.txt', '../private.txt', join(outer, 'private.txt'), 'link.txt', '.env'];
    const calls = call('A', '', urls.map((url) => `<attachment>${tags({ url })}</attachment>`).join(''));
    const path = projectFile(soapInterface(endpoint, calls), join(outer, 'in'), `resourceRoot="${outer}"`);
    const { files, skipped } = await readSoapUiProject({ path }, defaultLimits);
    expect([...files.values()].map(String)).toEqual(['yes']);
    expect(skipped.map(({ what }) => what.split(' ').at(-1))).toEqual([
      'private.txt',
      'private.txt',
      'link.txt',
      '.env',
    ]);
  });
});

describe('interfaces', () => {
  test('cached parts are found whatever their case and slashes, and nothing is fetched', async () => {
    const { origin, received } = await serve((_request, response) => response.end());
    const root = definitions(
      `<import location="Sub Folder/B.wsdl"/><types>${schema(`<xsd:import schemaLocation="${origin}/x.xsd"/>`)}</types>`,
    );
    const parts = cache({ 'file:\\C:\\My%20Work\\a.wsdl': root, 'file:/c:/my work/sub%20folder/b.wsdl': wsdl });
    const { services, skipped } = await readProject(soapInterface(endpoint, '', parts));
    expect([...services.values()].map(({ definition }) => definition.documents.length)).toEqual([2]);
    expect(skipped).toMatchObject([{ what: `The interface Echo: the import ${origin}/x.xsd` }]);
    expect(received).toEqual([]);
  });

  test('an old cache holds the document as XML', async () => {
    const old = `<definitionCache rootPart="a.wsdl"><part><url>a.wsdl</url><content>${wsdl.replace(/<\?xml.*?\?>/, '')}</content></part></definitionCache>`;
    expect((await readProject(soapInterface(endpoint, '', old))).services.size).toBe(1);
  });

  test('with no cache the WSDL beside the project serves, and with neither a request is still whole', async () => {
    const content = soapInterface(endpoint, call('A', message('x')), '');
    const path = projectFile(content, writeFiles(temporaryFolder(), { 'a.wsdl': wsdl }));
    expect((await readSoapUiProject({ path }, defaultLimits)).services.size).toBe(1);
    const { services, collections, variables, skipped, environments } = await readProject(content);
    expect(services.size).toBe(0);
    expect(requestsIn(collections)).toMatchObject([{ action: 'urn:saved', endpoint: '{{Echo.endpoint}}' }]);
    expect(variables.get('Echo.endpoint')).toBe(endpoint);
    expect(environments).toMatchObject([{ name: 'service.invalid' }]);
    expect(skipped[0].why).toMatch(/no copy of its WSDL/);
  });
});

describe('requests', () => {
  test.each([
    [{}, undefined],
    [{ selectedAuthProfile: 'No Authorization', authType: 'Preemptive' }, undefined],
    [{ authType: 'Global HTTP Settings' }, { type: 'basic', user: 'ann', preemptive: false }],
    [
      { selectedAuthProfile: 'Basic', preemptive: true },
      { type: 'basic', user: 'ann', preemptive: true },
    ],
    [{ authType: 'Preemptive' }, { type: 'basic', user: 'ann', preemptive: true }],
    [
      { authType: 'NTLM/Kerberos', domain: 'CORP' },
      { type: 'ntlm', user: 'CORP\\ann' },
    ],
  ])('the credentials %j', async (values, auth) => {
    const { requests } = await saved(call('A', '', credentials(values)));
    expect(requests[0].settings?.auth).toEqual(auth && { ...auth, password: '{{ann.password}}' });
  });

  test.each([
    ['COMPLEMENT', 'ann', 'lent'],
    ['OVERRIDE', 'bob', 'lent'],
    ['COPY', 'bob', 'lent'],
  ])('endpoint defaults in the mode %s', async (mode, user, password) => {
    const { requests, secrets } = await saved(
      call('A', '', tags({ endpoint }) + credentials({ password: '', authType: 'Preemptive' })),
      `<endpointStrategy><endpoint mode="${mode}" username="bob" password="lent">${endpoint}</endpoint></endpointStrategy>`,
    );
    expect([requests[0].settings.auth.user, ...secrets.values()]).toEqual([user, password]);
  });

  test('no password is left in a file', async () => {
    const token = (text: string) => `<UsernameToken><Username>u</Username><Password>${text}</Password></UsernameToken>`;
    const { secrets, variables, collections, environments, skipped, notes } = await saved(
      call('A', message('', token('hush&amp;1'))) +
        call('B', message('', token('${#Project#innocent}'))) +
        call('C', '', credentials({ authType: 'NTLM', password: '${#Project#alias}' })) +
        call('D', '', tags({ endpoint: 'http://u:hush4@service.invalid/' })) +
        call('E', '', settings({ 'request-headers': '<entry key="Authorization" value="hush5"/>' })),
      properties({ innocent: 'hush2', alias: '${#Project#real}', real: 'hush3', dbPassword: 'hush6' }) +
        `<environment name="QA"><property>${tags({ name: 'INNOCENT', value: 'hush7' })}</property></environment>`,
    );
    expect([...secrets.values()].sort()).toEqual(['hush&1', 'hush2', 'hush3', 'hush4', 'hush5', 'hush6']);
    expect([...environments[0].secrets]).toEqual([['innocent', 'hush7']]);
    expect(JSON.stringify([[...variables], collections, skipped, notes])).not.toContain('hush');
  });

  test('WS-Security', async () => {
    const entry = (type: string, configuration: Parameters<typeof tags>[0]) =>
      `<entry type="${type}"><configuration>${tags(configuration)}</configuration></entry>`;
    const part = '<xml-fragment><entry key="name" value="Timestamp"/><entry key="enc" value="Element"/></xml-fragment>';
    const { requests } = await saved(
      call('A', '', credentials({}) + settings({ 'wss-time-to-live': '30' }), 'wssPasswordType="PasswordText"') +
        call('B', '', '', 'outgoingWss="out"'),
      `<wssContainer><crypto>${tags({ source: 'C:\\keys\\me.jks', password: 'open' })}</crypto><outgoing>` +
        tags({ name: 'out', username: 'bob', password: 'pw' }) +
        entry('Username', {}) +
        entry('Timestamp', { timeToLive: 0 }) +
        entry('Signature', { crypto: 'me.jks', keyIdentifierType: 8, signaturePart: part }) +
        '</outgoing></wssContainer>',
    );
    expect(requests.map((each) => each.settings.security)).toEqual([
      { timestamp: 30, usernameToken: { user: 'ann', password: '{{ann.password}}', digest: false } },
      {
        mustUnderstand: false,
        usernameToken: { user: 'bob', password: '{{bob.password}}', digest: true },
        certificate: 'C:/keys/me.jks',
        passphrase: '{{me.jks.passphrase}}',
        sign: { parts: ['Timestamp'], keyIdentifier: 'thumbprint', algorithm: 'rsa-sha1' },
      },
    ]);
  });

  test('addressing only where it is switched on, and attachments by their part', async () => {
    const config = '<wsaConfig version="200408" action="urn:a" replyTo="urn:r"/>';
    const attachment = `<attachment>${tags({ name: 'a.txt', contentId: 'a.txt', part: '77', data: zipped(Buffer.from('hi')) })}</attachment>`;
    const { requests, files } = await saved(
      call('A', '', config) +
        call(
          'B',
          message('cid:77'),
          config + attachment + settings({ 'enable-mtom': 'true' }),
          'useWsAddressing="true"',
        ),
    );
    expect(requests[0].settings).toBeUndefined();
    expect(requests[1].settings).toEqual({ addressing: { version: '2004/08', replyTo: 'urn:r' }, mtom: true });
    expect(requests[1].soapHeaders[0].xml).toContain('>urn:a</wsa:Action>');
    const [{ contentId, file }] = requests[1].attachments;
    expect([contentId, Buffer.from(files.get(file)).toString()]).toEqual(['77', 'hi']);
  });
});

describe('suites', () => {
  test('what is not converted is kept, skipped and reported with its place', async () => {
    const steps =
      step('groovy', 'Script', tags({ script: 'new File("x").delete()' })) +
      step('goto', 'Again', `<condition>${tags({ targetStep: 'Script', expression: 'true()' })}</condition>`) +
      step('restrequest', 'REST', '') +
      send('Inline', '${=System.exit(1)}') +
      send('Later', '${Inline#Response#//*:text}') +
      send(
        'Checked',
        'x',
        assertion('GroovyScriptAssertion', { scriptText: 'assert true' }) +
          assertion('Simple NotContains', { token: '${fromScript}' }),
      ) +
      step('calltestcase', 'Self', tags({ targetTestCase: 'C' }));
    const { collections, skipped } = await readProject(
      soapInterface(endpoint) + suite('S', testCase('C', steps + '<loadTest name="Load"/>')),
      defaultLimits,
      'defaultScriptLanguage="Javascript"',
    );
    const files = requestsIn(collections);
    expect(files.filter((each) => !each.step?.skip).map(({ name }) => name)).toEqual(['Checked']);
    expect(files[0]).toMatchObject({ script: 'new File("x").delete()', envelope: '' });
    expect(files[5].checks).toMatchObject([{ type: 'unconverted', source: 'assert true' }, { type: 'unconverted' }]);
    expect(skipped.map(({ what }) => /^S \/ C \/ (\w+)/.exec(what)[1])).toEqual([
      'Script',
      'Again',
      'REST',
      'Inline',
      'Later',
      'Checked',
      'Checked',
      'Self',
      'Load',
    ]);
  });

  test('properties that repeat each other come to an end', async () => {
    const doubling = Array.from({ length: 35 }, (_, index) => [`p${index}`, `\${#Project#p${index + 1}}`.repeat(2)]);
    const { skipped } = await saved(
      call('A', '${#Project#p0}') + call('B', '${#Project#self}'),
      properties({ ...Object.fromEntries(doubling), self: '${#Project#SELF}' }),
    );
    expect(skipped.slice(0, 2).map(({ why }) => why)).toEqual([
      'A property expands too many others.',
      'self is defined in terms of itself.',
    ]);
  });

  test.each([
    ['(?i)(?s).*\\QA.b\\E\\p{Digit}+.*', 'x a.B12', 'aXb12'],
    ['\\Aab\\z', 'ab', 'Aabz'],
    ['(?m)^b$', 'a\r\nb\r\nc', 'ab'],
    ['[\\p{Upper}_]\\h\\P{Alpha}', 'A 1', 'A b'],
    ['a\\nb', 'a\r\nb', 'anb'],
  ])('the Java pattern %s', (java, good, bad) => {
    const { pattern, ignoreCase } = javaScriptPattern(java) as { pattern: string; ignoreCase: boolean };
    expect([good, bad].map((text) => new RegExp(pattern, ignoreCase ? 'si' : 's').test(text))).toEqual([true, false]);
  });

  test.each(['a++', '(?>a)', '[a-z&&[^b]]', '\\p{IsLatin}', 'a(?i)b'])('the Java pattern %s has no equal', (java) => {
    expect(javaScriptPattern(java)).toBeTypeOf('string');
  });
});

test.each([
  ['SEQUENCE', '', ['one', 'two']],
  ['XPATH', tags({ dispatchPath: '//*:text' }), ['two', 'else nobody 7']],
  [
    'QUERY_MATCH',
    `<dispatchConfig><query>${tags({ query: '//*:text', match: 'Two', response: 'One' })}</query></dispatchConfig>`,
    ['one', 'else nobody 7'],
  ],
  ['SCRIPT', tags({ dispatchPath: 'return "Two"' }), ['two', 'two']],
  ['SCRIPT', `<dispatchPath language="Javascript">pick()</dispatchPath>`, ['else Two 7', 'else nobody 7']],
])('a mock that dispatches by %s', async (dispatchStyle, more, expected) => {
  const responses = Object.entries({
    One: 'one',
    Two: 'two',
    Else: 'else ${#MockResponse#Request#//ns1:text} ${#MockService#N}',
  })
    .map(([name, text]) => `<response name="${name}">${tags({ responseContent: answer(text) })}</response>`)
    .join('');
  const operation = `<mockOperation name="op" interface="Echo" operation="op">${tags({ dispatchStyle, defaultResponse: 'Else' })}${more}${responses}</mockOperation>`;
  const imported = await readProject(
    `${soapInterface(endpoint)}<mockService name="M" port="0" path="/m" host="0.0.0.0">${properties({ n: '7' })}${operation}</mockService>`,
  );
  const workspace = await Workspace.open(temporaryFolder(), 'W');
  await writeImport(workspace, imported);
  const mocks = await startMocks(workspace);
  const [{ url }] = mocks.deployments();
  const texts = [(await post(url, message('Two'))).values.text, (await post(url, message('nobody'))).values.text];
  await mocks.close();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/m$/);
  expect(texts).toEqual(expected);
});

describe('nothing changes unsaid', () => {
  const inCase = (steps: string, more = '') =>
    readProject(soapInterface(endpoint) + more + suite('S', testCase('C', properties({ x: '1' }) + steps)));
  const httpStep = (method: string, style: string) =>
    `<testStep type="httprequest" name="Plain"><config method="${method}" mediaType="application/xml">${tags({ endpoint, request: message('') })}` +
    `<parameters><parameter>${tags({ name: 'SOAPAction', value: '"urn:a"', style })}</parameter></parameters></config></testStep>`;

  test('an HTTP step keeps its header parameters and its media type', async () => {
    const { collections, skipped } = await inCase(httpStep('POST', 'HEADER'));
    expect(requestsIn(collections)[0].httpHeaders).toEqual([
      { name: 'SOAPAction', value: '"urn:a"' },
      { name: 'Content-Type', value: 'application/xml; charset=UTF-8' },
    ]);
    expect(skipped).toEqual([]);
  });

  test('an HTTP step that would be sent otherwise becomes a plain HTTP request', async () => {
    const { collections } = await inCase(httpStep('PUT', 'QUERY'));
    expect(requestsIn(collections)[0]).toMatchObject({
      kind: 'http',
      method: 'PUT',
      query: [{ name: 'SOAPAction', value: '"urn:a"' }],
      step: undefined,
    });
  });

  test('Schema Compliance with a WSDL of its own is not converted', async () => {
    const { collections } = await inCase(send('A', '', assertion('Schema Compliance', { definition: 'other.wsdl' })));
    expect(requestsIn(collections)[0].checks).toMatchObject([{ type: 'unconverted' }]);
  });

  test("a property reaches the case's by way of another, and an environment cannot replace it", async () => {
    const { collections, skipped } = await inCase(
      send('A', '${#Project#a}'),
      properties({ a: '${#Project#b}', b: '${#TestCase#x}' }) +
        `<environment name="E"><property>${tags({ name: 'a', value: '2' })}</property></environment>`,
    );
    expect(requestsIn(collections)[0].envelope).toBe(message('{{{C.x}}}'));
    expect(skipped).toMatchObject([{ what: 'The environment E' }]);
  });

  test('a token with no nonce and a mock in another charset are reported', async () => {
    const { skipped } = await saved(
      call('A', '', '', 'outgoingWss="out"'),
      `<wssContainer><outgoing>${tags({ name: 'out' })}<entry type="Username"><configuration>${tags({ addNonce: false })}</configuration></entry></outgoing></wssContainer>` +
        '<mockService name="M"><mockOperation name="op" interface="Echo"><response name="R" encoding="ISO-8859-1"/></mockOperation></mockService>',
    );
    expect(skipped.map(({ why }) => why).join()).toMatch(/nonce.*ISO-8859-1/);
  });
});

test('a transfer from a request reads well-formed XML, whatever its password holds', async () => {
  const transfer = tags({ sourceStep: 'A', sourceType: 'Request', targetStep: '#Project#', targetType: 'copy' });
  const steps =
    send('A', '<password>a&amp;&lt;b</password>') + step('transfer', 'T', `<transfers>${transfer}</transfers>`);
  const { collections, secrets } = await readProject(soapInterface(endpoint) + suite('S', testCase('C', steps)));
  const values = new Map(secrets);
  runInNewContext(requestsIn(collections)[1].script, { variables: values });
  expect(values.get('copy')).toBe(message('<password>a&amp;&lt;b</password>'));
});
