import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Check } from '#shared/workspace/checks';
import { proposeCheck } from '../../../electron/checks/propose';
import { maskResult, runChecks } from '../../../electron/checks/run-checks';
import { snapshotOf } from '../../../electron/checks/snapshot-values';
import { Masker } from '../../../electron/secrets/masker';
import { valueAt } from '../../../electron/soap/message/value';
import { documentWsdl, envelope, field, load, read, registryFor, sequence } from '../../support/soap';

const definition = await load(
  documentWsdl(
    [
      field('name'),
      field('price', 'xsd:decimal'),
      field('id', 'xsd:long'),
      field('paid', 'xsd:boolean'),
      field('at', 'xsd:dateTime'),
      field('note', 'xsd:string', 'nillable="true"'),
      field('blank'),
      field('gone', 'xsd:string', 'minOccurs="0"'),
      field('line', 't:Line', 'minOccurs="0" maxOccurs="unbounded"'),
    ].join(''),
    sequence(field('code') + field('stamp'), 'Line'),
  ),
);
const line = (code: string, stamp: string) => `<line><code>${code}</code><stamp>${stamp}</stamp></line>`;
const content = `<name>O'Neil &amp; Co</name><price>10.50</price><id>9007199254740993</id><paid>1</paid>
  <at>2024-01-31T10:30:00+01:00</at><note xsi:nil="true"/><blank/>${line('007', 'a')}${line('B', 'b')}`;
const good = envelope(`<opResponse xmlns="urn:test">${content}</opResponse>`, '<t:Session>s1</t:Session>');
const fault = envelope(
  '<e:Fault><faultcode>e:Client.Auth</faultcode><faultstring>Refused</faultstring><detail><t:why>locked</t:why></detail></e:Fault>',
);
const variables = new Map([
  ['who', { value: "O'Neil & Co" }],
  ['dots', { value: '1.5.' }],
]);

async function judge(check: Check, xml = good, status = 200) {
  const headers = [['Content-Type', 'text/xml']];
  const http: any = { response: { status, statusText: '', headers }, timing: { total: 40 } };
  const call = {
    levels: [],
    variables,
    registry: registryFor(definition),
    operation: definition.bindings[0].operations[0],
  };
  return (await runChecks([check], { call, http, body: xml ? read(xml, definition) : undefined })).results[0];
}

const value = (path: string, is: string, wanted?: string, from?: string) => ({
  type: 'value',
  path,
  is,
  value: wanted,
  from,
});
const xpath = (expression: string, expected?: string, wildcards?: boolean) => ({
  type: 'xpath',
  expression,
  expected,
  wildcards,
});

