import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { previewValue } from '../../../electron/api/inspection/preview';
import { ValueTree } from '../../../electron/api/inspection/value-tree';
import { prepare } from '../../../electron/exchange/prepare';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { unpack } from '../../../electron/soap/mime/unpack';
import { lather, latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { editor } from '../../support/form';
import { serveMock } from '../../support/mocks';
import {
  decode,
  documentWsdl,
  envelope,
  field,
  load,
  read,
  registryFor,
  rulesOf,
  temporaryFolder,
} from '../../support/soap';

const types = 'xmlns:a="http://xml.apache.org/xml-soap" xmlns:r="http://ws-i.org/profiles/basic/1.1/xsd"';
const wsdl = documentWsdl(
  [
    field('handler', 'a:DataHandler', `minOccurs="0" nillable="true" ${types}`),
    field('ref', 'r:swaRef', `minOccurs="0" ${types}`),
    field('data', 'xsd:base64Binary', 'minOccurs="0"'),
  ].join(''),
  '<xsd:import namespace="http://ws-i.org/profiles/basic/1.1/xsd"/>',
);
const request = (fields: string) => envelope(`<t:op>${fields}</t:op>`);
const withPart = (xml: string, id: string) =>
  `--b\r\nContent-Type: text/xml\r\n\r\n${xml}\r\n--b\r\nContent-ID: <${id}>\r\n\r\nhello\r\n--b--`;

function files() {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'a.wsdl'), wsdl);
  writeFileSync(join(folder, 'a.pdf'), 'hello');
  return { service: join(folder, 'a.wsdl'), file: join(folder, 'a.pdf') };
}

