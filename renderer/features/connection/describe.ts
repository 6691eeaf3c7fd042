import { listOf } from '#shared/text';
import type { AddressingSettings, AuthSettings, ProxySettings, SecuritySettings } from '#shared/workspace/connection';
import { authTypes } from './http-fields';

export function describeAuth({ type, user }: AuthSettings = { type: 'none' }): string | undefined {
  return type === 'none'
    ? undefined
    : `${authTypes.find(([each]) => each === type)?.[1]}${user && type !== 'bearer' ? `, as ${user}` : ''}`;
}

export function describeSecurity({ usernameToken, timestamp, saml, sign, encrypt }: SecuritySettings = {}):
  string | undefined {
  return (
    listOf(
      [
        usernameToken && 'UsernameToken',
        timestamp && 'Timestamp',
        saml && 'SAML assertion',
        sign && 'signature',
        encrypt && 'encryption',
      ].flatMap((each) => each || []),
      'and',
    ) || undefined
  );
}

export const describeAddressing = (addressing?: AddressingSettings): string | undefined =>
  addressing && addressing.version !== 'none' ? addressing.version : undefined;

export function describeProxy({ mode, url = '' }: ProxySettings = { mode: 'system' }): string {
  return mode === 'manual' ? url.replace(/[^/]*@/, '') : mode;
}
