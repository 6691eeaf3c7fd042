import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import type { Mapping } from '#shared/workspace/mapping';
import { capturedText } from '../../../electron/exchange/capture';
import { messageJson, readBody } from '../../../electron/exchange/read-body';
import { readDescriptor, writeMappings } from '../../../electron/soap/mapping/descriptor';
import { MappingRegistry } from '../../../electron/soap/mapping/registry';
import { routerDefinition } from '../../../electron/soap/mapping/router-definition';
import { encodeMessage } from '../../../electron/soap/message/encode-message';
import { parseInputObject } from '../../../electron/soap/message/input-value';
import { learnMappings } from '../../../electron/soap/message/learn-mappings';
import { rewriteRequest } from '../../../electron/soap/message/rewrite';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { loadedEngine, loadEngine } from '../../../electron/sandbox/engine';
import { allOperations } from '../../../electron/soap/wsdl/find-operation';
import { latherJson } from '../../support/cli';
import {
  decode,
  documentWsdl,
  encoded,
  envelope,
  field,
  load,
  read,
  registryFor,
  restricted,
  sequence,
  temporaryFolder,
} from '../../support/soap';

const codec = (type: string, script: string): Mapping => ({ type, codec: 'script', script });
const tags = codec(
  '{urn:test}Tags',
  'const decode = (text) => text.split(",");\nconst encode = (tags) => tags.join();',
);
const point = codec(
  '{urn:test}Point',
  `function decode({ x, y }) { return x + ' & ' + y }
   function encode(text) { const [x, y] = text.split(' & '); return { x, y } }`,
);
const wsdl = documentWsdl(
  field('tags', 't:Tags') + field('at', 't:Point', 'minOccurs="0"') + field('note', 'xsd:string', 'minOccurs="0"'),
  restricted('Tags', 'xsd:string', '') + sequence(field('x', 'xsd:int') + field('y', 'xsd:int'), 'Point'),
);
const definition = await load(wsdl);
const operation = allOperations(definition)[0]!;
const encode = (json: string, mappings: Mapping[]) =>
  encodeMessage(
    operation.messages().input,
    parseInputObject(json, 'it'),
    {},
    { version: '1.1', registry: registryFor(definition, mappings) },
  );
const items = (...texts: string[]) => encoded(texts.map((text) => `<n xsi:type="t:N">${text}</n>`).join(''));

beforeEach(async () => void (await loadEngine(defaultLimits.scriptMegabytes)));

test('simple and structured values go both ways', () => {
  const xml = encode('{"tags": ["a", "<b>"], "at": "1 & 2"}', [tags, point]);
  expect(decode(xml, definition).values).toEqual({ tags: 'a,<b>', at: { x: 1, y: 2 } });
  expect(decode(xml, definition, [tags, point])).toMatchObject({
    values: { tags: ['a', '<b>'], at: '1 & 2' },
    findings: [],
  });
  const { message } = read(xml, definition, [tags, point]);
  expect(capturedText({ variable: 'tag', from: 'values', path: 'tags[1]' }, message, [])).toBe('<b>');
});

test("an element's mapping brings a codec to a type of the WSDL, and numbers keep their digits", () => {
  const mappings = [
    { element: 'note', as: 'Kind' },
    codec('Kind', 'const encode = (all) => JSON.stringify(all), decode = JSON.parse'),
  ];
  const xml = encode('{"tags": "", "note": [1.50, 9007199254740993]}', mappings);
  expect(xml).toContain('note>[1.5,"9007199254740993"]<');
  expect(decode(xml, definition, mappings).values.note).toEqual([1.5, '9007199254740993']);
});

