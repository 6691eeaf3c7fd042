import type { Skipped } from '#shared/contract/imports';
import { isBuiltInVariable, placeholdersIn } from '#shared/templates';
import { plural } from '#shared/text';
import type { AuthSettings } from '#shared/workspace/connection';
import { prepare } from '../../exchange/prepare';
import { replaceInAddress, withoutCredentials } from '../../secrets/addresses';
import { Masker } from '../../secrets/masker';
import { isCredentialHeader } from '../../secrets/names';
import { capturesOf, checksOf, inheritedSetting } from '../../settings/levels';
import { applyEdits, replaceContent } from '../../soap/xml/edits';
import { descendants } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';
import { callOf, type Resolved } from '../../workspace/resolve-target';
import { holdsPassword } from '../imported';
import { plainPostmanRequest } from './export-plain';
import { toPostman } from './templates';

/** A literal credential is left out of the export. One that names a variable is kept. */
const unlessWrittenOut = (value = ''): string => (value.includes('{{') ? toPostman(value) : '');

function withoutWrittenPasswords(envelope: string): string {
  const { root } = readMessageXml(envelope);
  const written = [...(root ? descendants(root) : [])].filter(
    (each) => holdsPassword(each) && !each.text.includes('{{'),
  );
  return applyEdits(
    envelope,
    written.map((each) => replaceContent(each, '')),
  );
}

function postmanAuth({
  type,
  user = '',
  password,
  token,
  tokenUrl = '',
  scope = '',
}: AuthSettings): object | undefined {
  const authOfKind = (kind: string, values: Record<string, string>): object => ({
    type: kind,
    [kind]: Object.entries(values).map(([key, value]) => ({ key, value, type: 'string' })),
  });
  if (type === 'none') return undefined;
  if (type === 'bearer') return authOfKind(type, { token: unlessWrittenOut(token) });
  if (type === 'oauth2')
    return authOfKind(type, {
      grant_type: 'client_credentials',
      accessTokenUrl: withoutCredentials(tokenUrl),
      clientId: user,
      clientSecret: unlessWrittenOut(password),
      scope,
    });
  const domainAndName = type === 'ntlm' ? /^([^\\]+)\\(.*)$/.exec(user) : null;
  const [, domain, name = user] = domainAndName ?? [];
  return authOfKind(type === 'auto' ? 'basic' : type, {
    username: name,
    password: unlessWrittenOut(password),
    ...(domain && { domain }),
  });
}

/** Notes as a description. A credential that can be told by its place, such as in an address, is masked. */
export function descriptionOf(notes: string | undefined, owner: string, skipped: Skipped[]): string | undefined {
  if (!notes?.trim()) return undefined;
  const masker = new Masker([]).forSharing();
  const description = masker.address(masker.quote(notes));
  if (description !== notes) skipped.push({ what: `${owner}: a credential in its notes`, why: 'It is masked.' });
  return description;
}

export async function postmanRequest(
  { names, resolved }: { names: string[]; resolved: Resolved },
  skipped: Skipped[],
): Promise<object> {
  const { levels, request } = resolved;
  const setting = (key: 'security' | 'addressing' | 'mtom' | 'dime'): unknown => inheritedSetting(levels, key)?.value;
  const lost = {
    'WS-Security': Object.keys(setting('security') ?? {}).length > 0,
    'WS-Addressing': (inheritedSetting(levels, 'addressing')?.value.version ?? 'none') !== 'none',
    attachments: Boolean(request?.attachments?.length) || setting('mtom') === true || setting('dime') === true,
    [plural(checksOf(levels).length, 'check')]: checksOf(levels).length > 0,
    captures: capturesOf(levels).some(({ level }) => level.layer === 'request'),
  };
  for (const [what, isLost] of Object.entries(lost))
    if (isLost)
      skipped.push({ what: `${names.join(' / ')}: ${what}`, why: 'A Postman request has no place for that.' });
  const call = callOf(resolved, {});
  const auth = inheritedSetting(levels, 'auth')?.value;
  const common = {
    auth: auth && postmanAuth(auth),
    description: descriptionOf(request?.notes, names.join(' / '), skipped),
  };
  const writtenOut = {
    what: `${names.join(' / ')}: a password`,
    why: 'It is written out. Name a variable in its place.',
  };
  if (call.kind === 'http') {
    const plain = await plainPostmanRequest(call);
    if (plain.hadCredential) skipped.push(writtenOut);
    return { ...plain.request, ...common };
  }
  const bare = {
    layer: 'request',
    name: 'export',
    scope: { settings: { security: {}, addressing: { version: 'none' }, mtom: false, dime: false } },
  } as const;
  // Without variables, placeholders stay as they are. The endpoint is a dummy that only has to be valid.
  const { request: http, envelope } = await prepare({
    ...call,
    levels: [...levels, bare],
    variables: undefined,
    attachments: [],
    endpoint: 'http://localhost/',
  });
  const header = http.headers
    .filter(
      ([name, value]) =>
        !/^(content-length|connection|accept-encoding)$/i.test(name) &&
        !['Host:localhost', 'User-Agent:Lather'].includes(`${name}:${value}`),
    )
    .map(([key, value]) => ({ key, value: isCredentialHeader(key) ? unlessWrittenOut(value) : toPostman(value) }));
  for (const { name } of placeholdersIn(toPostman(envelope)).filter((each) => isBuiltInVariable(each.name)))
    skipped.push({ what: `${names.join(' / ')}: {{${name}}}`, why: 'Postman has no such variable.' });
  const raw = withoutWrittenPasswords(envelope);
  const url = replaceInAddress(call.endpoint, (value) => (value.includes('{{') ? value : ''));
  if (raw !== envelope || url !== call.endpoint) skipped.push(writtenOut);
  const body = { mode: 'raw', raw: toPostman(raw), options: { raw: { language: 'xml' } } };
  const service = levels.find(({ layer }) => layer === 'service');
  const serviceNotes = `The notes on the service ${service?.name}`;
  if (service?.scope.notes?.trim() && !skipped.some(({ what }) => what === serviceNotes))
    skipped.push({ what: serviceNotes, why: 'Postman has no services.' });
  return { method: 'POST', url: toPostman(url), header, body, ...common };
}
