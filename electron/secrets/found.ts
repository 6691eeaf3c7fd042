// Finds credentials by their position, such as an Authorization header, so that they can be masked everywhere else too.
import type { HeaderList } from '#shared/http';
import type { Settings } from '#shared/workspace/scope';
import { characterData } from '../soap/xml/escape';
import { namesVariable, replaceInAddress, type Replace } from './addresses';
import { isCookieHeader } from './names';
import { replaceInHeaders, replacePasswordsInXml } from './places';

/** A shorter credential, such as "demo" or the cookie "en", would match ordinary data. It is masked only where it was found. */
const shortestSearched = 8;

const worthSearching = (credentials: readonly (string | undefined)[], shortest = shortestSearched): string[] =>
  credentials.filter((each): each is string => each !== undefined && each.length >= shortest && !namesVariable(each));

function collect(visit: (replace: Replace) => unknown): string[] {
  const found: string[] = [];
  visit((credential) => {
    found.push(credential);
    return credential;
  });
  return found;
}

function percentDecoded(text: string): string {
  return Buffer.from(
    text.replace(/%([\da-f]{2})/gi, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  ).toString();
}

export function credentialsInAddress(address: string, shortest?: number): string[] {
  // A parameter such as `key` is often a record's number, which the response has as ordinary data.
  const written = collect((replace) => replaceInAddress(address, replace)).filter((each) => !/^\d+$/.test(each));
  return worthSearching([...written, ...written.filter((each) => each.includes('%')).map(percentDecoded)], shortest);
}

/** Other cookies, such as a customer's number or a user's name, are also ordinary data of a response. */
function sessionCookiesIn(headers: HeaderList): string[] {
  const pairs = headers
    .filter(([name]) => isCookieHeader(name))
    .flatMap(([name, value]) => value.split(';', /^set-/i.test(name) ? 1 : undefined));
  return pairs.flatMap((pair) => {
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    return /sess|sid|auth|token|sso/i.test(name) || value.length >= 24 ? value : [];
  });
}

export function credentialsInHeaders(headers: HeaderList): string[] {
  const basic = headers.flatMap(([, value]) => /^basic +([\w+/=]+)$/i.exec(value)?.[1] ?? []);
  const passwords = basic.map((encoded) =>
    Buffer.from(encoded, 'base64')
      .toString()
      .replace(/^[^:]*:/, ''),
  );
  const others = collect((replace) =>
    replaceInHeaders(
      headers.filter(([name]) => !isCookieHeader(name)),
      replace,
    ),
  );
  return worthSearching([...others, ...passwords, ...sessionCookiesIn(headers)]);
}

export function credentialsInXml(xml: string, shortest?: number): string[] {
  return worthSearching(
    collect((replace) => replacePasswordsInXml(xml, replace)).map((text) => characterData(text).trim()),
    shortest,
  );
}

/** The keys of the settings that hold a credential, each under its group. */
const credentialSettings = [
  ['auth', 'password'],
  ['auth', 'token'],
  ['proxy', 'password'],
  ['tls', 'passphrase'],
  ['security', 'passphrase'],
  ['security', 'saml'],
  ['security', 'usernameToken', 'password'],
];

export const isCredentialSetting = (key: readonly unknown[]): boolean =>
  credentialSettings.some((each) => each.join() === key.join());

export function credentialsInSettings({ auth, proxy, tls, security }: Settings): string[] {
  const { password, digest } = security?.usernameToken ?? {};
  const others = [auth?.password, proxy?.password, tls?.passphrase, security?.passphrase, password];
  const addresses = [auth?.tokenUrl, proxy?.url].flatMap((address) => credentialsInAddress(address ?? ''));
  // These two go out as they are, so a server can echo them however short they are.
  const sent = [auth?.token, digest ? undefined : password].filter((each) => each !== undefined);
  return [...sent, ...worthSearching(others), ...addresses];
}

/** What another program sent to a mock or through the bridge. It has no settings to say what its passwords are. */
export function credentialsOfClient(address: string, headers: HeaderList, xml: string): string[] {
  return [...credentialsInAddress(address, 4), ...credentialsInHeaders(headers), ...credentialsInXml(xml, 4)];
}
