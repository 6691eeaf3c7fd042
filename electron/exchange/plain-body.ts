// The body of a plain HTTP request, or of the reply to a callback.
import { LatherError } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { expand, type TextKind, type Variables } from '../settings/expand';
import { parseContentType } from '../soap/mime/content-type';
import { declaredEncoding } from '../soap/xml/charset';
import { encodeEnvelope } from '../soap/xml/encode-charset';
import { namespaces } from '../soap/xml/names';

function guessMediaType(text: string): string {
  const start = text.trimStart();
  if (/^(\[|\{(?!\{))/.test(start)) return 'application/json';
  if (!start.startsWith('<')) return 'text/plain';
  if (start.includes(namespaces.envelope12)) return 'application/soap+xml';
  return start.includes(namespaces.envelope11) ? 'text/xml' : 'application/xml';
}

function placeFor(mediaType: string): TextKind {
  if (/[/+]json$/.test(mediaType)) return 'json';
  if (/[/+]xml$/.test(mediaType)) return 'xml';
  return mediaType === 'application/x-www-form-urlencoded' ? 'form' : 'text';
}

async function encodeText(text: string, charset: string): Promise<Buffer> {
  if (/^utf-?8$/i.test(charset)) return Buffer.from(text);
  const { default: iconv } = await import('iconv-lite');
  const isKnown: boolean = iconv.encodingExists(charset);
  if (!isKnown)
    throw new LatherError('invalid-value', `The charset "${charset}" is not known.`, 'Use one such as UTF-8.');
  const bytes = iconv.encode(text, charset);
  // A character that the charset lacks would silently become a question mark.
  if (iconv.decode(bytes, charset) === text) return bytes;
  throw new LatherError('invalid-value', `The body has a character that ${charset} lacks.`, 'Send it as UTF-8.');
}

export interface PlainBody {
  text: string;
  bytes: Buffer;
  /** The given headers, with a Content-Type if there is a body and they had none. */
  headers: HeaderList;
}

/** Fills in the variables, each escaped as the Content-Type requires, and encodes the text. */
export async function plainBody(
  written: string,
  headers: HeaderList,
  variables: Variables | undefined,
  usualCharset = 'utf-8',
): Promise<PlainBody> {
  const given = headerValue(headers, 'Content-Type');
  const { mediaType, parameters } = parseContentType(given);
  const place = placeFor(given === undefined ? guessMediaType(written) : mediaType);
  // The lines of a MIME body end in CR LF, which a workspace's files do not keep.
  const text = expand(
    mediaType.startsWith('multipart/') ? written.replace(/\r?\n/g, '\r\n') : written,
    variables,
    place,
  );
  const charset = parameters.get('charset') ?? (place === 'xml' ? declaredEncoding(text) : undefined) ?? usualCharset;
  const bytes = await (place === 'xml' ? encodeEnvelope : encodeText)(text, charset);
  if (given !== undefined || text === '') return { text, bytes, headers };
  return { text, bytes, headers: [['Content-Type', `${guessMediaType(text)}; charset=${charset}`], ...headers] };
}
