import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { call, callWithoutWsdl, latherJson } from '../support/cli';
import { serve, withStack } from '../support/fixtures';
import { temporaryFolder } from '../support/soap';
import { hasStacks } from '../support/stacks';

const size = 300_001;
const bytes = Buffer.from(Array.from({ length: size }, (_, index) => index % 256));
const sha256 = createHash('sha256').update(bytes).digest('hex');

function fileOfBytes() {
  const file = join(temporaryFolder(), 'data.bin');
  writeFileSync(file, bytes);
  return file;
}

describe.each([
  ['gsoap', '/?wsdl'],
  ['jaxws', '/mtom?wsdl'],
  ['jaxws', '/soap12?wsdl'],
])('%s at %s', (name, path) => {
  describe.skipIf(!hasStacks(name))('MTOM', () => {
    const stack = withStack(name);

    test('a file goes up byte for byte', async () => {
      const { values } = await call(stack.origin + path, 'upload', { data: { $file: fileOfBytes() } }, '--mtom');
      expect(Object.values(values).join(' ')).toBe(`${size} ${sha256}`);
    });

    test('a part comes down byte for byte', async () => {
      const folder = temporaryFolder();
      await call(stack.origin + path, 'download', { size }, '--mtom', '--save-attachments', folder);
      expect(readdirSync(folder).map((file) => readFileSync(join(folder, file)).equals(bytes))).toEqual([true]);
    });
  });
});

describe.skipIf(!hasStacks('gsoap'))('SwA and DIME', () => {
  const stack = withStack('gsoap');

  test('gSOAP finds the part that an href names', async () => {
    const envelope = join(temporaryFolder(), 'upload.xml');
    writeFileSync(
      envelope,
      '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><upload xmlns="urn:files"><data href="cid:scan"/></upload></s:Body></s:Envelope>',
    );
    const flags = ['--envelope', envelope, '--attach', `scan=${fileOfBytes()}`];
    const { values } = await latherJson(['call', `${stack.origin}/?wsdl`, 'upload', ...flags]);
    expect(values).toEqual({ size, sha256 });
  });

  test('gSOAP reads DIME', async () => {
    const { values } = await call(`${stack.origin}/?wsdl`, 'upload', { data: { $file: fileOfBytes() } }, '--dime');
    expect(values).toEqual({ size, sha256 });
  });

  test('parts that come back are listed', async () => {
    const { origin } = await serve(({ headers, body }, response) =>
      response.writeHead(200, { 'Content-Type': headers['content-type'] }).end(body),
    );
    const { attachments } = await callWithoutWsdl(origin, 'urn:a', 'a', {}, '--attach', `scan=${fileOfBytes()}`);
    expect(attachments).toMatchObject([{ contentId: 'scan', size, sha256 }]);
  });
});