describe.each<[string, any, any, string, string?]>([
  // The kind, one that passes, a near one that fails, what that one shows as actual, and the response.
  [
    'fault',
    { type: 'fault', code: 'soap:Client', text: 'locked' },
    { type: 'fault', code: 'Cli' },
    'Client.Auth: Refused',
    fault,
  ],
  ['fault text', { type: 'fault', text: 'Refused' }, { type: 'fault', text: 'refused' }, 'Refused', fault],
  ['no fault', { type: 'no-fault' }, { type: 'fault' }, 'no fault'],
  ['status', { type: 'status', codes: '500, 2xx' }, { type: 'status', codes: '200', not: true }, '200'],
  ['status list', { type: 'status', codes: '200' }, { type: 'status', codes: 'OK', not: true }, 'not a list'],
  [
    'header',
    { type: 'header', header: 'content-type', is: 'contains', value: 'xml' },
    { type: 'header', header: 'ETag', is: 'present' },
    'absent',
  ],
  ['time', { type: 'time', milliseconds: 40 }, { type: 'time', milliseconds: 39 }, '40 ms'],
  [
    'contains',
    { type: 'contains', text: '{{who}}' },
    { type: 'contains', text: '<PRICE>', ignoreCase: true, not: true },
    '10.50',
  ],
  ['matches', { type: 'matches', pattern: '<id>\\d{16}<' }, { type: 'matches', pattern: '{{dots}}' }, 'none in'],
  [
    'a broken pattern',
    { type: 'matches', pattern: '\\(', not: true },
    { type: 'matches', pattern: '(', not: true },
    'not a regular expression',
  ],
  ['decimal', value('price', 'equals', '10.5'), value('price', 'equals', '10.51'), '"10.50"'],
  [
    'long',
    value('id', 'greater-than', '9007199254740992'),
    value('id', 'equals', '9007199254740992'),
    '9007199254740993',
  ],
  ['text', value('line[0].code', 'equals', '007'), value('line[0].code', 'equals', '7'), '"007"'],
  ['boolean', value('paid', 'equals', 'true'), value('paid', 'differs', 'true'), '"1"'],
  ['instant', value('at', 'equals', '2024-01-31T09:30:00Z'), value('at', 'equals', '2024-01-31T09:30:00'), '+01:00'],
  ['order', value('price', 'at-most', '10.5'), value('name', 'less-than', '3'), 'not numbers or times'],
  ['nil', value('note', 'nil'), value('blank', 'nil'), '""'],
  ['empty', value('blank', 'empty'), value('note', 'empty'), 'nil'],
  ['absent', value('gone', 'absent'), value('note', 'absent'), 'nil'],
  ['a slip in a path', value('line[1].code', 'present'), value('line[1].Code', 'differs', 'x'), 'Did you mean code?'],
  ['count', value('line', 'count', '2'), value('line', 'count', '3'), '2 items'],
  ['SOAP header', value('Session', 'equals', 's1', 'headers'), value('why', 'absent', undefined, 'fault'), 'no fault'],
  ['fault detail', value('why', 'equals', 'locked', 'fault'), value('gone', 'absent'), 'Refused', fault],
  ['XPath truth', xpath("//t:name = '{{who}}'"), xpath('count(//t:line) = 3'), 'false'],
  ['XPath selection', xpath('//*:blank', ''), xpath('//*:gone', '*', true), 'nothing selected'],
  [
    'XPath 3.1',
    xpath('string-join(//t:code ! lower-case(.), "-")', '007-b'),
    xpath('//t:code[', 'x'),
    'cannot be evaluated',
  ],
  ['a prolog', xpath('declare namespace x="urn:test"; //x:price', '10.*', true), xpath('//t:price', '10.*'), '10.50'],
  [
    'expected XML',
    xpath('//t:line[1]', '<q:line xmlns:q="urn:test">\n <q:code>0*</q:code>\n <q:stamp>*</q:stamp>\n</q:line>', true),
    xpath('//t:line[1]', '<t:line><t:code>*</t:code></t:line>', true),
    '/line/stamp is not expected',
  ],
  ['its namespace', xpath('//t:blank', '<t:blank/>'), xpath('//t:blank', '<blank/>'), '{urn:test}blank stands where'],
  [
    'XQuery',
    {
      type: 'xquery',
      expression:
        '<all>{ for $l in //t:line order by $l/t:stamp descending return <c>{ data($l/t:code) }</c> }{ //t:blank }</all>',
      expected: '<all><c>B</c><c>007</c><t:blank/></all>',
    },
    { type: 'xquery', expression: '<n>{ count(//t:line) }</n>', expected: '<n>3</n>' },
    '/n is "2", not "3"',
  ],
  [
    'script',
    { type: 'script', script: 'assert(response.values.paid)' },
    { type: 'script', script: 'assert.equal(response.values.price, "9")' },
    '10.50',
  ],
  ['signature', { type: 'no-fault' }, { type: 'signature' }, 'no signature'],
])('%s', (_kind, passing, failing, actual, xml) => {
  test('passes, and a near one fails with what was found', async () => {
    const { outcome, actual: found } = await judge(passing, xml);
    expect(outcome, found).toBe('passed');
    expect(await judge(failing, xml)).toMatchObject({ outcome: 'failed', actual: expect.stringContaining(actual) });
  });
});

