import { describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { repairMessage } from '../../../electron/doctor/repair';
import { maskExchange } from '../../../electron/secrets/exchanges';
import { Masker } from '../../../electron/secrets/masker';
import { packagingOf } from '../../../electron/settings/packaging';
import { readDime } from '../../../electron/soap/mime/read-dime';
import { unpack } from '../../../electron/soap/mime/unpack';
import { writeDime } from '../../../electron/soap/mime/write-dime';
import { readSavedMessage } from '../../../electron/sources/saved-message';
import { latherJson } from '../../support/cli';
import { serveMock } from '../../support/mocks';
import { decode, encoded, envelope, read, registryFor, rpcWsdl, rulesOf } from '../../support/soap';

const soap = 'http://schemas.xmlsoap.org/soap/envelope/';
const payload = (id: string, type: string, content: string | Buffer) => {
  const bytes = Buffer.from(content);
  return { id, type, size: bytes.length, fill: async (into: Buffer) => into.set(bytes) };
};
const message = (xml: string, id = 'cid:scan', chunkSize?: number) =>
  writeDime([payload('uuid:0', soap, xml), payload(id, 'application/pdf', '%PDF-1.7 and so on')], chunkSize);
const answer = encoded('<name>Zoë</name><file href="cid:scan"/>');

function randomFrom(seed: number) {
  return (below: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

describe('DIME', () => {
  test('records are laid out as the specification has them', async () => {
    const body = await writeDime([payload('a', 'u:v', '<x/>'), payload('bb', 'x/y', '12345')], 3);
    expect(body.toString('hex').match(/.{8}/g)).toEqual([
      ...['0c200000', '00010003', '00000004', '61000000', '753a7600', '3c782f3e'],
      ...['09100000', '00020003', '00000003', '62620000', '782f7900', '31323300'],
      ...['0a000000', '00000000', '00000002', '34350000'],
    ]);
  });

  test.each([undefined, 5])('a message is read with or without its label, in chunks of %s', async (chunkSize) => {
    const body = await message(answer, 'cid:scan', chunkSize);
    for (const label of ['application/dime', undefined])
      expect(decode(body, undefined, [], label)).toMatchObject({
        values: { name: 'Zoë', file: { $attachment: 'scan' } },
        attachments: [{ contentId: 'scan', contentType: 'application/pdf', size: 18 }],
        findings: [],
      });
  });

  test.each(['EF036E76', 'uuid:1'])('an href may be the id %s, with no cid:', async (id) => {
    expect(decode(await message(encoded(`<file href="${id}"/>`), id)).values).toEqual({ file: { $attachment: id } });
  });

  test('a saved response is read after curl has decompressed it and added a line', async () => {
    const head = 'HTTP/1.1 200 OK\r\nContent-Type: application/dime\r\nContent-Encoding: gzip\r\n\r\n';
    const file = Buffer.concat([Buffer.from(head), await message(answer), Buffer.from('\n')]);
    const { body, contentType } = await readSavedMessage(file, defaultLimits);
    expect(unpack(body, contentType)).toMatchObject({ text: answer, findings: [] });
  });

  test('plain XML with the label of DIME is read as XML', () => {
    expect(decode(encoded('<a>1</a>'), undefined, [], 'application/dime')).toMatchObject({ findings: [] });
  });

  test('a message that is cut anywhere says so', async () => {
    const body = await message(answer, 'cid:scan', 8);
    // The last two bytes are padding.
    for (let length = 1; length < body.length - 2; length++)
      expect(rulesOf(unpack(body.subarray(0, length), 'application/dime').findings)).toContain('truncated');
    const whole = await message(answer);
    expect(read(whole.subarray(0, -6)).findings).toMatchObject([
      { severity: 'error', message: 'The DIME message is cut short: record 2 (cid:scan) has 14 of its 18 bytes.' },
    ]);
    expect(read(whole.subarray(0, 20)).description).toBe(
      'DIME that is cut short (it ends inside the header of record 1)',
    );
  });

  test('a mock reads it, and validate refuses it when an attachment is cut short', async () => {
    const responses = [{ name: 'echo', values: { file: '{{request.values.file}}' } }];
    const { send, url } = await serveMock(rpcWsdl({ file: 'xsd:base64Binary' }), {
      operations: [{ operation: 'op', responses }],
    });
    const body = await message(envelope('<t:op><file href="scan"/></t:op>'), 'scan');
    expect((await send(body, { 'Content-Type': 'application/dime' })).values).toEqual({
      file: btoa('%PDF-1.7 and so on'),
    });
    expect(await latherJson(['validate', '-', '--wsdl', `${url}?wsdl`], { input: body.subarray(0, -6) })).toMatchObject(
      {
        exit: 1,
        valid: false,
        problems: [{ rule: 'truncated' }],
      },
    );
  });

  test('bytes after the last record, and another version, are reported', async () => {
    const body = await message(answer);
    expect(read(Buffer.concat([body, body])).findings).toMatchObject([{ rule: 'malformed-dime' }]);
    expect(read(Buffer.alloc(40, 0x80), undefined, [], 'application/dime').description).toContain('DIME version 1');
  });

  test('random messages come back whole, and damaged ones give no more than they hold', async () => {
    const random = randomFrom(18);
    for (let round = 0; round < 100; round++) {
      const contents = Array.from({ length: 1 + random(4) }, () =>
        Buffer.from(Array.from({ length: random(70) }, () => random(256))),
      );
      const payloads = contents.map((bytes, index) => payload('i'.repeat(random(9)), `t/${index}`, bytes));
      const body = await writeDime(payloads, 1 + random(40));
      const { payloads: found, damage } = readDime(body);
      expect([damage, found.map(({ id, type, bytes }) => [id, type, bytes])]).toEqual([
        undefined,
        payloads.map(({ id, type }, index) => [id, type, contents[index]]),
      ]);
      for (let mutation = 0; mutation < 20; mutation++) {
        const mutant = Buffer.from(body.subarray(0, body.length - random(2) * random(body.length)));
        for (let count = random(4); count >= 0; count--) mutant[random(mutant.length)] = random(256);
        const { attachments } = unpack(mutant, 'application/dime');
        expect(attachments.reduce((sum, { bytes }) => sum + bytes.length, 0)).toBeLessThan(mutant.length);
      }
    }
  });

  test('masking and repairing rewrite the envelope, and leave the attachment as it is', async () => {
    const headers: [string, string][] = [['Content-Type', 'application/dime']];
    const body = await message(envelope('<t:op><token>a-long-secret-é</token></t:op>'));
    const exchange: any = { request: { url: 'http://127.0.0.1/', headers, body }, received: [] };
    const { request } = await maskExchange(exchange, new Masker(['a-long-secret-é']));
    const old = await message(encoded('<a href="#1"/>', '<multiRef id="1">7</multiRef>'));
    const contract = { registry: registryFor(), limits: defaultLimits };
    const { message: repaired } = await repairMessage({ headers, body: old }, contract, ['multi-ref']);
    const attachments = [{ bytes: Buffer.from('%PDF-1.7 and so on') }];
    expect(unpack(request.body)).toMatchObject({
      text: expect.stringContaining('>******<'),
      attachments,
      findings: [],
    });
    expect(unpack(repaired.body)).toMatchObject({
      text: expect.stringContaining('<a>7</a>'),
      attachments,
      findings: [],
    });
    expect(repaired.headers).toEqual(headers);
  });

  test('of MTOM and DIME, the one that is set further in applies', () => {
    const of = (...all: object[]) =>
      packagingOf(all.map((settings) => ({ layer: 'folder', name: '', scope: { settings: { ...settings } } })));
    expect([of({ mtom: true }, { dime: true }), of({ dime: true }, { mtom: true }), of({ dime: false })]).toEqual([
      'dime',
      'mtom',
      'plain',
    ]);
    expect(() => of({ mtom: true, dime: true })).toThrow('both MTOM and DIME');
  });
});
