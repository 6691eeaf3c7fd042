import { createHash, createHmac, randomUUID, type BinaryToTextEncoding } from 'node:crypto';
import { listOf, shorten } from '#shared/text';
import type { HostFunction, ScriptValue } from './sandbox';

const algorithms = ['md5', 'sha1', 'sha256', 'sha384', 'sha512'] as const;
const encodings = ['utf8', 'utf16le', 'latin1', 'hex', 'base64'] as const;
const forms: Partial<Record<BufferEncoding, RegExp>> = { hex: /^[\da-f]*$/i, base64: /^[\w+/-]*={0,2}$/ };

export function requireText(value: ScriptValue, what: string): string {
  if (typeof value === 'string') return value;
  throw new Error(`${what} must be a string, but is ${shorten(JSON.stringify(value) ?? 'undefined')}.`);
}

function oneOf<Choice extends string>(value: ScriptValue, choices: readonly Choice[], what: string): Choice {
  const wanted = requireText(value, what).toLowerCase().replace('-', '');
  const choice = choices.find((each) => each === wanted);
  if (choice) return choice;
  throw new Error(`${what} must be ${listOf(choices)}, but is "${shorten(wanted)}".`);
}

/** Node skips what it cannot read, which would give a wrong digest and no error. */
function bytesOf(value: ScriptValue, encoding: BufferEncoding, what: string): Buffer {
  const form = forms[encoding];
  const text = form ? requireText(value, what).replace(/\s/g, '') : requireText(value, what);
  // A single character after the last whole group cannot make a byte.
  const groupLength = encoding === 'hex' ? 2 : 4;
  const hasStrayCharacter = text.length % groupLength === 1;
  if (form && (!form.test(text) || hasStrayCharacter)) throw new Error(`${what} is not ${encoding}.`);
  return Buffer.from(text, encoding);
}

const encodingOf = (value: ScriptValue = 'utf8'): BufferEncoding => oneOf(value, encodings, 'The encoding');
const algorithmOf = (value: ScriptValue): string => oneOf(value, algorithms, 'The algorithm');
const outputOf = (value: ScriptValue = 'hex'): BinaryToTextEncoding => oneOf(value, ['hex', 'base64'], 'The output');

/** What every script has, be it a step, a check or a codec. */
export const toolkitFunctions: Record<string, HostFunction> = {
  encodeBase64: (text, encoding) => bytesOf(text, encodingOf(encoding), 'The text').toString('base64'),
  decodeBase64: (text, encoding) => bytesOf(text, 'base64', 'The text').toString(encodingOf(encoding)),
  hash: (algorithm, text, output, encoding) =>
    createHash(algorithmOf(algorithm))
      .update(bytesOf(text, encodingOf(encoding), 'The text'))
      .digest(outputOf(output)),
  hmac: (algorithm, key, text, output, keyEncoding) =>
    createHmac(algorithmOf(algorithm), bytesOf(key, encodingOf(keyEncoding), 'The key'))
      .update(requireText(text, 'The text'))
      .digest(outputOf(output)),
  uuid: () => randomUUID(),
};

export const toolkitPrelude = `
  globalThis.base64 = { encode: host.encodeBase64, decode: host.decodeBase64 };
  Object.assign(globalThis, { hash: host.hash, hmac: host.hmac, uuid: host.uuid });
`;
