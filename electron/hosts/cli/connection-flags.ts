import { LatherError } from '#shared/errors';
import { defaultTimestampSeconds } from '#shared/policy';
import type { AuthSettings, KeyIdentifier, ProxySettings, SecuritySettings } from '#shared/workspace/connection';
import type { HttpHeader, Scope } from '#shared/workspace/scope';

export interface ConnectionFlags {
  header?: string[];
  user?: string;
  auth?: 'basic' | 'digest' | 'ntlm';
  bearer?: string;
  tokenUrl?: string;
  scope?: string;
  cert?: string;
  key?: string;
  passphrase?: string;
  cacert?: string[];
  insecure?: boolean;
  oldTls?: boolean;
  proxy?: string;
  noProxy?: string;
  wss?: 'text' | 'digest';
}

export interface SecurityFlags extends ConnectionFlags {
  timestamp?: number;
  saml?: string;
  sign?: string;
  signParts?: string;
  keyIdentifier?: KeyIdentifier;
  encrypt?: string;
  keystore?: string;
  trust?: string[];
}

function credentialsOf({
  user: pair,
  auth,
  wss,
  tokenUrl,
}: ConnectionFlags): { user: string; password: string } | undefined {
  const flagThatNeedsUser = (auth && '--auth') ?? (wss && '--wss') ?? (tokenUrl && '--token-url');
  if (pair === undefined && !flagThatNeedsUser) return undefined;
  const [, user, password] = /^([^:]*):(.*)$/s.exec(pair ?? '') ?? [];
  if (user !== undefined && password !== undefined) return { user, password };
  throw new LatherError(
    'usage',
    pair === undefined ? `${flagThatNeedsUser} needs --user.` : '--user has no colon and password.',
    'Write it as --user NAME:PASSWORD.',
  );
}

function authFrom(flags: ConnectionFlags): AuthSettings | undefined {
  const { bearer, tokenUrl, scope, auth, wss } = flags;
  const credentials = credentialsOf(flags);
  if (bearer !== undefined) return { type: 'bearer', token: bearer };
  if (tokenUrl !== undefined) return { type: 'oauth2', tokenUrl, scope, ...credentials };
  if (!credentials) return undefined;
  // With --wss the password is meant for the token, and goes into HTTP only if the server asks.
  const preemptive = auth === 'basic' || (!auth && !wss);
  return { type: auth ?? 'auto', preemptive, ...credentials };
}

function parseHeader(text: string): HttpHeader {
  const colon = text.indexOf(':');
  if (colon > 0) return { name: text.slice(0, colon), value: text.slice(colon + 1).replace(/^[ \t]+|[ \t]+$/g, '') };
  throw new LatherError('usage', `--header "${text}" has no name and colon.`, "Write it as --header 'Name: value'.");
}

function proxyMode(proxy: string | undefined): ProxySettings['mode'] {
  if (proxy === undefined) return 'system';
  return proxy === '' ? 'none' : 'manual';
}

/** Converts the flags to the settings that a workspace would hold. */
export function connectionScope(flags: ConnectionFlags): Scope {
  const { cert, key, passphrase, cacert, insecure, oldTls, proxy, noProxy } = flags;
  return {
    httpHeaders: flags.header?.map(parseHeader),
    settings: {
      auth: authFrom(flags),
      proxy: { mode: proxyMode(proxy), url: proxy, bypass: noProxy },
      tls: {
        certificate: cert,
        key,
        passphrase,
        authorities: cacert,
        unverified: insecure ? ['*'] : [],
        oldProtocols: oldTls ? ['*'] : [],
      },
    },
  };
}

/** `saml` is the assertion's text. */
export function securityFrom(flags: SecurityFlags, saml?: string): SecuritySettings {
  const {
    wss,
    sign,
    signParts,
    keyIdentifier,
    encrypt,
    keystore,
    cert,
    key,
    passphrase,
    trust,
    timestamp = sign === undefined ? 0 : defaultTimestampSeconds,
  } = flags;
  const certificate = sign ?? keystore;
  // --key belongs to the TLS certificate if --cert names a different file.
  const isKeyForCertificate = cert === undefined || cert === certificate;
  return {
    timestamp: timestamp || undefined,
    usernameToken: wss && { ...credentialsOf(flags), digest: wss === 'digest' },
    saml,
    certificate,
    key: isKeyForCertificate ? key : undefined,
    passphrase,
    sign: sign === undefined ? undefined : { parts: signParts?.match(/[^\s,]+/g) ?? undefined, keyIdentifier },
    encrypt: encrypt === undefined ? undefined : { recipient: encrypt },
    trust,
  };
}
