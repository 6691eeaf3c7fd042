import { describe, expect, test } from 'vitest';
import { validateMessage } from '../../../electron/soap/validation/validate-message';
import { documentWsdl, envelope, extension, field, load, registryFor, rpcWsdl, sequence } from '../../support/soap';

async function judge(wsdl: string, xml: string, direction?: 'response') {
  const definition = await load(wsdl);
  const { operations } = definition.bindings[0];
  const { problems } = await validateMessage(xml, { registry: registryFor(definition), operations, direction });
  return problems.map(({ severity, rule }) => `${severity} ${rule}`);
}

const call = '<t:op/>';
const after = (more: string) => envelope(call).replace('</e:Body>', `</e:Body>${more}`);
const fault = (content: string) => envelope(`<e:Fault>${content}</e:Fault>`);
const parts = '<faultcode>e:Server</faultcode><faultstring/>';

describe('what SOAP itself demands', () => {
  test.each<[string, string, string[]]>([
    ['two Bodies', after('<e:Body/>'), ['error envelope-structure']],
    ['an unqualified trailer', after('<x/>'), ['error envelope-structure']],
    ['a qualified trailer', after('<t:x/>'), []],
    ['text in the Body', envelope(`hello${call}`), ['error unexpected-text']],
    ['a wrong flag', envelope(call, '<t:h e:mustUnderstand="yes"/>'), ['error invalid-value']],
    ["SOAP 1.2's flag", envelope(call, '<t:h e:mustUnderstand="true"/>'), ['warning invalid-value']],
    ['an unqualified header', envelope(call, '<h/>'), ['error wrong-namespace']],
    ['a document type', `<!DOCTYPE a>${envelope(call)}`, ['error doctype']],
    ['a fault', fault(`${parts}<t:more/>`), []],
    ['a stray part of a fault', fault(`${parts}<more/>`), ['error unexpected-element']],
    ['a qualified part of a fault', fault(`${parts}<e:detail/>`), ['error wrong-namespace']],
    ['an undeclared fault code', fault(parts.replace('e:', 'z:')), ['error invalid-value']],
  ])('%s', async (_name, xml, expected) => expect(await judge(documentWsdl(''), xml)).toEqual(expected));

  const code = '<e:Code><e:Value>e:Sender</e:Value></e:Code>';
  const reason = '<e:Reason><e:Text xml:lang="en"/></e:Reason>';
  test.each<[string, string[]]>([
    [code + reason, []],
    [reason + code, ['error element-order']],
    [code.replace('Sender', 'Client') + reason, ['error invalid-value']],
    [code + reason.replace(' xml:lang="en"', ''), ['error missing-attribute']],
    ['<e:Code/><e:Reason/>', ['error missing-element', 'error missing-element']],
  ])('a SOAP 1.2 fault of %s', async (content, expected) => {
    const xml = fault(content).replace(
      'http://schemas.xmlsoap.org/soap/envelope/',
      'http://www.w3.org/2003/05/soap-envelope',
    );
    expect(await judge(documentWsdl('').replace('wsdl/soap/', 'wsdl/soap12/'), xml)).toEqual(expected);
  });
});

test.each<[string, 'response' | undefined, string[]]>([
  ['opResponse', undefined, []],
  ['opResult', undefined, ['warning unexpected-element']],
  ['op2', undefined, ['error unknown-operation']],
  ['typo', undefined, ['error unknown-operation']],
  ['anything', 'response', ['warning unexpected-element']],
])('the rpc wrapper %s', async (name, direction, expected) => {
  const xml = envelope(`<t:${name}><n>1</n></t:${name}>`);
  expect(await judge(rpcWsdl({ n: 'xsd:int' }), xml, direction)).toEqual(expected);
});

test('a value whose type is not defined is said to be unchecked', async () => {
  const xml = envelope('<t:op><t:a><junk/></t:a></t:op>');
  expect(await judge(documentWsdl(field('a', 't:Gone')), xml)).toEqual(['warning missing-type']);
});

