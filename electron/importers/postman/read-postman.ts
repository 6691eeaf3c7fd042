import * as z from 'zod';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { isBuiltInVariable, placeholdersIn } from '#shared/templates';
import { listOf, plural } from '#shared/text';
import type { Scope } from '#shared/workspace/scope';
import { parseHeaders } from '../../soap/mime/headers';
import { looksLikeSoap, requestFileOf } from '../http-request';
import {
  asSecret,
  joinNotes,
  nothingImported,
  type Imported,
  type ImportedItem,
  type ImportedVariables,
} from '../imported';
import { soundsSecret } from '../../secrets/names';
import { parsedAs } from '../parsed-as';
import {
  collectionSchema,
  environmentSchema,
  itemSchema,
  pairSchema,
  type Item,
  type Pair,
  type Request,
} from './schema';
import { checksIn, scriptOf } from './scripts';
import { envelopeFromPostman, fromPostman } from './templates';
import { plainRequestFile } from './plain-request';

const format = 'Postman collection';
const deepestFolder = 50;
const neverRun = "Postman's scripts are not run. It is kept as text, to be rewritten.";

const isOn = ({ disabled, enabled }: Pair): boolean => !disabled && enabled !== false;

function addVariables(pairs: readonly Pair[], into: ImportedVariables): void {
  for (const { key, id, value, type } of pairs.filter(isOn)) {
    const name = (key || id).trim();
    if (name && (type === 'secret' || soundsSecret(name)) && !value.includes('{{'))
      into.secrets.set(name, value || undefined);
    else if (name) into.variables.set(name, fromPostman(value));
  }
}

