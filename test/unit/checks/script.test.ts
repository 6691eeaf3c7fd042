import { describe, expect, test } from 'vitest';
import { defaultLimits, type Limits } from '#shared/limits';
import { scriptApiOf } from '#shared/script-api';
import type { Variable } from '../../../electron/settings/expand';
import { runScript, type ScriptResponse } from '../../../electron/checks/run-script';
import { evaluateScript } from '../../../electron/sandbox/sandbox';
import { encoded, envelope, read } from '../../support/soap';

const variables = new Map<string, Variable>([
  ['host', { value: 'example' }],
  ['address', { value: 'http://{{host}}/', template: true }],
  ['captured', { value: '{{host}}' }],
  ['circle', { value: '{{circle}}', template: true }],
]);
const responseOf = (xml: string): ScriptResponse => ({
  status: 200,
  time: 12,
  headers: [['X-Trace', 'abc']],
  body: read(xml),
});
const response = responseOf(encoded('<count xsi:type="xsd:int">2</count><name>a</name><name>é😀</name>'));
const run = (source: string, limits: Partial<Limits> = {}) =>
  runScript(source, { variables, response, limits: { ...defaultLimits, ...limits } });
const valueOf = async (expression: string) => {
  const { log, error } = await run(`console.log([${expression}])`);
  return error?.message ?? JSON.parse(log[0]!)[0];
};

describe('the API', () => {
  test.each([
    ['response.values', { count: 2, name: ['a', 'é😀'] }],
    ['[response.status, response.time, response.fault, response.headers]', [200, 12, null, {}]],
    ['[response.header("x-trace"), response.httpHeaders]', ['abc', [['X-Trace', 'abc']]]],
    ['response.xpath("//name")', ['a', 'é😀']],
    ['response.xpath("count(//name)")', ['2']],
    ['response.text.startsWith("<e:Envelope")', true],
    [
      '["address", "captured", "none"].map((name) => String(variables.get(name)))',
      ['http://example/', '{{host}}', 'undefined'],
    ],
    ['(variables.set("host", "other"), variables.get("address"))', 'http://other/'],
    ['variables.get("circle")', 'The variable {{circle}} is defined in terms of itself.'],
    ['variables.set("id", response.values.id)', 'The variable id cannot be set to undefined.'],
    ['[base64.encode("é"), base64.decode("w6k="), base64.decode("w6k=", "hex")]', ['w6k=', 'é', 'c3a9']],
    ['base64.decode("not base64!")', 'The text is not base64.'],
    ['hash("SHA-1", "abc")', 'a9993e364706816aba3e25717850c26c9cd0d89d'],
    ['hmac("md5", "Jefe", "what do ya want for nothing?")', '750c783e6ab0b503eaa86e310a5db738'],
    ['hash("crc", "")', 'The algorithm must be md5, sha1, sha256, sha384 or sha512, but is "crc".'],
    ['uuid().length', 36],
    ['["a\\0b\\ud800", 10n ** 20n, NaN, new Set([1])]', ['a\0b\ud800', '100000000000000000000', 'NaN', [1]]],
    ['{ async: "async" }.async /* async */', 'async'],
  ])('%s', async (expression, expected) => expect(await valueOf(expression)).toEqual(expected));

  test('has all that the editor offers', async () => {
    const missing = scriptApiOf('check').map(({ name }) => `${name} === undefined && '${name}'`);
    expect(await valueOf(`[${missing.join()}].filter(Boolean)`)).toEqual([]);
  });

  test('gives a fault, and no response where there was none', async () => {
    const fault = responseOf(
      envelope('<e:Fault><faultcode>e:Client</faultcode><faultstring>No</faultstring></e:Fault>'),
    );
    const input = { variables: undefined, limits: defaultLimits };
    expect((await runScript('console.log(response.fault.code)', { ...input, response: fault })).log).toEqual([
      'Client',
    ]);
    expect((await runScript('console.log(response)', input)).log).toEqual(['undefined']);
  });

  test('keeps what was set and logged before a failure', async () => {
    expect(await run('variables.set("n", 1); console.log("n is", { n: 1 });\nassert(false);')).toEqual({
      set: new Map([['n', '1']]),
      log: ['n is {"n":1}'],
      failure: { message: 'The assertion on line 2 failed.' },
    });
  });

  test.each([
    ['assert.equal({ a: [1], b: 2 }, { b: 2, a: [1] }); return true', undefined],
    ['return false', { message: 'The script returned false.' }],
    ['assert.equal(response.values.count, "2", "count")', { message: 'count', expected: '"2"', actual: '2' }],
    ['assert.equal(undefined, null, "nil")', { message: 'nil', expected: 'null', actual: 'undefined' }],
  ])('judges %s', async (source, failure) => expect(await run(source)).toEqual({ set: new Map(), log: [], failure }));
});

