import * as z from 'zod';
import { LatherError } from '#shared/errors';
import { headerValue, withoutPassword, type HeaderList } from '#shared/http';
import type { Limits } from '#shared/limits';
import { plural, shorten } from '#shared/text';
import { readSavedMessage } from '../sources/saved-message';
import { browserViewNote, withoutBrowserView } from '../soap/xml/browser-view';
import type { DecodedText } from '../soap/xml/charset';
import { looksLikeSoap, requestFileOf } from './http-request';
import { nothingImported, type Imported, type ImportedItem } from './imported';
import { parsedAs } from './parsed-as';
import { withUtf8Declaration } from '../soap/xml/scan';

export function readPastedEnvelope({ text: given, finding }: DecodedText): Imported {
  const imported = nothingImported('envelope');
  if (finding) imported.notes.push(`Line ${finding.line}: ${finding.message}`);
  const saved = withoutBrowserView(given);
  if (saved !== given) imported.notes.push(browserViewNote);
  // The charset that an editor saved the file in says nothing about the charset that the service accepts.
  const text = withUtf8Declaration(saved.slice(saved.indexOf('<')));
  imported.collections.push({ file: requestFileOf({ headers: [], body: text.trim(), template: true }, imported) });
  return imported;
}

/** `isText` says that the request was pasted, and so is in UTF-8 whatever its headers say. */
export async function readHttpRequest(bytes: Buffer, isText: boolean, limits: Limits): Promise<Imported> {
  const imported = nothingImported('HTTP request');
  const { direction, headers = [], head = '', body } = await readSavedMessage(bytes, limits);
  if (direction !== 'request')
    throw new LatherError(
      'invalid-file',
      'This is a response, and only a request can be imported.',
      'The doctor examines responses.',
    );
  const target = /^\s*[A-Z]+ (\S+)/.exec(head)?.[1] ?? '';
  const host = headerValue(headers, 'Host');
  const isWhole = /^https?:/i.test(target);
  const scheme = host?.endsWith(':443') || headerValue(headers, 'Origin')?.startsWith('https:') ? 'https' : 'http';
  if (!isWhole)
    imported.notes.push(
      host
        ? `A raw request does not say whether it used TLS. Its endpoint starts with ${scheme}://.`
        : 'The request has no Host, so its endpoint names {{host}}.',
    );
  const url = isWhole ? target : `${scheme}://${host ?? '{{host}}'}${target}`;
  imported.collections.push({ file: requestFileOf({ url, headers, body: isText ? body.toString() : body }, imported) });
  return imported;
}

const harSchema = z.object({
  log: z.object({
    entries: z.array(
      z.object({
        request: z.object({
          method: z.string(),
          url: z.string(),
          headers: z.array(z.object({ name: z.string(), value: z.string() })).nullish(),
          postData: z
            .object({ mimeType: z.string().nullish(), text: z.string().nullish(), encoding: z.string().nullish() })
            .nullish(),
        }),
      }),
    ),
  }),
});

export function readHar(json: unknown, name: string): Imported {
  const imported = nothingImported('HAR file');
  const items: ImportedItem[] = [];
  let others = 0;
  for (const { request } of parsedAs(harSchema, json, 'HAR file').log.entries) {
    const { method, url, postData } = request;
    const headers: HeaderList = request.headers?.map((header) => [header.name, header.value]) ?? [];
    if (postData?.mimeType && headerValue(headers, 'Content-Type') === undefined)
      headers.push(['Content-Type', postData.mimeType]);
    const body = postData?.encoding === 'base64' ? Buffer.from(postData.text ?? '', 'base64') : (postData?.text ?? '');
    const isLabelled =
      headerValue(headers, 'SOAPAction') !== undefined || /soap\+xml/.test(headerValue(headers, 'Content-Type') ?? '');
    if (method === 'POST' && looksLikeSoap(body.toString()))
      items.push({ file: requestFileOf({ url, headers, body }, imported) });
    else if (method === 'POST' && isLabelled)
      imported.skipped.push({
        what: `The call to ${shorten(withoutPassword(url).replace(/\?.*/s, ''), 100)}`,
        why: 'The file does not hold its envelope.',
      });
    else others++;
  }
  if (others > 0) imported.skipped.push({ what: plural(others, 'other request'), why: 'Not SOAP.' });
  if (items.length > 0) imported.collections.push({ file: { name }, items });
  return imported;
}
