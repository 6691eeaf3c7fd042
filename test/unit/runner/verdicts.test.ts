import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { latherJson } from '../../support/cli';
import { documentWsdl, extension, field, sequence } from '../../support/soap';
import {
  ask,
  orderWsdl,
  serviceFiles,
  startOrderServer,
  value,
  withContract,
  writeFiles,
} from '../../support/verdicts';

const checked = (answer: string, ...checks: object[]) => ask(answer, { checks });
const typed = (answer: string, ...checks: object[]) => ask(answer, { ...withContract, checks });
const inService = (service: string, answer: string, ...checks: object[]) =>
  ask(answer, { service, operation: 'op', checks });
const script = (source: string) => ({ type: 'script', script: source });
const xpath = (expression: string, expected?: string) => ({ type: 'xpath', expression, expected });
const contains = (text: string, not?: boolean) => ({ type: 'contains', text, not });
const status = (codes: string) => ({ type: 'status', codes });
const [valid, inTime, noFault] = [{ type: 'valid' }, { type: 'time', milliseconds: 60_000 }, { type: 'no-fault' }];
const crash = 'expected no fault, got Fault Server: NullPointerException';

/** A step that must fail, the words that say why, and an honest neighbour that must pass. */
const cases: Record<string, [wrong: object, why: string, honest: object]> = {
  'a fault and a time limit': [checked('fault', inTime), crash, checked('fault', inTime, { type: 'fault' })],
  'a fault and "valid"': [typed('fault', valid), crash, typed('fault', valid, status('500'))],
  'a fault and a negated text': [checked('fault', contains('Error', true)), crash, checked('fault', contains('Null'))],
  'a fault and a negated XPath': [checked('fault', xpath('not(//*:id)')), crash, checked('fault', xpath('//e:Fault'))],
  'a fault and a count of nothing': [
    checked('fault', xpath('count(//*:id)', '0')),
    crash,
    checked('fault', xpath('count(//why)', '1')),
  ],
  'a fault and a script that looks elsewhere': [
    checked('fault', script('assert(!response.values.error)')),
    crash,
    checked('fault', script('assert.equal(response.fault.code, "Server")')),
  ],
  'a fault and an XPath for any Body': [checked('fault', xpath('//*:Body/*')), crash, checked('fault', xpath('//why'))],
  'a fault and a script for any text': [
    checked('fault', script('assert(response.text.length > 0)')),
    crash,
    checked('fault', script('assert(response.text.includes("Null"))')),
  ],
  'a namespace that only the contract shows': [
    typed('good', xpath('not(//Error)')),
    'Write *:Error',
    typed('good', xpath('not(//Error | //*:Error)')),
  ],
  'a default namespace in a script': [
    checked('rejected', script('assert(response.xpath("//Error").length === 0)')),
    'without a prefix',
    checked('good', script('if (response.values.Error) assert(false)')),
  ],
  'assert for assert.equal': [
    checked('good', script('assert(response.status, 500)')),
    'use assert.equal',
    checked('good', script('assert(response.status, "It has one.")')),
  ],
  'a capture of a name that the contract lacks': [
    ask('good', { ...withContract, captures: [{ variable: 'b', from: 'values', path: 'idd', default: '' }] }),
    'has no idd',
    ask('no-id', { ...withContract, captures: [{ variable: 'b', from: 'values', path: 'id', default: '' }] }),
  ],
  'a fault and a header': [
    checked('fault', { type: 'header', header: 'Content-Type', is: 'present' }),
    crash,
    checked('fault', { ...value('why', 'equals', 'crash'), from: 'fault' }),
  ],
  'a fault under status 200': [checked('fault-200', status('200')), crash, ask('fault-200', { allowFault: true })],
  'values under status 500': [
    checked('good-500', value('id', 'present')),
    'got HTTP 500',
    checked('good-500', value('id', 'present'), status('500')),
  ],
  'a page under status 200': [checked('page', status('200')), 'an HTML page', checked('page-401', status('401'))],
  'XML cut off in mid-tag': [checked('cut', contains('OPEN')), 'is broken', checked('good', contains('OPEN'))],
  'XML cut off, and a script': [
    checked('cut', script('assert(response.values.paid)')),
    'is broken',
    checked('good', script('assert(response.values.paid)')),
  ],
  'an answer over a limit': [
    { ...checked('good', status('200'), contains('OPEN', true)), settings: { limits: { nestingLevels: 2 } } },
    'nested more than 2',
    { ...checked('good', status('200')), settings: { limits: { nestingLevels: 9 } } },
  ],
  'no answer to a two-way operation': [
    typed('empty-202', noFault),
    'gives op a response',
    inService('OneWay', 'empty-202', valid),
  ],
  'no answer, and any 2xx': [
    typed('empty-202', status('2xx')),
    'gives op a response',
    typed('empty-202', status('202')),
  ],
  'an empty Body': [typed('hollow', inTime), 'holds nothing', checked('hollow', inTime)],
  'an empty 200 with no contract': [ask('empty-200'), 'an empty body', ask('empty-200', { oneWay: true })],
  'an unknown service': [inService('Ordres', 'good'), 'no service "Ordres"', typed('good')],

  '"valid" with a type missing': [
    inService('NoType', 'good', valid),
    'does not define the type Gone',
    typed('good', valid),
  ],
  '"valid" with a base missing': [
    inService('NoBase', 'good', valid),
    'does not define Gone',
    inService('NoBase', 'no-lines', valid),
  ],
  '"valid" with a simple type missing': [
    inService('NoSimple', 'good', valid),
    'does not define Gone',
    inService('NoSimple', 'no-lines', valid),
  ],
  'a name that the contract lacks': [
    typed('good', value('Eror', 'absent')),
    'Did you mean Error?',
    typed('good', value('Error', 'absent')),
  ],
  'a count of such a name': [
    typed('good', value('lines', 'count', '0')),
    'has no lines',
    typed('no-lines', value('line', 'count', '0')),
  ],
  'a name in another case': [
    checked('rejected', value('error', 'absent')),
    'there is Error',
    checked('good', value('error', 'absent')),
  ],
  'a path with the wrapper': [
    checked('rejected', value('opResponse.Error', 'absent')),
    'Leave opResponse out',
    checked('good', value('a.b', 'absent')),
  ],
  'XPath for a path': [
    checked('rejected', value('//Error', 'absent')),
    'is XPath',
    checked('good', xpath('not(//*:Error)')),
  ],
  'JSONPath for a path': [
    checked('rejected', value('$.Error', 'absent')),
    'is JSONPath',
    checked('good', value('Error', 'absent')),
  ],
  'a filter in a path': [
    checked('good', value('line[sku="A"]', 'absent')),
    'only a number or *',
    checked('good', value('line[2]', 'absent')),
  ],
  'a list with no index': [
    checked('good', value('line.sku', 'absent')),
    'line[*].sku',
    checked('good', value('line[*].gone', 'absent')),
  ],
  'every item absent': [
    checked('good', value('line[*].sku', 'absent')),
    'line[0].sku: expected absent, got A',
    typed('no-lines', value('line[*].sku', 'absent')),
  ],
  'a list of one with no schema': [
    checked('one-line', value('line[0].sku', 'absent')),
    'got A',
    checked('good', value('line[1].sku', 'equals', 'B')),
  ],
  'a default namespace': [
    checked('rejected', xpath('not(//Error)')),
    'Write *:Error',
    checked('rejected', xpath('//Error | //*:Error')),
  ],
  'a default namespace in a count': [
    checked('rejected', xpath('count(//Error)', '0')),
    'Write *:Error',
    checked('good', xpath('count(//Error)', '0')),
  ],
  '"differs" with no value': [
    checked('good', value('id', 'differs')),
    'no value to compare',
    checked('good', value('id', 'differs', '')),
  ],
  "a spreadsheet's TRUE": [
    typed('good', value('paid', 'differs', 'TRUE')),
    'got true',
    typed('good', value('paid', 'differs', 'FALSE')),
  ],
  'a decimal comma': [
    typed('good', value('total', 'differs', '44,80')),
    'is not a number',
    typed('good', value('total', 'differs', '44.81')),
  ],
  'a time with no zone': [
    typed('good', value('at', 'differs', '2024-03-01T10:00:00')),
    'only one of them has a time zone',
    typed('good', value('at', 'differs', '2024-03-01T10:00:00+01:00')),
  ],
  'a value outside an enumeration': [
    typed('good', value('state', 'differs', 'FAILD')),
    'Did you mean FAILED?',
    typed('good', value('state', 'differs', 'FAILED')),
  ],
  'a header name with a colon': [
    checked('good', { type: 'header', header: 'Content-Type:', is: 'absent' }),
    'not the name of an HTTP header',
    checked('good', { type: 'header', header: 'ETag', is: 'absent' }),
  ],
  "Java's syntax in a pattern": [
    checked('good', { type: 'matches', pattern: '\\p{Upper}{4}', not: true }),
    'JavaScript patterns lack',
    checked('good', { type: 'matches', pattern: '.*Exception.*', not: true }),
  ],

  'a bare comparison': [
    checked('good', script('response.values.state === "X"')),
    'asserts nothing',
    checked('good', script('return response.values.state === "OPEN"')),
  ],
  'an empty script': [
    checked('good', script('// assert(true)')),
    'asserts nothing',
    checked('good', script('if (response.fault) throw new Error("No")')),
  ],
  'returning undefined': [
    checked('good', script('return response.values.rows && response.values.rows.length > 0')),
    'returned undefined',
    checked('good', script('if (response.values.rows) return false')),
  ],
  'asserting an empty selection': [
    checked('good', script('assert(response.xpath("//*:nope"))')),
    'assertion',
    checked('good', script('assert(response.xpath("//*:id"))')),
  ],
  'asserting a false XPath': [
    checked('good', script('assert(response.xpath("//*:total = 2"))')),
    'assertion',
    checked('good', script('assert(response.xpath("//*:total > 2"))')),
  ],
  'two misspelt sides': [
    checked('good', script('assert.equal(response.values.totl, response.values.summ)')),
    'Both sides',
    checked('good', script('assert.equal(response.values.Error, undefined)')),
  ],
  'a capture with a broken XPath': [
    ask('good', { captures: [{ variable: 'a', from: 'xpath', path: '//*:id[' }] }),
    'cannot be evaluated',
    ask('good', { captures: [{ variable: 'a', from: 'xpath', path: '//*:id' }] }),
  ],
  '"skip: false"': [ask('fault', { step: { skip: false } }), crash, ask('good', { step: { skip: '' } })],
};