describe('a file in --args', () => {
  const part = (number: number) => ({ $attachment: `part${number}@lather` });

  test.each([
    [[], 'aGVsbG8=', 2, 'handler href='],
    [['--mtom'], part(3), 3, 'handler><xop:Include'],
    [['--dime'], part(3), 3, 'data href='],
  ])('goes where its type says, with %j', async (flags, data, count, written) => {
    const { service, file } = files();
    let sent = '';
    const { origin } = await serve(({ headers, body }, response) => {
      sent = body.toString();
      response.writeHead(200, { 'Content-Type': headers['content-type'] }).end(body);
    });
    const args = JSON.stringify({ handler: { $file: file }, ref: { $file: file }, data: { $file: file } });
    const { values, attachments } = await latherJson([
      'call',
      service,
      'op',
      '--endpoint',
      origin,
      '--args',
      args,
      ...flags,
    ]);
    expect(values).toEqual({ handler: part(1), ref: 'cid:part2@lather', data });
    expect(attachments).toMatchObject(
      Array.from({ length: count }, () => ({ contentType: 'application/pdf', size: 5 })),
    );
    expect(sent).toContain(written);
  });

  test('may be attached by name, and a name with no file or content that Axis ignores is warned of', async () => {
    const { service, file } = files();
    const preview = (args: object, ...flags: string[]) =>
      lather(['call', service, 'op', '--dry-run', '--args', JSON.stringify(args), ...flags]);
    const [named, wrong] = await Promise.all([
      preview({ handler: { $attachment: 'a b' }, ref: { $attachment: 'a b' } }, '--attach', `a b=${file}`),
      preview({ handler: 'AAAA', ref: { $attachment: 'x' } }),
    ]);
    expect(named.stdout).toMatch(/handler href="cid:a%20b"\/>.*ref>cid:a%20b<.*\[MIME part <a b>/s);
    expect(named.stderr).toBe('');
    expect(wrong.stderr).toMatch(/nothing is attached as x.*Axis reads it as null/s);
  });
});

test.each([
  [{}, '<t:handler href="cid:a"></t:handler><t:ref>cid:a</t:ref><t:data>aGVsbG8=</t:data>'],
  [{ mtom: true }, /<t:handler><xop:Include.*<t:ref>cid:a<\/t:ref><t:data><xop:Include/],
])('the cid: text of a saved request is sent as each type asks, with %j', async (settings, expected) => {
  const definition = await load(wsdl);
  const { request: http } = await prepare({
    endpoint: 'http://127.0.0.1:9/',
    envelope: request('<t:handler>cid:a</t:handler><t:ref>cid:a</t:ref><t:data>cid:a</t:data>'),
    operation: definition.bindings[0].operations[0],
    registry: registryFor(definition),
    levels: [{ layer: 'request', name: '', scope: { settings } }],
    attachments: [{ contentId: 'a', file: files().file }],
  });
  const { text, attachments } = unpack(http.body);
  expect(text).toMatch(expected);
  expect(attachments.map(({ bytes }) => String(bytes))).toEqual(['hello']);
});

test('the exact form of a message with parts sends the same parts again', async () => {
  const { service } = files();
  const xml = request('<t:handler href="cid:a"/><t:ref>cid:a</t:ref>');
  const { values } = await latherJson(['decode', '-', '--wsdl', service, '--exact'], { input: withPart(xml, 'a') });
  const { stdout, stderr } = await lather(['call', service, 'op', '--dry-run', '--args', JSON.stringify(values)]);
  expect(stdout).toMatch(/handler href="cid:a"\/>.*ref>cid:a<.*>\s+\[MIME part <a>: text\/plain, 5 bytes]\s*$/s);
  expect(stderr).toBe('');
});

test('the sample names a part, and the form edits that name', async () => {
  const definition = await load(wsdl);
  const sample = sampleRequest(definition.bindings[0].operations[0], { registry: registryFor(definition) });
  const form = await editor(wsdl, sample);
  expect(await form.problems()).toEqual([]);
  for (const label of ['handler', 'ref'])
    expect(form.row(label)).toMatchObject({
      input: 'attachment',
      value: 'cid:attachment',
      sample: true,
      problem: undefined,
    });
  expect(form.row('@href')).toBeUndefined();

  form.act('handler', { type: 'set', value: 'cid:a.pdf' });
  expect(form.values().handler).toEqual({ $attachment: 'a.pdf' });
  form.act('handler', { type: 'nil' });
  expect([form.values().handler, form.xml().includes('href')]).toEqual([null, false]);
  form.act('handler', { type: 'remove' });
  form.act('handler', { type: 'set', value: 'cid:b.pdf' });
  expect(form.values().handler).toEqual({ $attachment: 'b.pdf' });

  const inline = await editor(wsdl, request('<t:handler>AAAA</t:handler>'));
  expect(inline.row('handler').problem).toContain('Attach a file');
  inline.act('handler', { type: 'set', value: 'cid:a' });
  expect(inline.xml()).toContain('<t:handler href="cid:a"></t:handler>');
});

test("a mock's sample response names no part, because it sends none", async () => {
  const { send, definition } = await serveMock(wsdl);
  expect(decode((await send(request(''))).text, definition)).toMatchObject({
    values: { handler: 'ZGF0YQ==' },
    findings: [],
  });
});

test('a swaRef stays text in JSON, and the inspector shows its part', async () => {
  const definition = await load(wsdl);
  const xml = envelope('<t:opResponse><t:ref>cid:a%40b</t:ref></t:opResponse>');
  expect(decode(withPart(xml, 'a@b'), definition)).toMatchObject({ values: { ref: 'cid:a%40b' }, findings: [] });
  expect(rulesOf(decode(withPart(xml, 'other'), definition).findings)).toEqual(['unresolved-swaref']);

  const { message, attachments } = read(withPart(xml, 'a@b'), definition);
  const tree = new ValueTree(message, [], attachments);
  expect(tree.rows({ toggled: {}, search: '' }, 0, 9).rows).toMatchObject([{ name: 'ref', kind: 'attachment' }]);
  expect(previewValue(tree.at(['values', 'ref']), attachments)).toMatchObject({ text: 'hello' });
});
