import type { Settings } from './workspace/scope';

/** What a WSDL's WS-Policy asks of a client. */
export interface Policy {
  addressing?: '2005/08' | '2004/08';
  mtom?: 'required' | 'optional';
  usernameToken?: 'text' | 'digest';
  timestamp?: boolean;
  sign?: boolean;
  encrypt?: boolean;
  saml?: boolean;
  auth?: 'basic' | 'digest' | 'ntlm';
  clientCertificate?: boolean;
  /** The assertions that Lather cannot meet. */
  unmet: string[];
}

export const defaultTimestampSeconds = 300;

/** The settings that meet a policy. Credentials and keys are left for the user to fill in. */
export function settingsFor({
  addressing,
  mtom,
  usernameToken,
  timestamp,
  sign,
  encrypt,
  saml,
  auth,
}: Policy): Settings {
  const security = {
    ...(timestamp && { timestamp: defaultTimestampSeconds }),
    ...(usernameToken && { usernameToken: { digest: usernameToken === 'digest' } }),
    ...(saml && { saml: '' }),
    ...(sign && { sign: {} }),
    ...(encrypt && { encrypt: {} }),
  };
  return {
    ...(auth && { auth: { type: auth } }),
    ...(Object.keys(security).length > 0 && { security }),
    ...(addressing && { addressing: { version: addressing } }),
    ...(mtom && { mtom: true }),
  };
}

export function describePolicy({
  addressing,
  mtom,
  usernameToken,
  timestamp,
  sign,
  encrypt,
  saml,
  auth,
  clientCertificate,
}: Policy): string[] {
  return [
    addressing && `WS-Addressing ${addressing}`,
    mtom && 'MTOM',
    auth && `${{ basic: 'Basic', digest: 'Digest', ntlm: 'NTLM' }[auth]} authentication`,
    usernameToken && `a UsernameToken (${usernameToken})`,
    timestamp && 'a Timestamp',
    saml && 'a SAML assertion',
    sign && 'a signature',
    encrypt && 'encryption',
    clientCertificate && 'a client certificate',
  ].filter((each) => typeof each === 'string');
}
