import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { examineContract, examineMessage } from '../../../electron/doctor/examine';
import { parseRepairRules, repairMessage } from '../../../electron/doctor/repair';
import { rules } from '../../../electron/doctor/rules';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import {
  arrayType,
  decode,
  documentWsdl,
  encoded,
  envelope,
  field,
  load,
  registryFor,
  rpcWsdl,
  rulesOf,
  schema,
  sequence,
} from '../../support/soap';

const literalWsdl = documentWsdl(
  field('a', 'xsd:long') + field('Box', 't:Box', 'minOccurs="0"'),
  sequence(field('x') + field('y'), 'Box'),
);
const encodedWsdl = rpcWsdl(
  { list: 't:Users' },
  arrayType('Users', 't:User[]') + sequence(field('FirstName') + field('age', 'xsd:int'), 'User'),
);
const [literal, rpc] = [await load(literalWsdl), await load(encodedWsdl)];

const http = { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: '"urn:op"' };
const op = (content = '<a>1</a>', header = '') => envelope(`<op xmlns="urn:test">${content}</op>`, header);
const answer = envelope('<t:opResponse><t:a>1</t:a></t:opResponse>');
const fault = (parts: string) =>
  envelope(`<e:Fault><faultcode>e:Server</faultcode><faultstring>No</faultstring>${parts}</e:Fault>`);
const soap12 = (xml: string) =>
  xml.replace('http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope');
const list = (items: string, attributes = 'xsi:type="enc:Array" enc:arrayType="t:User[1]"', independent = '') =>
  encoded(`<list ${attributes}>${items}</list>`, independent);
const fields = '<FirstName xsi:type="xsd:string">A</FirstName><age xsi:type="xsd:int">3</age>';
const user = `<item>${fields}</item>`;
const mandatory = (value: string) => op(undefined, `<t:Extra e:mustUnderstand="${value}"/>`);

interface Given {
  xml: string | Buffer;
  definition?: typeof literal | null;
  headers?: Record<string, string>;
  status?: number;
  request?: string;
}

function wire(given: Given | string) {
  const { xml, definition, headers, status, request } = typeof given === 'string' ? ({ xml: given } as Given) : given;
  const used =
    definition === null ? undefined : (definition ?? (String(xml).includes('<t:opResponse e:enc') ? rpc : literal));
  const message: any = {
    body: Buffer.from(xml),
    status,
    headers: (headers ?? (status && {})) && Object.entries(headers ?? {}),
  };
  const contract = { operations: used && allOperations(used), registry: registryFor(used), limits: defaultLimits };
  return {
    message,
    contract,
    request: request ? { direction: 'request' as const, body: Buffer.from(request) } : undefined,
  };
}

async function found(given: Given | string) {
  const { message, contract, request } = wire(given);
  return (await examineMessage(message, contract, request)).findings;
}

async function repaired(given: Given | string, ...names: string[]) {
  const { message, contract } = wire(given);
  const result = await repairMessage(message, contract, names);
  return { ...result, text: result.message.body.toString(), contract };
}

