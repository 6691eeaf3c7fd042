import type { Skipped } from '#shared/contract/imports';
import { LatherError, messageOf } from '#shared/errors';
import { isBuiltInVariable, placeholdersIn } from '#shared/templates';
import { plural } from '#shared/text';
import type { AuthSettings } from '#shared/workspace/connection';
import { foldersAbove, inOrder, workspaceId } from '#shared/workspace/ids';
import type { Call } from '../exchange/call';
import { capturesOf, checksOf, inheritedSetting } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { maskExchange } from '../secrets/exchanges';
import { Masker } from '../secrets/masker';
import { prepare } from '../exchange/prepare';
import { maskedPreview } from '../exchange/preview';
import { applyEdits, replaceContent } from '../soap/xml/edits';
import { descendants } from '../soap/xml/element';
import { readMessageXml } from '../soap/xml/read-message';
import { curlCommand } from '../transport/curl';
import { callOf, resolveTarget, type Resolved } from '../workspace/resolve-target';
import { scanWorkspace } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import { holdsPassword, joinNotes } from './imported';
import { replaceInAddress, withoutCredentials } from '../secrets/addresses';
import { isCredentialHeader, soundsSecret } from '../secrets/names';
import { toPostman } from './postman/templates';

export interface Exported {
  text: string;
  skipped: Skipped[];
}

interface Chosen {
  id: string;
  /** The names of the request's folders, followed by its own name. */
  names: string[];
  resolved: Resolved;
}

const curlHeading = '#!/bin/sh\n# Secrets are masked as ******.';

