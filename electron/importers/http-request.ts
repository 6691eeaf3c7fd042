import { headerValue, parseUrl, type HeaderList } from '#shared/http';
import type { AuthSettings } from '#shared/workspace/connection';
import type { RequestFile } from '#shared/workspace/files';
import type { HttpHeader, Settings } from '#shared/workspace/scope';
import { envelopeIn } from '../soap/message/envelope';
import { parseContentType } from '../soap/mime/content-type';
import { dimeMediaType } from '../soap/mime/dime-records';
import { unpack } from '../soap/mime/unpack';
import { applyEdits, replaceContent } from '../soap/xml/edits';
import { descendants } from '../soap/xml/element';
import { readMessageXml } from '../soap/xml/read-message';
import { decodeUserinfo } from '../transport/route';
import {
  asSecret,
  concealVariablesIn,
  holdsPassword,
  isTestData,
  splitAtCredentials,
  testDataNote,
  type Imported,
} from './imported';
import { isCredentialHeader } from '../secrets/names';
import { hasStartTag, replaceOutsideComments, withCharacterReferences } from '../soap/xml/scan';

/** A request as another tool, or a log, has it. */
export interface ForeignRequest {
  name?: string;
  url?: string;
  headers: HeaderList;
  /** The headers that are turned off in the other tool. */
  disabledHeaders?: HeaderList;
  body: string | Buffer;
  settings?: Settings;
  /** Whether `{{name}}` is a variable. In recorded traffic it is plain text. */
  template?: boolean;
}

/** Headers that the transport computes for each call. */
const computed =
  /^(:.*|content-(length|encoding)|transfer-encoding|connection|keep-alive|accept-encoding|expect|te|proxy-.*|mime-version)$/i;

export const looksLikeSoap = (body: string): boolean => hasStartTag(body.slice(0, 64 * 1024), 'Envelope');