/** For each rule, a message that triggers it and a near one that does not. */
const messages: Record<string, [Given | string, Given | string]> = {
  'missing-xsi-type': [list(user.replace(' xsi:type="xsd:int"', '')), list(user)],
  'nil-array': [list('', 'xsi:nil="1"'), list('', 'xsi:type="enc:Array" enc:arrayType="t:User[0]"')],
  'field-case': [op('<A>1</A>'), op()],
  'bare-fault-detail': [fault('<detail>a &amp; b</detail>'), fault('<detail><info>a</info></detail>')],
  'wrong-namespace': [envelope('<t:op><a>1</a></t:op>'), envelope('<t:op><t:a>1</t:a></t:op>')],
  'element-order': [op('<Box><y/><x/></Box><!-- c --><a>1</a>'), op('<a>1</a><Box><x/><y/></Box>')],
  'missing-element': [op(''), op()],
  'unexpected-element': [op('<a>1</a><z/>'), op()],
  'unknown-operation': [op().replaceAll('op ', 'other ').replace('/op', '/other'), op()],
  'invalid-value': [op('<a/>'), op('<a> 1 </a>')],
  'wrong-soap-action': [
    { xml: op(), headers: { ...http, SOAPAction: '""' } },
    { xml: op(), headers: http },
  ],
  'missing-soap-action': [
    { xml: soap12(op()), headers: { ...http, 'Content-Type': 'application/soap+xml' } },
    { xml: soap12(op()), headers: { 'Content-Type': 'application/soap+xml;action="urn:op"' } },
  ],
  'unquoted-soap-action': [
    { xml: op(), headers: { ...http, SOAPAction: 'urn:op' } },
    { xml: op(), headers: http },
  ],
  'version-content-type': [
    { xml: op(), headers: { 'Content-Type': 'application/soap+xml; action="urn:op"' } },
    { xml: op(), headers: { ...http, 'Content-Type': 'TEXT/XML' } },
  ],
  'chunked-request': [
    { xml: op(), headers: { ...http, 'Transfer-Encoding': 'chunked' } },
    { xml: answer, headers: { 'Transfer-Encoding': 'chunked' } },
  ],
  'fault-status': [
    { xml: fault(''), status: 200 },
    { xml: fault(''), status: 500 },
  ],
  'qualified-fault-parts': [fault('').replace('<e:Fault>', '<e:Fault xmlns="urn:test">'), fault('<t:more/>')],
  'dangling-reference': [
    list('<item href="#b"/>', undefined, `<u id="a">${fields}</u>`),
    list('<item href="#a"/>', undefined, `<u id="a">${fields}</u>`),
  ],
  'multi-ref': [list('<item href="#a"/>', undefined, `<t:User id="a" enc:root="0">${fields}</t:User>`), list(user)],
  'array-length': [list(user + user), list(user, 'xsi:type="enc:Array" enc:arrayType="t:User[2]" enc:offset="[1]"')],
  'array-without-type': [list(`<item xsi:type="t:User">${fields}</item>`, 'xsi:type="t:Users"'), list(user)],
  'old-schema-namespace': [
    list(user).replaceAll('2001/XMLSchema', '1999/XMLSchema'),
    list(user).replace('<list', '<list xmlns:old="http://www.w3.org/1999/XMLSchema"'),
  ],
  'charset-mismatch': [
    { xml: op('<a>1</a><!-- é -->'), headers: { ...http, 'Content-Type': 'text/xml; charset=iso-8859-1' } },
    {
      xml: Buffer.from(op('<a>1</a><!-- é -->'), 'latin1'),
      headers: { ...http, 'Content-Type': 'text/xml; charset=iso-8859-1' },
    },
  ],
  'several-outputs': [
    { xml: encoded('<a xsi:type="xsd:int">1</a><b xsi:type="xsd:int">1</b>'), definition: null },
    { xml: envelope('<t:opResponse><a>1</a><b>1</b></t:opResponse>'), definition: null },
  ],
  'ignored-must-understand': [
    { xml: answer, request: mandatory('1') },
    { xml: fault(''), request: mandatory('1') },
  ],
  'undeclared-must-understand': [mandatory('1'), mandatory('0')],
  'must-understand-value': [mandatory('false'), mandatory('0')],
  'beyond-double': [op('<a>9007199254740993</a>'), op('<a>9007199254740992</a>')],
  doctype: [`<!DOCTYPE Envelope>${op()}`, `<!-- <!DOCTYPE Envelope> -->${op()}`],
  'processing-instruction': [`<?xml-stylesheet href="a"?>${op()}`, `<?xml version="1.0"?><!-- <?a b?> -->${op()}`],
  'text-before-declaration': [`\n<?xml version="1.0"?>${op()}`, `\n${op()}`],
  'envelope-namespace': [op().replace('soap/envelope/', 'soap/envelope'), op()],
  'extra-body-element': [op().replace('</e:Body>', '<t:op/></e:Body>'), op()],
  'encoding-style-in-literal': [op().replace('<e:Body>', '<e:Body e:encodingStyle="urn:x">'), op()],
};

const second = (wsdl: string, name: string, change = (operation: string) => operation) =>
  wsdl.replace(
    /<operation name="op">.*?<\/operation>/gs,
    (operation) => operation + change(operation.replace('"op"', `"${name}"`)),
  );
