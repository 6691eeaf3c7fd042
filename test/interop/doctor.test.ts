import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { examineContract, examineMessage } from '../../electron/doctor/examine';
import { openDefinition } from '../../electron/sources/open-definition';
import { repairMessage } from '../../electron/doctor/repair';
import { rules } from '../../electron/doctor/rules';
import { allOperations } from '../../electron/soap/wsdl/find-operation';
import { buildRequest } from '../../electron/transport/request';
import { sendHttp } from '../../electron/transport/send';
import { run } from '../support/cli';
import { serve, withStack } from '../support/fixtures';
import { xmlReply } from '../support/servers';
import { arrayType, encoded, envelope, load, registryFor, rpcWsdl, rulesOf } from '../support/soap';
import { hasStacks } from '../support/stacks';

const options = { timeout: 30, limits: defaultLimits };
const contractOf = (definition) => ({
  operations: allOperations(definition),
  registry: registryFor(definition),
  limits: defaultLimits,
});

/** A request that a rule flags, what the stack answers to it, and where there is a repair, what it answers after that. */
type Harm = [rule: string, body: string, harm: RegExp, after?: RegExp, headers?: Record<string, string>];

const shown = new Set<string>();

function reproduces(label: string, name: string, path: string, action: (body: string) => string, cases: Harm[]) {
  for (const [rule] of cases) shown.add(`${rule} on ${label}`);
  describe.skipIf(!hasStacks(name))(`${label} at ${path}`, () => {
    const stack = withStack(name);
    const post = async ({ headers, body }) => {
      const request = buildRequest('POST', stack.origin + path, headers, body);
      const chunked = headers.some(([each]) => each === 'Transfer-Encoding');
      const sent = chunked
        ? { ...request, headers: request.headers.filter(([each]) => each !== 'Content-Length') }
        : request;
      const { response, error } = await sendHttp(sent, options);
      return { ...response, text: `${response?.status} ${response?.body.toString() ?? error.message}` };
    };

    test.each(cases)('%s', async (rule, body, harm, after, more) => {
      const definition = await openDefinition(stack.origin + path, options);
      const contract = contractOf(definition);
      const headers = Object.entries({
        'Content-Type': 'text/xml; charset=utf-8',
        SOAPAction: `"${action(body)}"`,
        ...more,
      });
      const request = { direction: 'request' as const, headers, body: Buffer.from(body) };
      const response = await post(request);
      expect(response.text).toMatch(harm);
      const [asked, answered] = [
        await examineMessage(request, contract),
        await examineMessage({ ...response, direction: 'response' }, contract, request),
      ];
      expect(rulesOf([...asked.findings, ...answered.findings])).toContain(rule);
      if (response.text.includes('Envelope')) expect(answered.stack).toContain(label);
      // PHP writes no WSDL of its own.
      if (label !== 'PHP') expect(examineContract(definition).stack).toContain(label);
      if (after) expect((await post((await repairMessage(request, contract, [rule])).message)).text).toMatch(after);
    });
  });
}

const directory = 'http://example.com/directory/';
const divide = (content: string, header = '') =>
  envelope(`<d:Divide xmlns:d="${directory}">${content}</d:Divide>`, header);
const seven = divide('<d:A>7</d:A><d:B>2</d:B>');
const [zero, three] = [/^200 .*<Quotient>0</s, /^200 .*<Quotient>3</s];

reproduces('ASMX', 'mono', '/Doc.asmx', (body) => directory + /<d:(\w+)/.exec(body)[1], [
  ['wrong-namespace', divide('<A>7</A><d:B>2</d:B>'), zero, three],
  ['field-case', divide('<d:a>7</d:a><d:B>2</d:B>'), zero, three],
  ['missing-element', divide('<d:B>2</d:B>'), zero],
  ['invalid-value', divide('<d:A/><d:B>2</d:B>'), /^500 .*Client/s],
  ['wrong-soap-action', seven, /^500 .*did not recognize/s, three, { SOAPAction: '"urn:other"' }],
  [
    'version-content-type',
    seven,
    /^415/,
    three,
    { 'Content-Type': `application/soap+xml; action="${directory}Divide"` },
  ],
  [
    'charset-mismatch',
    envelope(`<d:SplitName xmlns:d="${directory}"><d:FullName>Zoë X</d:FullName></d:SplitName>`),
    /<First>ZoÃ«</,
    undefined,
    { 'Content-Type': 'text/xml; charset=iso-8859-1' },
  ],
]);

