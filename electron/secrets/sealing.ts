import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { Masker } from './masker';
import { secretsIn, type Variables } from './variables';

const nonceBytes = 12;
const tagBytes = 16;

/** A key that only memory holds. Threads share what is sealed with it through files, and it is gone when Lather closes. */
export const newSealingKey = (): string => randomBytes(32).toString('base64');

export function seal(text: string, key: string): string {
  const nonce = randomBytes(nonceBytes);
  const cipher = createCipheriv('aes-256-gcm', Buffer.from(key, 'base64'), nonce);
  const bytes = Buffer.concat([cipher.update(text), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), bytes]).toString('base64');
}

/** Undefined if it was sealed with another key, as by an earlier start of Lather. */
export function unseal(sealed: string, key: string | undefined): string | undefined {
  const bytes = Buffer.from(sealed, 'base64');
  try {
    const decipher = createDecipheriv('aes-256-gcm', Buffer.from(key ?? '', 'base64'), bytes.subarray(0, nonceBytes));
    decipher.setAuthTag(bytes.subarray(nonceBytes, nonceBytes + tagBytes));
    return Buffer.concat([decipher.update(bytes.subarray(nonceBytes + tagBytes)), decipher.final()]).toString();
  } catch {
    // A wrong key shows only as a failure to decrypt.
    return undefined;
  }
}

/** Tells which values must not be stored as they are, and has the key for them. */
export interface Sealing {
  key: string;
  /** The secrets in a variable's value. If the variable is a secret, that is the whole value. */
  secretsIn(name: string, value: string): string[];
}

export function sealingOf(key: string, variables: Variables | undefined, more: readonly string[] = []): Sealing {
  const masker = new Masker([...secretsIn(variables), ...more]);
  return { key, secretsIn: (name, value) => (variables?.get(name)?.secret ? [value] : masker.secretsIn(value)) };
}