test.each([
  ['Kind', 'const encode = (all) => all.join()', /<a xsi:type="xsd:string">1,2</],
  ['{urn:test}Kind', 'const encode = (all) => all.join()', /<a xsi:type="\w+:Kind">1,2</],
  ['{urn:test}Kind', 'const encode = ([x]) => ({ x })', /<a xsi:type="\w+:Kind">\s*<x xsi:type="xsd:int">1</],
  ['Kind', 'const encode = () => ({ $xml: "<b/>" })', /literalxml"><b\/></],
])('with no WSDL, %s is written as %s has it', (as, script, written) => {
  const registry = registryFor(undefined, [{ element: 'a', as }, codec(as, script)]);
  const [method] = allOperations(routerDefinition({ namespace: 'urn:test', methods: [{ name: 'op' }] }, registry));
  expect(encodeMessage(method!.messages().input, { a: [1, 2] }, {}, { version: '1.1', registry })).toMatch(written);
});

test('a codec sees references followed and inner codecs applied, and never nil', () => {
  const xml = encoded(
    '<box href="#1"/><none xsi:type="t:Box" xsi:nil="true"/>',
    '<multiRef id="1" xsi:type="t:Box"><tags href="#2"/></multiRef><multiRef id="2" xsi:type="t:Tags">a,b</multiRef>',
  );
  const mappings = [tags, codec('{urn:test}Box', 'const decode = ({ tags }) => ({ count: tags.length, full: true })')];
  expect(decode(xml, undefined, mappings).values).toEqual({ box: { count: 2, full: true }, none: null });
  const learned = learnMappings(read(xml, undefined, mappings).message!, registryFor(undefined, mappings));
  expect(learned.filter((mapping) => 'codec' in mapping)).toEqual([]);
});

test('samples, rewriting and variables stay with the text on the wire', () => {
  const registry = registryFor(definition, [tags, point]);
  expect(sampleRequest(operation, { registry })).toBe(sampleRequest(operation, { registry: registryFor(definition) }));
  const xml = encode('{"tags": "{{tags}}", "at": "1 & 2"}', [tags, point]);
  expect(rewriteRequest(xml, { operation, registry }, { operation, registry })).toEqual({ envelope: xml, misfits: [] });
});

test('export and import keep the script', () => {
  const mappings = [tags, { ...point, of: 'xsd:anyType' }, { element: 'note', as: '{urn:test}Tags' }];
  expect(readDescriptor(writeMappings(mappings))).toMatchObject({ mappings, problems: [] });
});

test('the sandbox is loaded only for a script', async () => {
  const registry = new MappingRegistry(undefined, [], { ...defaultLimits, scriptMegabytes: 11 });
  await registry.with('request', [{ element: 'a', as: 'xsd:int' }]).loadSandbox();
  expect(loadedEngine(11)).toBeUndefined();
  await registry.with('request', [tags]).loadSandbox();
  expect(loadedEngine(11)).toBeDefined();
});

describe('a codec that fails', () => {
  test.each([
    [
      'function decode(text) {\nif (text === "2") throw new Error("Even");\nreturn +text }',
      [1, '2', 3],
      /^The codec of N failed for n on line 2 of its script: Even\. The value stays/,
    ],
    ['function decode(text) { if (text !== "2") return +text }', [1, '2', 3], /decode returned nothing/],
    ['function decode(text) {', ['1', '2', '3'], /line 1 of its script: SyntaxError/],
    ['function convert() {}', ['1', '2', '3'], /neither decode nor encode/],
    ['const decode = (text) => text === "2" ? decode(text) + 1 : +text', [1, '2', '3'], /stack limit.*those after it/],
  ])('%j leaves the text and a finding', (script, n, message) => {
    expect(decode(items('1', '2', '3'), undefined, [codec('N', script)])).toMatchObject({
      values: { n },
      findings: [{ rule: 'codec-failed', message: expect.stringMatching(message) }],
    });
  });

  test('has one time limit for all the values of a message', () => {
    const limits = { ...defaultLimits, scriptSeconds: 0.1 };
    const slow = codec('N', 'function decode() { for (const end = Date.now() + 20; Date.now() < end; ); return 0 }');
    const registry = new MappingRegistry(undefined, [], limits).with('request', [slow]);
    const { values, findings }: any = messageJson(
      readBody(Buffer.from(items(...Array(50).fill('x'))), undefined, { registry, limits }),
      limits,
    );
    expect([values.n.length, values.n.at(-1), findings]).toMatchObject([
      50,
      'x',
      [{ message: expect.stringMatching(/time limit.*scriptSeconds/) }],
    ]);
  });

  test('refuses to encode', () => {
    expect(() => encode('{"tags": 5}', [tags])).toThrow(
      /^The codec of Tags failed for tags on line 2 of its script: TypeError/,
    );
  });
});

test('the command line decodes and encodes with --mappings, within --limit', async () => {
  const folder = temporaryFolder();
  const file = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
  const [service, good] = [file('service.wsdl', wsdl), file('good.json', JSON.stringify([tags]))];
  const input = envelope('<t:op><t:tags>a,b</t:tags></t:op>');
  const decodeWith = (mappings: string, ...flags: string[]) =>
    latherJson(['decode', '-', '--wsdl', service, '--mappings', mappings, ...flags], { input });
  const withScript = (name: string, script: string) => file(name, JSON.stringify([{ ...tags, script }]));
  const [decoded, sent, broken, greedy] = await Promise.all([
    decodeWith(good),
    latherJson(['call', service, 'op', '--args', '{"tags": ["x", "y"]}', '--mappings', good, '--dry-run']),
    decodeWith(withScript('broken.json', '\nfunction decode( {')),
    decodeWith(withScript('greedy.json', 'const decode = () => new ArrayBuffer(3e7)'), '--limit', 'scriptMegabytes=20'),
  ]);
  expect(decoded).toMatchObject({ exit: 0, values: { tags: ['a', 'b'] } });
  expect(sent.envelope).toContain('tags>x,y<');
  expect(broken).toMatchObject({ exit: 2, error: { code: 'script', message: expect.stringContaining('line 2') } });
  expect(greedy).toMatchObject({ values: { tags: 'a,b' }, findings: [{ message: expect.stringContaining('20 MB') }] });
});