function addressOf(url: Request['url']): string {
  if (typeof url === 'string' || !url) return url ?? '';
  const host = [url.host ?? []].flat().join('.');
  // Postman builds the address from its parts when there are any, and ignores the raw text.
  if (!host) return url.raw;
  const valueOf = (step: string): string => url.variable?.find(({ key }) => `:${key}` === step)?.value ?? step;
  const path = [url.path ?? []]
    .flat()
    .flatMap((each) => each.replace(/^\//, '').split('/'))
    .map((step) => `/${valueOf(step)}`);
  const query = (url.query ?? []).filter(isOn).map(({ key, value }) => (value ? `${key}=${value}` : key));
  const scheme = url.protocol ? `${url.protocol}://` : '';
  const port = url.port ? `:${url.port}` : '';
  const search = query.length > 0 ? `?${query.join('&')}` : '';
  return `${scheme}${host}${port}${path.join('')}${search}`;
}

function authOf(auth: Item['auth'], place: string, imported: Imported): Scope {
  if (!auth || auth.type === 'inherit') return {};
  const { type } = auth;
  const given = auth[type];
  const list = isRecord(given) ? Object.entries(given).map(([key, value]) => ({ key, value })) : given;
  const pairs = z.array(pairSchema).safeParse(list).data ?? [];
  const get = (name: string): string => fromPostman(pairs.find(({ key }) => key === name)?.value ?? '');
  const secret = (name: string, as = name): string => asSecret(imported, as, get(name));
  if (type === 'noauth') return { settings: { auth: { type: 'none' } } };
  if (type === 'basic' || type === 'digest' || type === 'ntlm')
    return {
      settings: {
        auth: { type, user: (get('domain') && `${get('domain')}\\`) + get('username'), password: secret('password') },
      },
    };
  if (type === 'oauth2' && get('grant_type') === 'client_credentials') {
    const credentialsIn = get('client_authentication') === 'body' ? 'body' : undefined;
    return {
      settings: {
        auth: {
          type,
          tokenUrl: get('accessTokenUrl'),
          user: get('clientId'),
          password: secret('clientSecret'),
          scope: get('scope') || undefined,
          credentialsIn,
        },
      },
    };
  }
  if (type === 'bearer' || (type === 'oauth2' && get('accessToken')))
    return {
      settings: { auth: { type: 'bearer', token: secret(type === 'bearer' ? 'token' : 'accessToken', 'token') } },
    };
  if (type === 'apikey' && get('in') !== 'query')
    return { httpHeaders: [{ name: get('key'), value: secret('value', 'apiKey') }] };
  imported.skipped.push({ what: `The authentication of ${place}`, why: `Lather has no ${type} of this kind.` });
  return { settings: { auth: { type: 'none' } } };
}

function keptScript(item: Item, listen: 'prerequest' | 'test', place: string, imported: Imported): ImportedItem[] {
  const script = scriptOf(item, listen);
  if (!script) return [];
  const kind = listen === 'test' ? 'test script' : 'pre-request script';
  imported.skipped.push({ what: `The ${kind} of ${place}`, why: neverRun });
  return [{ file: { name: `${item.name} (${kind})`, script, step: { skip: neverRun }, envelope: '' } }];
}

function readRequest(item: Item, place: string, imported: Imported): ImportedItem[] {
  const request: Request | null | undefined =
    typeof item.request === 'string' ? { method: 'GET', url: item.request } : item.request;
  const listed = typeof request?.header === 'string' ? undefined : (request?.header ?? []);
  const pairsOf = (on: boolean): HeaderList =>
    listed?.filter((each) => each.key && isOn(each) === on).map(({ key, value }) => [key, fromPostman(value)]) ?? [];
  const headers =
    typeof request?.header === 'string' ? parseHeaders(fromPostman(request.header).split('\n')) : pairsOf(true);
  const raw = request?.body?.mode.trim() === 'raw' && !request.body.disabled ? request.body.raw : '';
  const isLabelled =
    headerValue(headers, 'SOAPAction') !== undefined || /soap\+xml/.test(headerValue(headers, 'Content-Type') ?? '');
  // The envelope may be assembled from variables, around the one element that differs between requests.
  const isAssembled =
    /^\s*\{\{/.test(raw) && (raw.includes('<') || /xml/.test(headerValue(headers, 'Content-Type') ?? ''));
  const isSoap = raw !== '' && (isLabelled || isAssembled || looksLikeSoap(raw));
  if (!request || (isLabelled && !raw)) {
    imported.skipped.push({
      what: `The request ${place}`,
      why: request ? 'The collection does not hold its envelope.' : 'It is empty.',
    });
    return [];
  }
  const address = fromPostman(addressOf(request.url));
  const url = /^(\w+:\/\/|\{\{|$)/.test(address) ? address : `http://${address}`;
  const { settings, httpHeaders = [] } = authOf(request.auth, place, imported);
  headers.push(...httpHeaders.map(({ name, value }): HeaderList[number] => [name, value]));
  const foreign = { name: item.name, url, headers, disabledHeaders: pairsOf(false), settings, template: true };
  const keepsBody = item.protocolProfileBehavior?.disableBodyPruning === true;
  const file =
    isSoap && request.method.trim().toUpperCase() === 'POST'
      ? requestFileOf({ ...foreign, body: envelopeFromPostman(raw, imported) }, imported)
      : plainRequestFile(request, foreign, { place, keepsBody }, imported);
  const { checks, rest } = checksIn(scriptOf(item, 'test'));
  if (rest) {
    checks.push({ type: 'unconverted', reason: neverRun, source: rest });
    imported.skipped.push({
      what: `${checks.length > 1 ? 'Part of the' : 'The'} test script of ${place}`,
      why: neverRun,
    });
  }
  if (item.response?.length)
    imported.skipped.push({
      what: `${plural(item.response.length, 'saved example')} of ${place}`,
      why: 'A request stores no responses.',
    });
  return [
    ...keptScript(item, 'prerequest', place, imported),
    {
      file: {
        ...file,
        notes: joinNotes(item.description, request.description),
        checks: checks.length > 0 ? checks : undefined,
      },
    },
  ];
}

function readItem(given: Item, outer: readonly string[], imported: Imported): ImportedItem[] {
  const item = { ...given, name: given.name.trim() || 'Unnamed' };
  const names = [...outer, item.name];
  const place = names.slice(outer.length > 0 ? 1 : 0).join(' / ');
  if (!item.item) return readRequest(item, place, imported);
  if (outer.length > deepestFolder)
    throw new LatherError('limit', `Folders are nested more than ${deepestFolder} deep.`, 'Flatten the collection.');
  // A collection's variables become the workspace's, since an environment overrides both in the same way.
  const own: ImportedVariables = outer.length === 0 ? imported : { variables: new Map(), secrets: imported.secrets };
  addVariables(item.variable ?? [], own);
  const items = item.item.flatMap((each) => readItem(parsedAs(itemSchema, each, format), names, imported));
  if (items.length === 0) return [];
  const variables = own !== imported && own.variables.size > 0 ? Object.fromEntries(own.variables) : undefined;
  const before = keptScript(item, 'prerequest', place, imported);
  const after = keptScript(item, 'test', place, imported);
  return [
    {
      file: { name: item.name, notes: joinNotes(item.description), variables, ...authOf(item.auth, place, imported) },
      items: [...before, ...items, ...after],
    },
  ];
}

function noteUndefined(imported: Imported): void {
  const defined = new Set([...imported.variables.keys(), ...imported.secrets.keys()]);
  const used = new Set<string>();
  // The replacer is used only to visit every key and value.
  JSON.stringify(imported.collections, (key, value: unknown) => {
    if (key === 'variables' && isRecord(value)) for (const name of Object.keys(value)) defined.add(name);
    if (typeof value === 'string' && !['script', 'source', 'notes'].includes(key))
      for (const { name } of placeholdersIn(value)) used.add(name);
    return value;
  });
  const missing = [...used].filter((name) => !defined.has(name) && !isBuiltInVariable(name));
  for (const name of missing.filter((each) => each.startsWith('$')))
    imported.skipped.push({
      what: `The dynamic variable {{${name}}}`,
      why: 'Lather has only $uuid, $now and $random.',
    });
  const plain = missing.filter((each) => !each.startsWith('$'));
  if (plain.length > 0)
    imported.notes.push(`These variables need an environment or a capture: ${listOf(plain, 'and', 30)}.`);
}

export function readPostmanCollection(json: unknown): Imported {
  const imported = nothingImported(format);
  const collection = parsedAs(collectionSchema, json, format);
  imported.collections = readItem(
    {
      ...collection,
      name: collection.info.name,
      description: joinNotes(collection.info.description, collection.description),
      item: collection.item ?? [],
    },
    [],
    imported,
  );
  noteUndefined(imported);
  return imported;
}

export function readPostmanEnvironment(json: unknown): Imported {
  const imported = nothingImported('Postman environment');
  const { name, values, _postman_variable_scope: scope } = parsedAs(environmentSchema, json, imported.format);
  const environment = {
    name: name.trim() || 'Postman',
    variables: new Map<string, string>(),
    secrets: new Map<string, string | undefined>(),
  };
  addVariables(values, scope === 'globals' ? imported : environment);
  if (scope !== 'globals') imported.environments.push(environment);
  const off = values.filter((each) => !isOn(each)).map(({ key }) => key);
  if (off.length > 0)
    imported.skipped.push({ what: `The variables ${listOf(off, 'and')}`, why: 'They are turned off.' });
  return imported;
}