/** What the release failed, or worded otherwise. */
const others: Record<string, [step: object, why?: string]> = {
  'TRUE equals true': [typed('good', value('paid', 'equals', 'TRUE'))],
  'every item meets it': [typed('good', value('line[*].count', 'at-least', '1'), value('line[*].sku', 'count', '2'))],
  'one item does not': [
    typed('good', value('line[*].count', 'at-most', '1')),
    'line[1].count: expected at most 1, got 2',
  ],
  'there is no item to meet it': [typed('no-lines', value('line[*].count', 'at-least', '1')), 'got no items'],
  'the variables are filled in': [
    typed('good', value('total', 'equals', '{{total}}')),
    'total: expected 44.85, got 44.80',
  ],
};

const withLine = (types: string) =>
  documentWsdl(
    ['id', 'total', 'paid', 'at', 'state'].map((name) => field(name, 'xsd:string', 'minOccurs="0"')).join('') +
      field('line', types ? 't:Line' : 't:Gone', 'minOccurs="0" maxOccurs="9"'),
    types,
  );

const results = new Map<string, any>();
beforeAll(async () => {
  const server = await startOrderServer();
  const root = mkdtempSync(join(tmpdir(), 'lather-'));
  const steps = [
    ...Object.entries(cases).flatMap(([name, [wrong, , honest]]) => [
      { ...wrong, name },
      { ...honest, name: `${name}, honest` },
    ]),
    ...Object.entries(others).map(([name, [step]]) => ({ ...step, name })),
  ];
  writeFiles(root, {
    'lather.yaml': { format: 1, name: 'Test', variables: { host: server.origin, total: '44.85' } },
    ...serviceFiles('Orders', orderWsdl),
    ...serviceFiles('OneWay', orderWsdl.replace('<output message="t:out"/>', '').replace(/<output>.*<\/output>/, '')),
    ...serviceFiles('NoType', withLine('')),
    ...serviceFiles('NoBase', withLine(extension('Line', 't:Gone', ''))),
    ...serviceFiles(
      'NoSimple',
      withLine(
        sequence(field('sku', 't:Sku') + field('count'), 'Line') +
          '<xsd:simpleType name="Sku"><xsd:restriction base="t:Gone"/></xsd:simpleType>',
      ),
    ),
    ...Object.fromEntries(steps.map((step, index) => [`collections/A/${index}.yaml`, step])),
  });
  for (const result of (await latherJson(['run', root])).results) results.set(result.name, result);
  server.stop();
  rmSync(root, { recursive: true });
});

const reasonsOf = ({ error, checks }: any) => [error?.message, ...checks.map(({ message }) => message)].join('\n');

describe.each(Object.entries(cases))('%s', (name, [, why]) => {
  test('fails, and says why', () => {
    expect(results.get(name).outcome).toBe('failed');
    expect(reasonsOf(results.get(name))).toContain(why);
  });

  test('has an honest neighbour that passes', () => {
    const honest = results.get(`${name}, honest`);
    expect(honest.outcome, reasonsOf(honest)).toBe('passed');
  });
});

test.each(Object.entries(others))('%s', (name, [, why]) => {
  expect(results.get(name).outcome).toBe(why ? 'failed' : 'passed');
  expect(reasonsOf(results.get(name))).toContain(why ?? '');
  expect(JSON.stringify(results.get(name).checks)).not.toContain('{{');
});