const rpcLiteral = rpcWsdl({ a: 'xsd:int' }, '', 'literal');
const importing = (tag: string) => literalWsdl.replace('<types>', `${tag}<types>`);

const contracts: Record<string, [string, string]> = {
  'encoded-binding': [encodedWsdl, rpcLiteral],
  'overloaded-operation': [second(rpcLiteral, 'op'), second(rpcLiteral, 'other')],
  'ambiguous-body': [second(literalWsdl, 'other'), second(rpcLiteral, 'other')],
  'several-body-parts': [
    literalWsdl.replace('</message>', '<part name="b" element="t:op"/></message>'),
    rpcWsdl({ a: 'xsd:int', b: 'xsd:int' }, '', 'literal'),
  ],
  'part-kind': [literalWsdl.replace('element="t:op"', 'type="xsd:int"'), rpcLiteral],
  'rpc-without-namespace': [rpcLiteral.replace(' namespace="urn:test"', ''), rpcLiteral],
  'mixed-styles': [
    second(rpcLiteral, 'other', (each) => each.replace('soapAction', 'style="document" soapAction')),
    second(rpcLiteral, 'other'),
  ],
  'schema-as-wsdl-import': [
    importing('<import namespace="urn:more" location="more.xsd"/>'),
    literalWsdl.replace(
      '<xsd:complexType',
      '<xsd:import namespace="urn:more" schemaLocation="more.xsd"/><xsd:complexType',
    ),
  ],
  'dataset-schema': [
    documentWsdl('<xsd:element ref="xsd:schema"/><xsd:any/>'),
    documentWsdl('<xsd:element ref="t:schema"/>', field('schema')),
  ],
  'old-schema-namespace': [literalWsdl.replaceAll('2001/XMLSchema', '2000/10/XMLSchema'), literalWsdl],
};

test('every rule has a case here, and a row in the manual that says what it rests on', () => {
  expect(new Set([...Object.keys(messages), ...Object.keys(contracts)])).toEqual(
    new Set(rules.map(({ name }) => name)),
  );
  const manual = readFileSync('docs/doctor.md', 'utf8').split('\n');
  for (const { name, reproducedOn, repair } of rules) {
    const cells = manual
      .find((line) => line.startsWith(`| \`${name}\``))
      ?.split('|')
      .map((cell) => cell.trim());
    expect([name, cells?.[4], Boolean(cells?.[5])]).toEqual([name, reproducedOn ?? 'Documented', Boolean(repair)]);
  }
});

describe.each(Object.entries(messages))('%s', (name, [triggering, near]) => {
  test('is found, with what it breaks, and not in a near message', async () => {
    expect((await found(triggering)).find(({ rule }) => rule === name)).toMatchObject({
      line: expect.any(Number),
      breaks: expect.any(Array),
    });
    expect(rulesOf(await found(near))).not.toContain(name);
  });

  if (!rules.find((rule) => rule.name === name).repair) return;

  test('is gone after its repair, which leaves the near message as it is', async () => {
    const { message, contract, repairs } = await repaired(triggering, name);
    expect(rulesOf(repairs)).toEqual([name]);
    expect(repairs[0].after).not.toBe(repairs[0].before);
    const left = (await examineMessage(message, contract)).findings;
    expect(left.filter(({ rule, severity }) => rule === name || severity !== 'info')).toEqual([]);
    expect((await repaired(near, name)).repairs).toEqual([]);
  });
});

test.each(Object.entries(contracts))('%s is found in a WSDL, and not in a near one', async (name, pair) => {
  const others = { 'more.xsd': schema('', 'targetNamespace="urn:more"') };
  const [triggering, near] = await Promise.all(
    pair.map(async (text) => rulesOf(examineContract(await load(text, others)).findings)),
  );
  expect([triggering.includes(name), near.includes(name)]).toEqual([true, false]);
});

test('healthy document/literal has no finding at all', async () => {
  const all = [
    found({ xml: op(), headers: http }),
    found({ xml: answer, status: 200, request: op() }),
    found({ xml: answer, definition: null }),
  ];
  expect([...(await Promise.all(all)).flat(), ...examineContract(literal).findings]).toEqual([]);
});

