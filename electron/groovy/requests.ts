// What scripts read and change in a request. The changes last for the run, and no file is written.
import { basename, resolve } from 'node:path';
import { remember } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { Attachment } from '#shared/workspace/connection';
import type { HttpHeader } from '#shared/workspace/scope';
import { filePart, type FilePart } from '../exchange/attachments';
import type { Call } from '../exchange/call';
import { inheritedSetting, limitsOf } from '../settings/levels';
import { resolveTarget } from '../workspace/resolve-target';
import { requestText, responseText } from './exchanges';
import type { Item } from './project';
import {
  addressWith,
  requireTransferPlaces,
  splitAddress,
  transferredText,
  transferredVariable,
} from './request-parts';
import { refuseJson } from './select';
import type { Stage } from './stage';
import type { Fields } from './wire';

export interface RequestChanges {
  fields: Partial<Record<Field, string>>;
  headers?: HttpHeader[];
  /** The files that scripts have attached, and the ids of those that they have taken off. */
  attached: Attachment[];
  detached: string[];
}

const fields = ['request', 'endpoint', 'username', 'password'] as const;
type Field = (typeof fields)[number];

export const requestProperties = [
  'Request',
  'Response',
  'ResponseAsXml',
  'RawRequest',
  'Endpoint',
  'Username',
  'Password',
];

export const isRequestProperty = ({ type }: Item, name: string): boolean =>
  (type === 'request' || type === 'httprequest' || type === 'mockresponse') &&
  requestProperties.some((each) => each.toLowerCase() === name.toLowerCase());

export function changesOf({ session }: Stage, { id = '' }: Item): RequestChanges {
  return remember(session.requests, id, () => ({ fields: {}, attached: [], detached: [] }));
}

export async function fileOf({ session, step, file }: Stage, item: Item) {
  return item === step && file ? file : (await session.workspace.read('request', item.id ?? '')).content;
}

/** `isWritten` says that it is a text of the tester's, in which `{{variables}}` still stand. */
export async function requestProperty(
  stage: Stage,
  item: Item,
  name: string,
): Promise<{ text?: string; isWritten?: boolean }> {
  const field = fields.find((each) => each === name.toLowerCase());
  const received = stage.exchangeOf(item);
  if (received && /asxml$/i.test(name)) refuseJson(responseText(received) ?? '');
  if (!field) return { text: received && (/^raw/i.test(name) ? requestText(received) : responseText(received)) };
  // The message of a callback step is the call that it received.
  if (field === 'request' && item.type === 'mockresponse') return { text: received && responseText(received) };
  const written = stage.session.requests.get(item.id ?? '')?.fields[field];
  const isShared = written !== undefined || field === 'request';
  const changed = (isShared ? transferredText(stage, item, field, written) : undefined) ?? written;
  if (changed !== undefined) return { text: changed, isWritten: true };
  const request = await fileOf(stage, item);
  if (field === 'request') return { text: request.body ?? request.envelope, isWritten: true };
  const { levels, endpoint } = await resolveTarget(stage.session.workspace, { id: item.id, request });
  const auth = inheritedSetting(levels, 'auth')?.value;
  const token = inheritedSetting(levels, 'security')?.value.usernameToken;
  const address = request.endpoint ?? endpoint;
  const texts = {
    endpoint: address && splitAddress(item, address)[0],
    username: auth?.user ?? token?.user,
    password: auth?.password ?? token?.password,
  };
  return { text: texts[field], isWritten: true };
}

export function setRequestProperty(stage: Stage, item: Item, name: string, value: string): void {
  const field = fields.find((each) => each === name.toLowerCase());
  if (!field) throw new LatherError('script', `The property ${name} of ${item.name} cannot be set.`, '');
  if (field === 'password') stage.session.secrets.add(value);
  if (stage.session.fixed.includes(field)) {
    stage.log.push(`The ${field} of ${item.name} stays as the command line has it.`);
    return;
  }
  if (field === 'request') requireTransferPlaces(item, value);
  changesOf(stage, item).fields[field] = value;
  const variable = transferredVariable(item, field);
  if (variable === undefined) return;
  // It lasts as other values of scripts do, but its expansions wait until the request is sent.
  stage.session.written.set(variable, null);
  stage.setVariable(variable, value);
}

/** What scripts have changed in the step's own request, with what transfers have made of that since. */
export function latestChanges(stage: Stage, { endpoint }: Call): RequestChanges | undefined {
  const { session, step } = stage;
  const changes = session.requests.get(step.id ?? '');
  if (!changes) return undefined;
  const latest = { ...changes.fields };
  for (const field of fields)
    if (latest[field] !== undefined)
      latest[field] = transferredText(stage, step, field, latest[field]) ?? latest[field];
  if (latest.endpoint !== undefined) latest.endpoint = addressWith(step, endpoint ?? '', latest.endpoint);
  return { ...changes, fields: latest };
}

export function describeAttachment({ session }: Stage, { contentId, contentType, file }: Attachment): Fields {
  return { name: basename(file), contentId, contentType, file: resolve(session.workspace.root, file) };
}

/** The call as scripts have changed it. Their texts may hold SoapUI's expansions. */
export async function withChanges(
  call: Call,
  changes: RequestChanges,
  expand: (text: string) => Promise<string>,
): Promise<Call> {
  const [envelope = call.envelope, endpoint = call.endpoint, user, password] = await inTurn(
    fields.map((field) => changes.fields[field]),
    expand,
  );
  const values = await inTurn(changes.headers?.map(({ value }) => value) ?? [], expand);
  const httpHeaders = changes.headers?.map((header, index) => ({ ...header, value: values[index] ?? '' }));
  const credentials = { ...(user !== undefined && { user }), ...(password !== undefined && { password }) };
  const auth = inheritedSetting(call.levels, 'auth')?.value;
  const security = inheritedSetting(call.levels, 'security')?.value;
  const token = security?.usernameToken;
  const usesAuth = Object.keys(credentials).length > 0 && (!token || (auth && auth.type !== 'none'));
  const settings = {
    ...(usesAuth && { auth: { ...(auth && auth.type !== 'none' ? auth : { type: 'auto' as const }), ...credentials } }),
    ...(token && { security: { ...security, usernameToken: { ...token, ...credentials } } }),
  };
  const own = call.levels.find(({ layer }) => layer === 'request');
  const levels = call.levels.map((level) => {
    const { scope } = level;
    if (level !== own) return level;
    return {
      ...level,
      scope: { ...scope, httpHeaders: httpHeaders ?? scope.httpHeaders, settings: { ...scope.settings, ...settings } },
    };
  });
  // A script may read any file, so one that it attaches needs no further consent.
  const parts: FilePart[] = [...(call.parts ?? [])];
  for (const each of changes.attached) parts.push(await filePart(each, each.file, limitsOf(levels)));
  const attachments = call.attachments?.filter(({ contentId }) => !changes.detached.includes(contentId));
  const plain = call.plain && {
    ...call.plain,
    body: changes.fields.request === undefined ? call.plain.body : envelope,
  };
  return { ...call, plain, envelope, endpoint, levels, parts, attachments };
}

async function inTurn(
  texts: readonly (string | undefined)[],
  expand: (text: string) => Promise<string>,
): Promise<(string | undefined)[]> {
  const expanded: (string | undefined)[] = [];
  for (const text of texts) expanded.push(text && (await expand(text)));
  return expanded;
}