describe('errors', () => {
  test.each([
    ['1;\nlet = = 2', /^SyntaxError/, 2],
    ['if (true) {\n1;\n', /^SyntaxError/, 2],
    ['\n\nresponse.values.none.deeper', /^TypeError.*deeper/, 3],
    ['\nresponse.xpath("//[")', /XPath cannot be evaluated/, 2],
    ['throw "plain"', /^plain$/, undefined],
    ['require("fs")', /require.* not defined/, 1],
    ['import fs from "fs"', /^SyntaxError/, 1],
    ['import("fs")', /synchronous/, undefined],
    ['return Promise.resolve(true)', /synchronous/, 1],
    ['\nPromise.reject(new Error("lost"))', /synchronous/, 2],
    ['\n(async () => assert(false))()', /synchronous/, 2],
    ['\nasync function check() { assert(false) }\ncheck()', /synchronous/, 2],
  ])('%j', async (source, message, line) => {
    const { error } = await run(source);
    expect([error?.code, error?.message, error?.line]).toEqual(['script', expect.stringMatching(message), line]);
  });
});

describe('limits', () => {
  test.each([
    ['for (;;) try { for (;;); } catch {}', /time limit/],
    ['/(a+)+$/.test("a".repeat(50) + "b")', /time limit/],
    ['"a".repeat(2e6).indexOf("a".repeat(1e6) + "b")', /time limit/],
    ['const all = []; for (;;) all.push(new Uint8Array(1e6))', /memory limit of 16 MB/],
    ['const all = []; for (;;) try { all.push({ all: [1] }) } catch {}', /memory limit/],
    ['try { new ArrayBuffer(1e9) } catch {}', /memory limit/],
    ['const text = "x".repeat(2e6); for (let n = 0; ; n++) variables.set("v" + n, text)', /memory limit/],
    ['(function again() { again() })()', /stack limit/],
    ['JSON.parse("[".repeat(1e6))', /stack limit/],
    ['eval("(".repeat(1e5))', /stack limit/],
    ['(function again() { variables.get("host"); [1].map(again) })()', /stack limit/],
    ['for (;;) try { console.log("again") } catch {}', /log limit/],
  ])('%s is stopped, and the next script runs', async (source, message) => {
    const { error } = await run(source, {
      scriptSeconds: message.source.includes('time') ? 0.1 : 20,
      scriptMegabytes: 16,
    });
    expect([error?.code, error?.message]).toEqual(['limit', expect.stringMatching(message)]);
    expect(await run('console.log(1 + 1)', { scriptMegabytes: 16 })).toEqual({ set: new Map(), log: ['2'] });
  });

  test('names the line of an endless loop', async () => {
    expect((await run('let n = 0;\nwhile (Math.abs(n) >= 0) n++;', { scriptSeconds: 0.1 })).error?.line).toBe(2);
  });

  test('one script does not spoil another that waits beside it', async () => {
    const [, second] = await Promise.all([run('new ArrayBuffer(1e9)'), run('console.log("fine")')]);
    expect(second).toEqual({ set: new Map(), log: ['fine'] });
  });

  test('nothing is left for the next script', async () => {
    await run('left = 1; Object.prototype.also = 2; JSON.stringify = null');
    expect(await valueOf('[typeof left, typeof {}.also]')).toEqual(['undefined', 'undefined']);
  });
});

test('the sandbox takes globals and functions, and limits that do not speak of scripts', async () => {
  const { scriptSeconds: _seconds, scriptMegabytes: _megabytes, ...limits } = defaultLimits;
  const environment = { globals: { request: { id: 4 } }, functions: { twice: (value: unknown) => Number(value) * 2 } };
  expect(await evaluateScript('return { id: twice(request.id) }', environment, limits)).toEqual({ id: 8 });
});
