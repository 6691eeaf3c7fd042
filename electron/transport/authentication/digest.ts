import { createHash, randomBytes } from 'node:crypto';
import type { HttpRequest } from '../request';
import type { Challenge } from './challenges';

const hashes: Record<string, string> = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' };
const quote = (value: string): string => `"${value.replace(/["\\]/g, '\\$&')}"`;

/** Node reads a header as Latin-1. If its bytes are not valid UTF-8, the server did mean Latin-1. */
export const isLatin1 = ({ parameters }: Challenge): boolean =>
  [...parameters.values()].some((value) => Buffer.from(value, 'latin1').toString().includes('\uFFFD'));

/**
 * RFC 7616, to be sent in the challenge's charset. Undefined if the challenge asks for an algorithm that is not known.
 */
export function digestCredentials(
  challenge: Challenge,
  { method, url, body }: HttpRequest,
  user: string,
  password: string,
  cnonce = randomBytes(16).toString('hex'),
): string | undefined {
  const charset = isLatin1(challenge) ? 'latin1' : 'utf8';
  const {
    realm = '',
    nonce = '',
    opaque,
    algorithm,
    qop: offered,
  } = Object.fromEntries(
    Array.from(challenge.parameters, ([name, value]) => [name, Buffer.from(value, 'latin1').toString(charset)]),
  );
  const hashName = hashes[(algorithm ?? 'MD5').toUpperCase().replace('-SESS', '')];
  if (!hashName) return undefined;
  const hash = (data: string | Buffer): string =>
    createHash(hashName)
      .update(typeof data === 'string' ? Buffer.from(data, charset) : data)
      .digest('hex');
  const qop = ['auth', 'auth-int'].find((each) => offered?.split(/[\s,]+/).includes(each));
  const { pathname, search } = new URL(url);
  const uri = pathname + search;

  // A text that Latin-1 cannot hold is sent as its bytes in UTF-8.
  const encodable = (text: string): string =>
    charset === 'latin1' && /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
  const username = encodable(user);
  const secret = hash(`${username}:${realm}:${encodable(password)}`);
  // These are H(A1) and H(A2) of the RFC's sections 3.4.2 and 3.4.3.
  const hashA1 = /-sess$/i.test(algorithm ?? '') ? hash(`${secret}:${nonce}:${cnonce}`) : secret;
  const hashA2 = hash(qop === 'auth-int' ? `${method}:${uri}:${hash(body)}` : `${method}:${uri}`);
  const response = hash(
    qop ? `${hashA1}:${nonce}:00000001:${cnonce}:${qop}:${hashA2}` : `${hashA1}:${nonce}:${hashA2}`,
  );
  const quoted = Object.entries({ username, realm, nonce, uri, response, opaque }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${quote(value)}`,
  );
  const tokens = [algorithm && `algorithm=${algorithm}`, qop && `qop=${qop}, nc=00000001, cnonce="${cnonce}"`];
  return `Digest ${[...quoted, ...tokens.filter(Boolean)].join(', ')}`;
}