/** Whether Lather exported this text. Postman's own exports start with an id. */
export const isExport = (text: string): boolean =>
  text.startsWith(curlHeading) || /^\{\s*"info": \{\s*"name": .*\s*"schema": "https:\/\/schema\.getpostman/.test(text);

/** The requests in or among `ids`, in the order of a run. */
async function chosenRequests(workspace: Workspace, ids: readonly string[], skipped: Skipped[]): Promise<Chosen[]> {
  const entries = (await scanWorkspace(workspace)).entries
    .filter(({ kind }) => kind === 'folder' || kind === 'request')
    .sort(inOrder);
  const chosen: Chosen[] = [];
  const visit = async (parent: string | undefined, outer: string[], wanted: boolean): Promise<void> => {
    const children = entries.filter((each) => foldersAbove(each.id).at(-1) === parent);
    for (const { id, kind, name, error, isScript } of children) {
      const names = [...outer, name];
      const isWanted = wanted || ids.includes(id);
      if (isWanted && (error ?? isScript))
        skipped.push({ what: names.join(' / '), why: error?.message ?? 'It is a script.' });
      else if (kind === 'folder') await visit(id, names, isWanted);
      else if (isWanted)
        chosen.push({
          id,
          names,
          resolved: await resolveTarget(workspace, { id, request: (await workspace.read('request', id)).content }),
        });
    }
  };
  await visit(undefined, [], ids.length === 0);
  const [first] = skipped;
  const hint = first ? `${first.what} was left out: ${first.why}` : 'Save one in a collection first.';
  if (chosen.length === 0) throw new LatherError('not-found', 'There is no request to export.', hint);
  return chosen;
}

/** A command that sends what the call would send first. Secrets are masked. */
export async function maskedCurl(call: Call): Promise<string> {
  const timing = { dns: 0, connect: 0, tls: 0, wait: 0, download: 0, total: 0 };
  const { request } = await maskExchange(
    { request: (await maskedPreview(call)).request, received: [], timing },
    maskerFor(call).forSharing(),
  );
  return curlCommand(request);
}

export async function exportCurl(
  workspace: Workspace,
  ids: readonly string[],
  surroundingsOf: (id: string) => Promise<Parameters<typeof callOf>[1]>,
): Promise<Exported> {
  const skipped: Skipped[] = [];
  const commands = [curlHeading];
  for (const { id, names, resolved } of await chosenRequests(workspace, ids, skipped)) {
    const title = names.join(' / ');
    try {
      commands.push(
        `# ${title.replace(/\p{Cc}/gu, ' ')}\n${await maskedCurl(callOf(resolved, await surroundingsOf(id)))}`,
      );
    } catch (error) {
      skipped.push({ what: title, why: messageOf(error) });
    }
  }
  return { text: `${commands.join('\n\n')}\n`, skipped };
}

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
function descriptionOf(notes: string | undefined, owner: string, skipped: Skipped[]): string | undefined {
  if (!notes?.trim()) return undefined;
  const masker = new Masker([]).forSharing();
  const description = masker.address(masker.quote(notes));
  if (description !== notes) skipped.push({ what: `${owner}: a credential in its notes`, why: 'It is masked.' });
  return description;
}

async function postmanRequest({ names, resolved }: Chosen, skipped: Skipped[]): Promise<object> {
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
  const auth = inheritedSetting(levels, 'auth')?.value;
  for (const { name } of placeholdersIn(toPostman(envelope)).filter((each) => isBuiltInVariable(each.name)))
    skipped.push({ what: `${names.join(' / ')}: {{${name}}}`, why: 'Postman has no such variable.' });
  const raw = withoutWrittenPasswords(envelope);
  const url = replaceInAddress(call.endpoint, (value) => (value.includes('{{') ? value : ''));
  if (raw !== envelope || url !== call.endpoint)
    skipped.push({ what: `${names.join(' / ')}: a password`, why: 'It is written out. Name a variable in its place.' });
  const body = { mode: 'raw', raw: toPostman(raw), options: { raw: { language: 'xml' } } };
  const description = descriptionOf(request?.notes, names.join(' / '), skipped);
  const service = levels.find(({ layer }) => layer === 'service');
  const serviceNotes = `The notes on the service ${service?.name}`;
  if (service?.scope.notes?.trim() && !skipped.some(({ what }) => what === serviceNotes))
    skipped.push({ what: serviceNotes, why: 'Postman has no services.' });
  return { method: 'POST', url: toPostman(url), header, body, auth: auth && postmanAuth(auth), description };
}

interface PostmanFolder {
  name: string;
  description?: string;
  item: object[];
}

/** A collection in format 2.1, with the variables of the workspace, the environment and the folders. Secrets have no values. */
export async function exportPostman(
  workspace: Workspace,
  ids: readonly string[],
  environment: string | undefined,
): Promise<Exported> {
  const skipped: Skipped[] = [];
  const { content: shared } = await workspace.read('workspace', workspaceId);
  const holders = [shared, ...(environment ? [(await workspace.read('environment', environment)).content] : [])];
  const variables = new Map(
    holders.flatMap((each) => [
      ...Object.entries(each.variables ?? {}),
      ...(each.secrets ?? []).map((name): [string, string] => [name, '']),
    ]),
  );
  const top: PostmanFolder = {
    name: shared.name,
    description: descriptionOf(shared.notes, shared.name, skipped),
    item: [],
  };
  const folders = new Map<string, PostmanFolder>();
  for (const chosen of await chosenRequests(workspace, ids, skipped)) {
    let parent = top;
    for (const id of foldersAbove(chosen.id)) {
      const known = folders.get(id);
      const { name, variables: own = {}, data, notes } = (await workspace.read('folder', id)).content;
      const folder = known ?? { name, description: descriptionOf(notes, name, skipped), item: [] };
      if (!known) {
        parent.item.push(folder);
        folders.set(id, folder);
        if (data) skipped.push({ what: `The table of ${name}`, why: "Choose it in Postman's runner." });
        // Postman has variables for a collection, but none for a folder.
        for (const [key, value] of Object.entries(own)) {
          if ((variables.get(key) ?? value) === value) variables.set(key, value);
          else
            skipped.push({
              what: `The variable ${key} of ${name}`,
              why: 'A Postman collection has one value for each name.',
            });
        }
      }
      parent = folder;
    }
    const request = await postmanRequest(chosen, skipped).catch((error: unknown) => {
      skipped.push({ what: chosen.names.join(' / '), why: messageOf(error) });
      return undefined;
    });
    if (request) parent.item.push({ name: chosen.names.at(-1), request });
  }
  // If everything is in one folder, that folder becomes the collection.
  const onlyFolder = top.item.length === 1 ? [...folders.values()][0] : undefined;
  const { name, item } = onlyFolder ?? top;
  for (const [key, value] of variables) {
    const kept =
      soundsSecret(key) && !value.includes('{{')
        ? ''
        : replaceInAddress(value, (each) => (each.includes('{{') ? each : ''));
    if (kept !== value)
      skipped.push({ what: `The value of ${key}`, why: 'It has a credential written out. Enter it in Postman.' });
    variables.set(key, kept);
  }
  const collection = {
    info: {
      name,
      schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json',
      description: joinNotes(top.description, onlyFolder?.description),
    },
    item,
    variable: Array.from(variables, ([key, value]) => ({ key, value: toPostman(value) })),
  };
  return { text: `${JSON.stringify(collection, undefined, 2)}\n`, skipped };
}
