import { createHash, randomBytes } from 'node:crypto';
import type { HttpRequest } from '../request';
import type { Challenge } from './challenges';

const hashes: Record<string, string> = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' };
const quote = (value: string): string => `"${value.replace(/["\\]/g, '\\$&')}"`;

/** Node reads a header as Latin-1, and the answer is hashed and sent as UTF-8. */
function asUtf8(value: string): string {
  const decoded = Buffer.from(value, 'latin1').toString();
  return decoded.includes('\uFFFD') ? value : decoded;
}

/** RFC 7616. Undefined if the challenge asks for an algorithm that is not known. */
export function digestCredentials(
  { parameters }: Challenge,
  { method, url, body }: HttpRequest,
  user: string,
  password: string,
  cnonce = randomBytes(16).toString('hex'),
): string | undefined {
  const {
    realm = '',
    nonce = '',
    opaque,
    algorithm,
    qop: offered,
  } = Object.fromEntries(Array.from(parameters, ([name, value]) => [name, asUtf8(value)]));
  const hashName = hashes[(algorithm ?? 'MD5').toUpperCase().replace('-SESS', '')];
  if (!hashName) return undefined;
  const hash = (data: string | Buffer): string => createHash(hashName).update(data).digest('hex');
  const qop = ['auth', 'auth-int'].find((each) => offered?.split(/\s*,\s*/).includes(each));
  const { pathname, search } = new URL(url);
  const uri = pathname + search;

  const secret = hash(`${user}:${realm}:${password}`);
  const first = /-sess$/i.test(algorithm ?? '') ? hash(`${secret}:${nonce}:${cnonce}`) : secret;
  const second = hash(qop === 'auth-int' ? `${method}:${uri}:${hash(body)}` : `${method}:${uri}`);
  const response = hash(qop ? `${first}:${nonce}:00000001:${cnonce}:${qop}:${second}` : `${first}:${nonce}:${second}`);
  const quoted = Object.entries({ username: user, realm, nonce, uri, response, opaque }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${quote(value)}`,
  );
  const tokens = [algorithm && `algorithm=${algorithm}`, qop && `qop=${qop}, nc=00000001, cnonce="${cnonce}"`];
  return `Digest ${[...quoted, ...tokens.filter(Boolean)].join(', ')}`;
}
