import * as z from 'zod';

const text = z.string().optional();
const texts = z.array(z.string()).optional();
const flag = z.boolean().optional();

/** A path is relative to the workspace's folder. */
const identity = { certificate: text, key: text, passphrase: text };

export const proxySchema = z.looseObject({
  /** `system` is the environment variables, and then on the desktop the system's setting. */
  mode: z.enum(['system', 'none', 'manual']),
  url: text,
  user: text,
  password: text,
  bypass: text,
});

export const authSchema = z.looseObject({
  /** `auto` answers whichever of Basic, Digest and NTLM the server asks for. */
  type: z.enum(['none', 'auto', 'basic', 'digest', 'ntlm', 'bearer', 'oauth2']),
  /** For OAuth 2, the client's id and secret. */
  user: text,
  password: text,
  /** Sends Basic before being asked. */
  preemptive: flag,
  token: text,
  tokenUrl: text,
  scope: text,
  /** Where the client's id and secret go in the request for a token. */
  credentialsIn: z.enum(['header', 'body']).optional(),
});

export const tlsSchema = z.looseObject({
  ...identity,
  authorities: texts,
  systemAuthorities: flag,
  /** Endpoints as `host:port`, each opted in by itself. */
  unverified: texts,
  oldProtocols: texts,
});

export const keyIdentifiers = ['token', 'certificate', 'issuer-serial', 'subject-key', 'thumbprint'] as const;
export const signatureAlgorithms = ['rsa-sha256', 'rsa-sha512', 'rsa-sha1'] as const;
export const encryptionAlgorithms = ['aes256-cbc', 'aes128-cbc', 'aes256-gcm', 'aes128-gcm', 'tripledes-cbc'] as const;

export const securitySchema = z.looseObject({
  mustUnderstand: flag,
  /** Its lifetime, in seconds. */
  timestamp: z.number().positive().optional(),
  usernameToken: z.looseObject({ user: text, password: text, digest: flag }).optional(),
  saml: text,
  /** Our own key, for signing and for decrypting. */
  ...identity,
  sign: z
    .looseObject({
      parts: texts,
      keyIdentifier: z.enum(keyIdentifiers).optional(),
      algorithm: z.enum(signatureAlgorithms).optional(),
    })
    .optional(),
  encrypt: z
    .looseObject({
      recipient: text,
      keyIdentifier: z.enum(keyIdentifiers).optional(),
      algorithm: z.enum(encryptionAlgorithms).optional(),
    })
    .optional(),
  /** Certificates of those who may sign responses, or of their authorities. */
  trust: texts,
});

export const addressingSchema = z.looseObject({
  version: z.enum(['none', '2005/08', '2004/08']),
  to: text,
  replyTo: text,
  mustUnderstand: flag,
});

export const attachmentSchema = z.looseObject({
  /** A binary field refers to it as `cid:` and this. */
  contentId: z.string().min(1),
  file: z.string(),
  contentType: text,
  /** A MIME part even where a field refers to it, as a swaRef does. */
  swa: flag,
});

export type ProxySettings = z.infer<typeof proxySchema>;
export type AuthSettings = z.infer<typeof authSchema>;
export type TlsSettings = z.infer<typeof tlsSchema>;
export type SecuritySettings = z.infer<typeof securitySchema>;
export type AddressingSettings = z.infer<typeof addressingSchema>;
export type Attachment = z.infer<typeof attachmentSchema>;
export type KeyIdentifier = (typeof keyIdentifiers)[number];