const rpc = 'http://example.com/directory-rpc/';
reproduces('ASMX', 'mono', '/Rpc.asmx', () => `${rpc}Sum`, [
  [
    'array-without-type',
    envelope(`<r:Sum xmlns:r="${rpc}"><Values><i>1</i><i>2</i></Values></r:Sum>`),
    /^500 /,
    /^200 .*>3</s,
  ],
]);

const book = (content: string, header = '') =>
  envelope(content.replace(/^<b:\w+/, '$& xmlns:b="urn:AddressBook"'), header);
const lookUp = '<b:getAddressFromName><name>Alice</name></b:getAddressFromName>';
const found = /^200 .*Exampleton/s;

reproduces('Axis', 'axis', '/axis/services/AddressBook', () => '', [
  [
    'unexpected-element',
    book('<b:addEntry><name>x</name><address><zipCode>1</zipCode></address></b:addEntry>'),
    /^500 .*zipCode/s,
  ],
  ['unknown-operation', book('<b:nothing/>'), /^500 .*No such operation/s],
  ['undeclared-must-understand', book(lookUp, '<t:Extra e:mustUnderstand="1"/>'), /^500 .*MustUnderstand/s],
  ['processing-instruction', book(lookUp).replace('<e:Body>', '<e:Body><?note a?>'), /^500 .*instructions/is, found],
  ['text-before-declaration', `\n<?xml version="1.0"?>${book(lookUp)}`, /^500 /, found],
  ['chunked-request', book(lookUp), /^(500|undefined) /, undefined, { 'Transfer-Encoding': 'chunked' }],
]);

const add = (content = '<a>1</a><b>2</b>') => envelope(`<s:add xmlns:s="urn:shop">${content}</s:add>`);
reproduces('PHP', 'php', '/wsdl', () => 'urn:shop#add', [
  ['dangling-reference', add('<a href="#gone"/><b>2</b>'), /^500 .*Unresolved reference/s],
  ['doctype', `<!DOCTYPE Envelope>${add()}`, /^500 .*DTD/s],
  ['envelope-namespace', add().replace('soap/envelope/', 'soap/envelope'), /^500 .*Version/s],
]);

const divided = (content: string, header = '') =>
  envelope(`<o:divide xmlns:o="urn:orders">${content}</o:divide>`, header);
reproduces('Spyne', 'spyne', '/soap11', () => 'divide', [
  ['element-order', divided('<o:b>2</o:b><o:a>7</o:a>'), /^500 .*SchemaValidationError/s, /^200 /],
  ['ignored-must-understand', divided('<o:a>7</o:a><o:b>2</o:b>', '<t:Extra e:mustUnderstand="1"/>'), /^200 /],
]);

const misread = [
  ['missing-xsi-type', 'xsd:int', '<r>3</r>', '"3"', '3'],
  ['nil-array', 't:Numbers', '<r xsi:nil="1"/>', 'null', '[]'],
];
for (const [rule] of misread) shown.add(`${rule} on PHP`);

test.skipIf(!hasStacks('php')).each(misread)(
  "PHP's client with no WSDL misreads %s, until it is repaired",
  async (rule, type, content, before, after) => {
    const contract = contractOf(await load(rpcWsdl({ r: type }, arrayType('Numbers', 'xsd:int[]'))));
    const reply = { body: Buffer.from(encoded(content)) };
    const replies = [reply.body, (await repairMessage(reply, contract, [rule])).message.body];
    const { origin } = await serve((_request, response) => xmlReply(response, replies.shift()));
    const script = `$c = new SoapClient(null, ['location' => '${origin}/', 'uri' => 'urn:test']); echo json_encode($c->op()), ' ', json_encode($c->op());`;
    expect((await run('php', ['-r', script])).stdout).toBe(`${before} ${after}`);
  },
);

test('each rule that claims a real stack is shown on it here', () => {
  expect(
    new Set(rules.flatMap(({ name, reproducedOn }) => (reproducedOn ? `${name} on ${reproducedOn}` : []))),
  ).toEqual(shown);
});