/** The same XML, with no pair of braces that could be taken for a variable. */
const withoutVariables = (xml: string): string =>
  replaceOutsideComments(xml, (part) => withCharacterReferences(part, /\{(?=\{)/));

function authFrom(header: string, imported: Imported, name: string): AuthSettings | undefined {
  const [, scheme = '', rest = ''] = /^(\S+)\s+(.*)$/s.exec(header.trim()) ?? [];
  const type = scheme.toLowerCase();
  if (type === 'bearer') return { type, token: asSecret(imported, 'token', rest) };
  const isBasic = type === 'basic' && /^[\w+/=-]+$/.test(rest);
  const decoded = isBasic ? Buffer.from(rest, 'base64').toString() : '';
  const [, user, password = ''] = /^([^:]*):(.*)$/s.exec(decoded) ?? [];
  if (user !== undefined) return { type: 'basic', user, password: asSecret(imported, 'password', password) };
  if (!['digest', 'ntlm', 'negotiate'].includes(type)) return undefined;
  imported.skipped.push({
    what: `The password of ${name}`,
    why: `${scheme} authentication does not send it. Enter it under Auth.`,
  });
  return { type: type === 'digest' ? 'digest' : 'ntlm', user: /username="([^"]*)"/.exec(rest)?.[1] };
}

/**
 * Makes a header's value a secret. If it names a variable, the text around that is a scheme or a cookie's name, and
 * stays.
 */
function concealedHeader(name: string, value: string, imported: Imported): string {
  concealVariablesIn(imported, value);
  return value.includes('{{') ? value : asSecret(imported, name, value);
}

/**
 * Makes secrets of the credentials in a query. They are percent-encoded already, so a third brace turns escaping off.
 */
function concealedQuery(url: string, imported: Imported): string {
  const conceal = (value: string): string => {
    concealVariablesIn(imported, value);
    return value.includes('{{') || value.trim() === '' ? value : `{${asSecret(imported, 'endpoint.key', value)}}`;
  };
  return splitAtCredentials(url)
    .map((piece, index) => (index % 2 === 1 ? conceal(piece) : piece))
    .join('');
}

function withoutUserinfo(url: string, imported: Imported): { endpoint: string; auth?: AuthSettings } {
  const [, scheme, user = '', password = '', rest = ''] = /^(https?:\/\/)([^/?#:@]*):([^/?#]*)@(.*)$/is.exec(url) ?? [];
  if (!scheme) return { endpoint: url };
  return {
    endpoint: scheme + rest,
    auth: {
      type: 'basic',
      user: decodeUserinfo(user),
      password: asSecret(imported, 'password', decodeUserinfo(password)),
    },
  };
}

/** The envelope with its headers' passwords as secrets, the name of its operation, and its version. */
function readEnvelopeText(
  text: string,
  name: string | undefined,
  imported: Imported,
): { envelope: string; operation?: string; version?: string } {
  const envelope = envelopeIn(readMessageXml(text));
  const all = (envelope ? [...descendants(envelope.root)] : []).filter(holdsPassword);
  for (const each of all) concealVariablesIn(imported, each.text);
  const written = all.filter((each) => !each.text.includes('{{'));
  const operation = envelope?.body?.children[0]?.local;
  imported.notes.push(...written.filter(isTestData).map((each) => testDataNote(name ?? operation ?? '', each)));
  const passwords = written.filter((each) => !isTestData(each));
  return {
    envelope: applyEdits(
      text,
      passwords.map((each) => replaceContent(each, asSecret(imported, 'password', each.text))),
    ),
    operation,
    version: envelope?.version,
  };
}

/** Converts a foreign request to one that sends the same message. Credentials become secrets, and MIME parts files. */
export function requestFileOf(foreign: ForeignRequest, imported: Imported): RequestFile {
  const { url, headers, disabledHeaders = [], body, template } = foreign;
  const contentType = headerValue(headers, 'Content-Type');
  const { mediaType, parameters } = parseContentType(contentType);
  const isDime = mediaType === dimeMediaType;
  const isMime = isDime || mediaType.startsWith('multipart/');
  const { text, attachments: parts } =
    typeof body === 'string' && !isMime ? { text: body, attachments: [] } : unpack(Buffer.from(body), contentType);
  const { envelope, operation, version } = readEnvelopeText(
    template ? text : withoutVariables(text),
    foreign.name,
    imported,
  );
  const name = foreign.name?.trim() || operation || 'Imported request';
  const { endpoint, auth: written } =
    url === undefined ? {} : withoutUserinfo(concealedQuery(url.trim(), imported), imported);
  const authorization = headerValue(headers, 'Authorization');
  const auth = authorization === undefined ? undefined : authFrom(authorization, imported, name);

  // Only a header that Lather would write the same way is dropped, so that a request which is wrong on purpose stays so.
  const soapAction =
    version === '1.2' ? undefined : /^"(.*)"$/s.exec(headerValue(headers, 'SOAPAction')?.trim() ?? '')?.[1];
  const isUsualType = isMime || mediaType === (version === '1.2' ? 'application/soap+xml' : 'text/xml');
  const isImplied = (header: string, value: string): boolean => {
    switch (header.toLowerCase()) {
      case 'authorization':
        return auth !== undefined;
      case 'soapaction':
        return soapAction !== undefined;
      case 'content-type':
        return isUsualType;
      case 'host':
        return value === parseUrl(endpoint ?? '')?.host;
      default:
        return computed.test(header);
    }
  };
  const keptHeaders = (list: HeaderList, enabled?: false): HttpHeader[] =>
    list
      .filter(([header, value]) => (enabled === false ? !computed.test(header) : !isImplied(header, value)))
      .map(([header, value]) => ({
        name: header,
        value: isCredentialHeader(header) ? concealedHeader(header, value, imported) : value,
        enabled,
      }));
  const httpHeaders = [...keptHeaders(headers), ...keptHeaders(disabledHeaders, false)];

  const attachments = parts.map(({ contentId, contentType: type, bytes }, index) => {
    const file = `${imported.files.size}/${contentId || `part${index + 1}`}`;
    imported.files.set(file, bytes);
    return { contentId: contentId || `part${index + 1}`, file, contentType: type, swa: true };
  });
  const charset = isUsualType ? parameters.get('charset') : undefined;
  const settings: Settings = {
    ...((auth ?? written) && { auth: auth ?? written }),
    ...(charset && !/^utf-?8$/i.test(charset) && { charset }),
    ...(isMime && /xop/.test(parameters.get('type') ?? '') && { mtom: true }),
    ...(isDime && { dime: true }),
    ...foreign.settings,
  };
  const typeAction =
    parameters.get('action') ?? parseContentType(parameters.get('start-info')).parameters.get('action');
  return {
    name,
    endpoint,
    action: soapAction ?? (isUsualType && version === '1.2' ? typeAction : undefined),
    settings: Object.keys(settings).length > 0 ? settings : undefined,
    httpHeaders: httpHeaders.length > 0 ? httpHeaders : undefined,
    attachments: attachments.length > 0 ? attachments : undefined,
    envelope: envelope.replace(/\r\n?/g, '\n').trimEnd(),
  };
}
