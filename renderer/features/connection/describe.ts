import { listOf } from '#shared/text';
import type { AddressingSettings, AuthSettings, ProxySettings, SecuritySettings } from '#shared/workspace/connection';
import { authTypes } from './http-fields';

export function describeAuth({ type, user }: AuthSettings = { type: 'none' }): string | undefined {
  if (type === 'none') return undefined;
  const label = authTypes.find(([each]) => each === type)?.[1];
  const asUser = user && type !== 'bearer' ? `, as ${user}` : '';
  return `${label}${asUser}`;
}

export function describeSecurity({ usernameToken, timestamp, saml, sign, encrypt }: SecuritySettings = {}):
  string | undefined {
  const parts = [
    usernameToken && 'UsernameToken',
    timestamp && 'Timestamp',
    saml && 'SAML assertion',
    sign && 'signature',
    encrypt && 'encryption',
  ].flatMap((each) => each || []);
  return listOf(parts, 'and') || undefined;
}

export const describeAddressing = (addressing?: AddressingSettings): string | undefined =>
  addressing && addressing.version !== 'none' ? addressing.version : undefined;

export function describeProxy({ mode, url = '' }: ProxySettings = { mode: 'system' }): string {
  return mode === 'manual' ? url.replace(/[^/]*@/, '') : mode;
}
