import { createHash, randomBytes } from 'node:crypto';
import { element, text, type ElementNode } from '../xml/writer';
import { uris, wsse, wsu } from './vocabulary';

export function timestampToken(now: Date, seconds: number): ElementNode {
  const time = (local: string, date: Date): ElementNode => element(wsu(local), [], [text(date.toISOString())]);
  return element(
    wsu('Timestamp'),
    [],
    [time('Created', now), time('Expires', new Date(now.getTime() + seconds * 1000))],
  );
}

/** UsernameToken Profile 1.0, section 3.1. */
export function usernameToken(
  { user = '', password = '', digest }: { user?: string; password?: string; digest?: boolean },
  now: Date,
): ElementNode {
  const nonce = randomBytes(16);
  const created = now.toISOString();
  const proof = digest ? createHash('sha1').update(nonce).update(created).update(password).digest('base64') : password;
  return element(
    wsse('UsernameToken'),
    [],
    [
      element(wsse('Username'), [], [text(user)]),
      element(wsse('Password'), { Type: digest ? uris.passwordDigest : uris.passwordText }, [text(proof)]),
      element(wsse('Nonce'), { EncodingType: uris.base64 }, [text(nonce.toString('base64'))]),
      element(wsu('Created'), [], [text(created)]),
    ],
  );
}
