import { isAscii, isUtf8 } from 'node:buffer';
import { headerValue } from '#shared/http';
import { parseContentType } from '../../soap/mime/content-type';
import { looksLikeDime } from '../../soap/mime/dime-records';
import { declaredEncoding } from '../../soap/xml/charset';
import { elementAt } from '../../soap/xml/element';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

const normalized = (charset: string): string =>
  charset
    .toLowerCase()
    .replace(/[-_]/g, '')
    .replace(/^(utf16)[lb]e$/, '$1');

/** The reader reports bytes that are invalid in their charset. This finds bytes that are valid but may be misread. */
function contradiction({
  http,
  bytes,
  charset,
  message: { envelope },
  readFindings,
}: ExaminedMessage): string | undefined {
  const { mediaType, parameters } = parseContentType(headerValue(http?.headers ?? [], 'Content-Type'));
  if (
    isAscii(bytes) ||
    mediaType.startsWith('multipart/') ||
    looksLikeDime(bytes) ||
    readFindings.some(({ rule }) => rule === 'charset-mismatch')
  )
    return undefined;
  if (/^(iso8859|windows125|latin|usascii)/.test(normalized(charset)) && isUtf8(bytes))
    return `The bytes are UTF-8, but they are labelled ${charset}. Each accented letter is read as two wrong ones.`;
  const label = parameters.get('charset');
  const declared = declaredEncoding(envelope.source.text);
  if (!label || !declared || normalized(label) === normalized(declared)) return undefined;
  return `The Content-Type says ${label}, but the XML declaration says ${declared}. Stacks differ on which they believe.`;
}

export const charsetMismatch: Rule = {
  name: 'charset-mismatch',
  title: 'The charset contradicts the bytes',
  breaks: ['ASMX', 'Axis', 'PHP'],
  reproducedOn: 'ASMX',
  inMessage(examined) {
    const message = contradiction(examined);
    const { root, source } = examined.message.envelope;
    return message ? [{ at: elementAt(root, source.text.search(/[\x80-\uffff]/)), message }] : [];
  },
};
