import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { generateProxy } from '../../../electron/codegen/generate';
import { reservedMethodNames, reservedTypeNames } from '../../../electron/codegen/names';
import { openPastedDefinition } from '../../../electron/sources/open-definition';
import { escapeAttribute, escapeText } from '../../../electron/soap/xml/escape';
import { run } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { temporaryFolder } from '../../support/soap';
import { addFiles, compile, createProject } from '../../support/proxy';
import { xmlReply } from '../../support/servers';
import { definitions, extension, field, schema, sequence } from '../../support/wsdl';

const globals =
  'Promise Error Object Array Pick Record Partial Uint8Array Symbol Function String prototype name length';
const clashing = 'a-b a.b a_b a_b_2 A_b Client PortClient AnyA A a Fault é 名前 a·b ƛ_ _ __';
const troublesome = ['__proto__', 'constructor', 'then', 'toString', ...`${globals} ${clashing}`.split(' ')];
const xmlName = fc.oneof(
  fc.constantFrom(...troublesome),
  fc.constantFrom(...clashing.split(' ')),
  fc.constantFrom(...reservedTypeNames, ...reservedMethodNames),
);
const pieces = ['*/', '/*', '*', '/', '`', '${', '}', '\\', '\\u', "'", '"', '\n', '\r', '\u2028', '\u2029', '\u202E'];
const text = fc
  .array(fc.constantFrom(...pieces, '@ts-expect-error', 'process.exit(9);', '😀', '1', ' ', 'types.', '$&'), {
    maxLength: 8,
  })
  .map((each) => each.join(''));
const names = (length: number) => fc.uniqueArray(xmlName, { minLength: length, maxLength: length });
const service = fc.record({
  types: names(4),
  fields: names(4),
  operations: names(4),
  ports: fc.array(fc.oneof(xmlName, text), { minLength: 2, maxLength: 2 }),
  texts: fc.array(text, { minLength: 3, maxLength: 3 }),
  odd: text,
});
type Service = typeof service extends fc.Arbitrary<infer Value> ? Value : never;

function wsdlOf({ types: [base, derived, kind, other], fields: [a, b, c, d], operations, ports, texts, odd }: Service) {
  const documentation = escapeText(texts.join(''));
  const note = `<xsd:annotation><xsd:documentation>${documentation}</xsd:documentation></xsd:annotation>`;
  const values = texts.map((value) => `<xsd:enumeration value="${escapeAttribute(value)}"/>`).join('');
  const own = [
    `<xsd:complexType name="${base}">${note}<xsd:sequence><xsd:element name="${a}" type="t:${kind}">${note}</xsd:element></xsd:sequence><xsd:attribute name="${a}"/></xsd:complexType>`,
    extension(derived, `t:${base}`, field(b, `t:${other}`, 'minOccurs="0" maxOccurs="9"')),
    `<xsd:simpleType name="${kind}">${note}<xsd:restriction base="xsd:string">${values}</xsd:restriction></xsd:simpleType>`,
    sequence(`<xsd:choice>${field(c, `t:${base}`)}${field(d, 'xsd:long')}</xsd:choice>`, other),
    sequence(field(escapeAttribute(`x${odd}`)), escapeAttribute(`x${odd}`)),
    `<xsd:element name="${base}" type="t:${base}"/>`,
  ];
  const namesakes = [base, derived].map((name) => sequence(field(a, 'xsd:int'), name)).join('');
  const body = '<soap:body use="literal" namespace="urn:test"/>';
  const header = '<soap:header message="t:fault" part="p" use="literal"/>';
  return definitions(`<types>${schema(own.join(''))}${schema(namesakes, 'targetNamespace="urn:other"')}</types>
<message name="io"><part name="${a}" type="xsd:string"/></message><message name="fault"><part name="p" element="t:${base}"/></message>
<portType name="P">${operations.map((name) => `<operation name="${name}"><documentation>${documentation}</documentation><input message="t:io"/><output message="t:io"/><fault name="${escapeAttribute(odd)}" message="t:fault"/></operation>`).join('')}</portType>
<binding name="B" type="t:P"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>${operations.map((name) => `<operation name="${name}"><input>${body}${header}</input><output>${body}</output></operation>`).join('')}</binding>
<service name="S"><documentation>${documentation}</documentation>${ports.map((name) => `<port name="${escapeAttribute(name)}" binding="t:B"><soap:address location="${escapeAttribute(odd)}"/></port>`).join('')}</service>`);
}

test('any names and documentation give code that compiles, and in which every operation can be called', async () => {
  const services = fc.sample(service, { seed: 9, numRuns: 60 });
  const project = createProject(temporaryFolder());
  const { origin } = await serve(({ body }, response) => xmlReply(response, body));
  const lines = [];
  for (const [index, each] of services.entries()) {
    const definition = await openPastedDefinition(wsdlOf(each), { timeout: 0, limits: defaultLimits });
    const { files, clients } = generateProxy({ definition });
    expect(new Set(files.map(({ path }) => path.toLowerCase())).size).toBe(files.length);
    expect(new Set(clients.map(({ name }) => name)).size).toBe(2);
    addFiles(join(project, `s${index}`), files);
    lines.push(
      `import { ${clients[0].name} as C${index} } from './s${index}/index.js';`,
      `await callAll(C${index}, ${JSON.stringify(each.fields[0])});`,
    );
  }
  expect(await compile(project)).toBe('');

  const callAll = `async function callAll(Client, key) {
    const client = await new Client({ endpoint: '${origin}', proxy: false });
    for (const method of Object.getOwnPropertyNames(Client.prototype).filter((name) => name !== 'constructor'))
      console.log(JSON.stringify(await client[method]({ [key]: 'sent' })));
  }`;
  addFiles(project, [{ path: 'main.js', text: [callAll, ...lines].join('\n') }]);
  const outfile = join(project, 'bundle.js');
  buildSync({ entryPoints: [join(project, 'main.js')], outfile, bundle: true, format: 'esm', external: ['lather'] });
  const { stdout, stderr } = await run(process.execPath, [outfile]);
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n')).toEqual(services.flatMap(({ fields }) => Array(4).fill(`{"${fields[0]}":"sent"}`)));
});
