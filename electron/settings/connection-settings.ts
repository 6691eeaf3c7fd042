import type { X509Certificate } from 'node:crypto';
import type { HeaderList } from '#shared/http';
import type { SecuritySettings } from '#shared/workspace/connection';
import type { Identity, Keystore } from '../soap/security/keystore';
import type { TransportOptions } from '../transport/options';
import type { Surroundings } from './surroundings';
import { expand } from './expand';
import { httpHeadersOf, inheritedSetting, limitsOf, timeoutOf, tlsOf } from './levels';
import { readUserFile } from '../base/read-file';

/** A group of settings with the variables in its texts filled in. */
export function expanded<Group extends object | undefined>(group: Group, { variables }: Surroundings): Group {
  const fill = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? expand(value, variables, 'text') : value;
  const written = group && variables ? JSON.stringify(group) : '';
  return written.includes('{{') ? JSON.parse(written, fill) : group;
}

export const securityOf = (surroundings: Surroundings): SecuritySettings =>
  expanded(inheritedSetting(surroundings.levels, 'security')?.value, surroundings) ?? {};

export function userHeadersOf({ levels, variables }: Surroundings): HeaderList {
  return httpHeadersOf(levels)
    .filter(({ value }) => value.enabled !== false)
    .map(({ value }) => [expand(value.name, variables, 'text').trim(), expand(value.value, variables, 'text')]);
}

export const locateFile = async (path: string, use: 'sent' | 'read', { locate }: Surroundings): Promise<string> =>
  (await locate?.(path, use)) ?? path;

async function keystoreAt(
  path: string,
  passphrase: string,
  use: 'sent' | 'read',
  surroundings: Surroundings,
): Promise<Keystore> {
  const bytes = await readUserFile(
    await locateFile(path, use, surroundings),
    limitsOf(surroundings.levels),
    'definitionMegabytes',
  );
  const { readKeystore } = await import('../soap/security/keystore');
  return readKeystore(bytes, passphrase, path);
}

export async function identityOf(
  { certificate, key, passphrase = '' }: Pick<SecuritySettings, 'certificate' | 'key' | 'passphrase'>,
  surroundings: Surroundings,
): Promise<Identity | undefined> {
  if (!certificate) return undefined;
  const stores = await Promise.all(
    [certificate, ...(key ? [key] : [])].map((path) => keystoreAt(path, passphrase, 'sent', surroundings)),
  );
  const merged = {
    keys: stores.flatMap(({ keys }) => keys),
    certificates: stores.flatMap(({ certificates }) => certificates),
  };
  const { identityIn } = await import('../soap/security/keystore');
  return identityIn(merged, certificate);
}

export async function certificatesAt(
  paths: readonly string[] = [],
  passphrase = '',
  surroundings: Surroundings,
): Promise<X509Certificate[]> {
  const stores = await Promise.all(
    paths.filter(Boolean).map((path) => keystoreAt(path, passphrase, 'read', surroundings)),
  );
  return stores.flatMap(({ certificates }) => certificates);
}

/** The proxy, credentials and TLS that the levels set, with variables filled in and files read. */
export async function transportOptionsOf(surroundings: Surroundings): Promise<TransportOptions> {
  const { levels, systemProxy, cookies, keptConnection } = surroundings;
  const tls = expanded(tlsOf(levels), surroundings);
  const identity = await identityOf(tls, surroundings);
  return {
    timeout: timeoutOf(levels),
    limits: limitsOf(levels),
    proxy: expanded(inheritedSetting(levels, 'proxy')?.value, surroundings),
    auth: expanded(inheritedSetting(levels, 'auth')?.value, surroundings),
    followRedirects: inheritedSetting(levels, 'followRedirects')?.value,
    cookies: inheritedSetting(levels, 'cookies')?.value === false ? undefined : cookies,
    systemProxy,
    keptConnection,
    tls: {
      ...tls,
      identity: identity && {
        key: identity.key.export({ type: 'pkcs8', format: 'pem' }).toString(),
        chain: identity.chain.map(String),
      },
      authorities: (await certificatesAt(tls.authorities, tls.passphrase, surroundings)).map(String),
    },
  };
}