test('"not a fault" fails on a fault under 200, a message cut short, a page and a bad status', async () => {
  const results = await Promise.all([
    judge({ type: 'no-fault' }, fault),
    judge({ type: 'no-fault' }, good.slice(0, -40)),
    judge({ type: 'no-fault' }, '<html><body>Sign in</body></html>'),
    judge({ type: 'no-fault' }, good, 503),
    judge({ type: 'no-fault' }, ''),
  ]);
  expect(results.map(({ outcome }) => outcome)).toEqual(Array(5).fill('failed'));
});

test('"valid" names the line and the value', async () => {
  expect((await judge({ type: 'valid' })).outcome).toBe('passed');
  expect(await judge({ type: 'valid' }, good.replace('10.50', 'cheap'))).toMatchObject({
    outcome: 'failed',
    actual: expect.stringMatching(/^Line 1: .*cheap/),
  });
});

describe('a snapshot', () => {
  const snapshot = (xml: string, ignore?: string[]): Check => ({
    type: 'snapshot',
    ignore,
    ...snapshotOf(read(xml, definition).message, [], defaultLimits),
  });

  test('ignores prefixes and layout', async () => {
    const prefixed = envelope(
      `<t:opResponse>${content.replace(/<(\/?)(\w)/g, '<$1t:$2').replaceAll('<t:line', '\n<t:line')}</t:opResponse>`,
    );
    expect((await judge(snapshot(good), prefixed)).outcome).toBe('passed');
  });

  test('tells nil from empty, and lists each difference on both sides', async () => {
    expect(
      await judge(snapshot(good), good.replace('<note xsi:nil="true"/>', '<note/>').replace(line('B', 'b'), '')),
    ).toMatchObject({
      outcome: 'failed',
      expected: 'note: nil\nline[1]: a struct',
      actual: 'note: ""\nline[1]: absent',
    });
  });

  test.each([
    [['stamp'], 'passed'],
    [['line[*].stamp'], 'passed'],
    [['line[0].stamp'], 'failed'],
    [['code'], 'failed'],
  ])('with %j ignored has %s', async (ignore, outcome) => {
    expect((await judge(snapshot(good, ignore), good.replace('<stamp>b', '<stamp>c'))).outcome).toBe(outcome);
  });

  test('of a fault, and one that was never taken', async () => {
    expect((await judge(snapshot(fault), fault)).outcome).toBe('passed');
    expect((await judge(snapshot(good), fault)).outcome).toBe('failed');
    expect((await judge({ type: 'snapshot' })).outcome).toBe('failed');
  });
});

test('what an import could not convert never passes', async () => {
  expect((await judge({ type: 'unconverted', reason: 'It is Groovy.' })).outcome).toBe('skipped');
});

test.each(['name', 'price', 'note', 'blank', 'line'])(
  'the check proposed for %s passes, braces and all',
  async (name) => {
    const xml = good.replace('&amp; Co', '{{who}} (1+1)');
    const check = proposeCheck(valueAt(read(xml, definition).message.values, [name]), ['values', name]);
    expect((await judge(check, xml)).outcome).toBe('passed');
    expect((await judge(check, envelope('<t:opResponse/>'))).outcome).toBe('failed');
  },
);

test('a secret is masked where it is quoted as JSON or cut short', () => {
  const masker = new Masker(['pa"ss\\word-that-is-long']);
  const actual = `${JSON.stringify('pa"ss\\word-that-is-long')} and "pa"ss\\wo…"`;
  expect(maskResult({ type: 'valid', name: '', outcome: 'failed', expected: '', actual }, masker).actual).toBe(
    '"******" and "******…"',
  );
});

test.each<[Check, string]>([
  [{ type: 'xpath', expression: '//*:name', expectd: 'Other' }, 'no field "expectd". Did you mean expected?'],
  [{ type: 'xpath', expression: '//*:name', value: 'Other' }, 'no field "value". It takes'],
  [{ type: 'value', path: 'name', is: 'contains' }, 'no value to look for'],
  [{ type: 'value', path: 'name', is: 'present', value: 'Other' }, 'takes no value'],
])('a slip that would leave a check with nothing to ask fails it: %j', async (check, cause) => {
  expect(await judge(check)).toMatchObject({ outcome: 'failed', actual: expect.stringContaining(cause) });
});
