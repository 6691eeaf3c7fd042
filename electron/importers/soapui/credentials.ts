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
  /** Whether they come from the endpoint or the command line. If so, they are used whatever the request's scheme is. */
  inherited: boolean;
}

/** The request's credentials, merged with its endpoint's defaults and overridden by the command line. */
export function credentialsOf(call: XmlElement, fields: Fields, site: Site): Credentials {
  const { root, choices = {} } = site.reading;
  const expanded = (text: string): string => constantOf(new Translator(site).template(text.trim())) ?? text;
  const defaults = childrenNamed(child(root, 'endpointStrategy'), 'endpoint').find(
    ({ text }) => expanded(text) === expanded(fields.endpoint),
  );
  const mode = attributeAt(defaults, 'mode');
  const merged = (name: string, own: string): string => {
    const fromEndpoint = attributeAt(defaults, name);
    if (mode === 'COPY') return fromEndpoint;
    if (mode === 'OVERRIDE') return fromEndpoint || own;
    return own || fromEndpoint;
  };
  return {
    username: choices.username ?? merged('username', fields.username),
    password: choices.password ?? merged('password', fields.password),
    domain: choices.domain ?? merged('domain', fields.domain),
    wssType: choices.wssPasswordType ?? merged('wssType', attributeAt(call, 'wssPasswordType')),
    wssTimeToLive: merged('wssTimeToLive', settingOf(call, 'wss-time-to-live')),
    outgoingWss: merged('outgoingWss', attributeAt(call, 'outgoingWss')),
    incomingWss: merged('incomingWss', attributeAt(call, 'incomingWss')),
    inherited: Boolean(choices.username ?? attributeAt(defaults, 'username')),
  };
}

/** The name of a password's secret. It includes the user name, to tell several users apart. */
export const passwordName = (username: string): string =>
  username && !username.includes('${') ? `${username}.password` : 'password';

const basicTypes = ['Basic', 'Global HTTP Settings', 'Preemptive'];
const otherTypes = ['No Authorization', 'SPNEGO/Kerberos', 'OAuth 1.0', 'OAuth 2.0'];

function authTypeOf(scheme: string, domain: string): 'basic' | 'ntlm' | 'auto' {
  if (basicTypes.includes(scheme)) return 'basic';
  return scheme === 'NTLM' || domain ? 'ntlm' : 'auto';
}
export function authOf(call: XmlElement, credentials: Credentials, translator: Translator): AuthSettings | undefined {
  const { username, password, domain, inherited } = credentials;
  const config = child(call, 'credentials');
  const authType = textAt(config, 'authType').trim() || 'No Authorization';
  const scheme =
    textAt(config, 'selectedAuthProfile').trim() ||
    ([...basicTypes, ...otherTypes].includes(authType) ? authType : 'NTLM');
  const basic = basicTypes.includes(scheme);
  if (!basic && scheme !== 'NTLM' && scheme !== 'No Authorization') {
    translator.warnings.add(`Its authorization, ${scheme}, is left out. Set one under Auth.`);
    return undefined;
  }
  if (!username || (scheme === 'No Authorization' && !inherited)) return undefined;
  const preemptive = flagAt(config, 'preemptive') || [authType, scheme].includes('Preemptive');
  const type = authTypeOf(scheme, domain);
  if (basic && domain)
    translator.warnings.add(
      'Its domain is left out, since Basic has none. Choose NTLM under Auth if the server asks for that.',
    );
  return {
    type,
    user: translator.text(type === 'ntlm' && domain && !username.includes('\\') ? `${domain}\\${username}` : username),
    password: translator.secret(password, passwordName(username)),
    preemptive: type === 'ntlm' ? undefined : preemptive,
  };
}
