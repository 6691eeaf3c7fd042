import { expect, test } from 'vitest';
import { decodeXmlBytes } from '../../../electron/soap/xml/charset';
import { documentWsdl, field, load } from '../../support/soap';

test("another extension's element does not hide SOAP's of the same name", async () => {
  const text = documentWsdl(field('a')).replace(/<soap:(binding|operation|address) /g, '<k:$1 xmlns:k="urn:kit"/>$&');
  expect((await load(text)).bindings).toMatchObject([
    { ports: [{ address: 'http://127.0.0.1:9/' }], operations: [{ action: 'urn:op' }] },
  ]);
});

test('a stray byte costs one character of UTF-8, while Windows-1252 is still recognised', () => {
  const stray = Buffer.concat([Buffer.from('<a>Café '), Buffer.from([0xff]), Buffer.from('</a>')]);
  expect(decodeXmlBytes(stray)).toMatchObject({ text: '<a>Café \uFFFD</a>', finding: { rule: 'charset-mismatch' } });
  expect(decodeXmlBytes(Buffer.from('<a>Café</a>', 'latin1')).text).toBe('<a>Café</a>');
});
