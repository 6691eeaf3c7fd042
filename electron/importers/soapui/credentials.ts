import type { AuthSettings } from '#shared/workspace/connection';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { attributeAt, flagAt, settingOf, textAt } from './config';
import { Translator } from './expansions';
import type { Fields, Site } from './site';
import { constantOf } from './template';

export interface Credentials {
  username: string;
  password: string;
  domain: string;
  wssType: string;
  wssTimeToLive: string;
  outgoingWss: string;
  incomingWss: string;
  /** The endpoint or the command line gave them, and so they are used whatever the request's own scheme. */
  lent: boolean;
}

/** The request's own, with the defaults of its endpoint and the command line's laid over them. */
export function credentialsOf(call: XmlElement, fields: Fields, site: Site): Credentials {
  const { root, choices = {} } = site.reading;
  const expanded = (text: string): string => constantOf(new Translator(site).template(text.trim())) ?? text;
  const defaults = childrenNamed(child(root, 'endpointStrategy'), 'endpoint').find(
    ({ text }) => expanded(text) === expanded(fields.endpoint),
  );
  const mode = attributeAt(defaults, 'mode');
  const merged = (name: string, own: string): string => {
    const lent = attributeAt(defaults, name);
    return mode === 'COPY' ? lent : mode === 'OVERRIDE' ? lent || own : own || lent;
  };
  return {
    username: choices.username ?? merged('username', fields.username),
    password: choices.password ?? merged('password', fields.password),
    domain: choices.domain ?? merged('domain', fields.domain),
    wssType: choices.wssPasswordType ?? merged('wssType', attributeAt(call, 'wssPasswordType')),
    wssTimeToLive: merged('wssTimeToLive', settingOf(call, 'wss-time-to-live')),
    outgoingWss: merged('outgoingWss', attributeAt(call, 'outgoingWss')),
    incomingWss: merged('incomingWss', attributeAt(call, 'incomingWss')),
    lent: Boolean(choices.username ?? attributeAt(defaults, 'username')),
  };
}

/** Tells the secrets of several users apart. */
export const passwordName = (username: string): string =>
  username && !username.includes('${') ? `${username}.password` : 'password';

const basicTypes = ['Basic', 'Global HTTP Settings', 'Preemptive'];
const otherTypes = ['No Authorization', 'SPNEGO/Kerberos', 'OAuth 1.0', 'OAuth 2.0'];

export function authOf(call: XmlElement, credentials: Credentials, translator: Translator): AuthSettings | undefined {
  const { username, password, domain, lent } = credentials;
  const config = child(call, 'credentials');
  const authType = textAt(config, 'authType').trim() || 'No Authorization';
  const scheme =
    textAt(config, 'selectedAuthProfile').trim() ||
    ([...basicTypes, ...otherTypes].includes(authType) ? authType : 'NTLM');
  const basic = basicTypes.includes(scheme);
  if (!basic && scheme !== 'NTLM' && scheme !== 'No Authorization') {
    translator.doubts.add(`Its authorization, ${scheme}, is left out. Set one under Auth.`);
    return undefined;
  }
  if (!username || (scheme === 'No Authorization' && !lent)) return undefined;
  const preemptive = flagAt(config, 'preemptive') || [authType, scheme].includes('Preemptive');
  const type = basic ? 'basic' : scheme === 'NTLM' || domain ? 'ntlm' : 'auto';
  if (basic && domain)
    translator.doubts.add(
      'Its domain is left out, since Basic has none. Choose NTLM under Auth if the server asks for that.',
    );
  return {
    type,
    user: translator.text(type === 'ntlm' && domain && !username.includes('\\') ? `${domain}\\${username}` : username),
    password: translator.secret(password, passwordName(username)),
    preemptive: type === 'ntlm' ? undefined : preemptive,
  };
}