describe.each([undefined, 'model'] as const)('block, with the engine %s', (engine) => {
  const [derived, substitute] = ['<t:shape xsi:type="t:Circle"/>', '<t:circle/>'];
  test.each([
    ['', '', derived, true],
    ['extension', '', derived, false],
    ['restriction', '', derived, true],
    ['', '#all', derived, false],
    ['#all', '#all', '<t:shape xsi:type="t:Shape"/>', true],
    ['', '', substitute, true],
    ['substitution', '', substitute, false],
    ['', 'extension', substitute, false],
    ['substitution', '', derived, true],
  ])('"%s" on the element and "%s" on its type: %s', async (ofElement, ofType, content, isValid) => {
    const types = [
      sequence('', 'Shape').replace('name="Shape"', `$& block="${ofType}"`),
      extension('Circle', 't:Shape', ''),
      `<xsd:element name="shape" type="t:Shape" block="${ofElement}"/>`,
      '<xsd:element name="circle" type="t:Circle" substitutionGroup="t:shape"/>',
    ];
    const definition = await load(documentWsdl('<xsd:element ref="t:shape"/>', types.join('')));
    const options = { registry: registryFor(definition), operations: definition.bindings[0].operations, engine };
    const { problems } = await validateMessage(envelope(`<t:op>${content}</t:op>`), options);
    expect(problems.map(({ message }) => message)).toEqual(isValid ? [] : [expect.stringContaining('blocks')]);
  });
});

describe('declared headers and faults', () => {
  const wsdl = documentWsdl('', field('auth', 'xsd:int') + field('why', 'xsd:int') + field('denied', 'xsd:int'))
    .replace(
      '<portType',
      '<message name="more"><part name="auth" element="t:auth"/><part name="denied" element="t:denied"/></message><message name="f"><part name="why" element="t:why"/></message>$&',
    )
    .replace('<output message="t:out"/>', '$&<fault name="f" message="t:f"/>')
    .replace(
      '<input><soap:body use="literal"/>',
      '$&<soap:header message="t:more" part="auth" use="literal">' +
        '<soap:headerfault message="t:more" part="denied" use="literal"/></soap:header>',
    );
  const signed =
    'xmlns:u="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd" u:Id="a"';
  test.each<[string, string, string[]]>([
    ['a missing header', envelope(call), ['warning missing-header']],
    ['a signed header', envelope(call, `<t:auth e:mustUnderstand="1" ${signed}>1</t:auth>`), []],
    ['a wrong header', envelope(call, '<t:auth>x</t:auth>'), ['error invalid-value']],
    ['a right detail', fault(`${parts}<detail><t:why>1</t:why><host/></detail>`), []],
    ['a wrong detail', fault(`${parts}<detail><t:why>x</t:why></detail>`), ['error invalid-value']],
    ['a detail in another namespace', fault(`${parts}<detail><why>1</why></detail>`), ['warning wrong-namespace']],
    [
      'a wrong header of a fault',
      envelope(`<e:Fault>${parts}</e:Fault>`, '<t:denied>x</t:denied>'),
      ['error invalid-value'],
    ],
  ])('%s', async (_name, xml, expected) => expect(await judge(wsdl, xml)).toEqual(expected));
});

test.each<[string, string, string[]]>([
  ['stray="1"', '', ['error wrong-namespace']],
  ['e:encodingStyle="urn:x"', '', ['warning unexpected-attribute']],
  ['', '<t:a enc:id="x" enc:ref="x"/>', ['error unexpected-attribute']],
  ['', '<t:a enc:id="x"/><t:b enc:id="x"/>', ['error duplicate-id']],
  ['', '<t:a enc:arraySize="2 *"/><t:b enc:arraySize="* 2"/>', ['error invalid-value']],
  ['', '<t:a enc:nodeType="list"/>', ['error invalid-value']],
])('a SOAP 1.2 envelope with %s%s', async (attributes, headers, expected) => {
  const xml = envelope(call, headers)
    .replace('<e:Envelope', `$& ${attributes}`)
    .replace('http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope')
    .replace('http://schemas.xmlsoap.org/soap/encoding/', 'http://www.w3.org/2003/05/soap-encoding');
  expect(await judge(documentWsdl('').replace('wsdl/soap/', 'wsdl/soap12/'), xml)).toEqual(expected);
});