describe('repairs', () => {
  const untyped = list('<item><FirstName>A</FirstName><age>3</age></item>', 'enc:arrayType="t:User[1]"');

  test('give a reader with no WSDL the types', async () => {
    expect(decode(untyped).values).toEqual({ list: [{ FirstName: 'A', age: '3' }] });
    expect(decode((await repaired(untyped, 'all')).text).values).toEqual({ list: [{ FirstName: 'A', age: 3 }] });
  });

  test('spell fields for Java only when asked by name', async () => {
    expect((await repaired(untyped, 'field-case')).text).toContain('<firstName>A</firstName>');
    expect((await repaired(untyped.replaceAll('FirstName', 'firstname'), 'field-case')).text).toContain(
      '<FirstName>A</FirstName>',
    );
  });

  test('take children out of a default namespace, and leave the wrapper in it', async () => {
    const definition = await load(literalWsdl.replace(' elementFormDefault="qualified"', ''));
    const { text } = await repaired(
      { xml: op('<a>1</a><Box xmlns="urn:test"><x/><y>k</y></Box>'), definition },
      'wrong-namespace',
    );
    expect(text).toContain('<op xmlns="urn:test"><a xmlns="">1</a><Box xmlns=""><x/><y>k</y></Box></op>');
  });

  test("qualify a call in .NET's manner with no WSDL", async () => {
    const xml = envelope('<n:Add xmlns:n="http://tempuri.org/"><a><b>1</b></a></n:Add>');
    expect((await repaired({ xml, definition: null }, 'all')).text).toContain('<n:a><n:b>1</n:b></n:a>');
  });

  test('write shared references out, keep a loop, and refuse ones that multiply', async () => {
    const xml = encoded(
      '<a href="#s"/><b href="#s"/><c href="#l"/>',
      '<m id="s" xsi:type="xsd:int">1</m><m id="l"><next href="#l"/></m>',
    );
    const { text } = await repaired({ xml, definition: null }, 'multi-ref');
    expect([decode(text).values, text.includes('id="s"')]).toEqual([decode(xml).values, false]);
    const levels = Array.from(
      { length: 40 },
      (_each, at) => `<m id="n${at}"><a href="#n${at + 1}"/><b href="#n${at + 1}"/></m>`,
    );
    const bomb = { xml: encoded('<r href="#n0"/>', `${levels.join('')}<m id="n40">x</m>`), definition: null };
    expect(await repaired(bomb, 'multi-ref')).toMatchObject({
      repairs: [],
      refusal: expect.stringContaining('too large'),
    });
  });

  test.each([
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'text/xml'],
    ['Latin-1', (text: string) => Buffer.from(text, 'latin1'), 'text/xml; charset=iso-8859-1'],
    [
      'MIME',
      (text: string) =>
        Buffer.from(
          `--b\r\nContent-Type: text/xml\r\n\r\n${text}\r\n--b\r\nContent-ID: <f>\r\n\r\n\0\x01\r\n--b--\r\n`,
        ),
      'multipart/related; boundary=b',
    ],
  ])('keep %s as it is', async (_name, save, type) => {
    const given = { xml: save(fault('<detail>é</detail>')), headers: { 'Content-Type': type } };
    expect((await repaired(given, 'all')).message.body).toEqual(save(fault('<detail><info>é</info></detail>')));
  });

  test('leave a signed or broken message alone, and say so', async () => {
    const signed = envelope(
      '<t:op><a>1</a></t:op>',
      '<t:Security><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/></t:Security>',
    );
    expect(await repaired(signed, 'all')).toMatchObject({
      text: signed,
      repairs: [],
      refusal: expect.stringContaining('signed'),
    });
    expect(await repaired(untyped.slice(0, -30), 'all')).toMatchObject({
      repairs: [],
      refusal: expect.stringContaining('well-formed'),
    });
  });

  test('are refused by a name that has none', () => {
    expect(parseRepairRules('nil-array, all')).toEqual(['nil-array', 'all']);
    expect(() => parseRepairRules('doctype')).toThrow('has no repair');
    expect(() => parseRepairRules('')).toThrow('no rule');
  });
});
