import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { credentialsInAddress, credentialsInHeaders } from '../../../electron/secrets/found';
import { Masker } from '../../../electron/secrets/masker';
import { seal, sealingOf, newSealingKey, unseal } from '../../../electron/secrets/sealing';

const longToken = Array.from({ length: 7 }, (_each, index) =>
  createHash('sha256').update(`${index}`).digest('base64url'),
).join('');
const encodings = {
  plain: (text: string) => text,
  url: encodeURIComponent,
  xml: (text: string) => text.replace(/[&/+=]/g, (each) => `&#${each.charCodeAt(0)};`),
  base64: (text: string) => Buffer.from(text).toString('base64'),
  hex: (text: string) => Buffer.from(text).toString('hex'),
};

test.each(Object.keys(encodings))('a secret in the form %s is masked wherever a message cuts it short', (name) => {
  for (const secret of ['Kee7/Yy+Va&ue==', longToken]) {
    const [written, masker] = [encodings[name](secret), new Masker([secret])];
    for (let length = 8; length < written.length; length++)
      expect(masker.text(`Got "${written.slice(0, length)}…" instead.`)).toMatch(/^Got "(\*{6})+.{0,3}…" instead\.$/);
  }
});

test('a text that is cut short elsewhere stays as it is', () => {
  expect(new Masker(['Kee7/Yy+Value==']).text('Got "Keep the change…"')).toBe('Got "Keep the change…"');
});

test('ordinary data in an address or a cookie is not searched for in the response', () => {
  expect(credentialsInAddress('http://h/?pageToken=page0002abc&key=10012345&token=made-up-token')).toEqual([
    'made-up-token',
  ]);
  expect(credentialsInHeaders([['Cookie', 'user=ada.lovelace; JSESSIONID=made-up-id']])).toEqual(['made-up-id']);
});

test('a captured value names the secrets in it, and opens only with the key that sealed it', () => {
  const key = newSealingKey();
  const sealing = sealingOf(key, new Map([['token', { secret: true }]]), ['password']);
  expect(sealing.secretsIn('note', 'the password was changed')).toEqual(['password']);
  expect([sealing.secretsIn('note', 'plain'), sealing.secretsIn('token', 'plain')]).toEqual([[], ['plain']]);
  expect([unseal(seal('a', key), key), unseal(seal('a', key), newSealingKey())]).toEqual(['a', undefined]);
});
