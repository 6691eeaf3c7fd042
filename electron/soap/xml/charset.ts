import { isAscii, isUtf8 } from 'node:buffer';
import type { Finding } from '#shared/findings';
import { listOf } from '#shared/text';
import { likelyCodePages, type CodePage } from '../../base/code-pages';

export interface DecodedText {
  text: string;
  charset: string;
  /** Set when the bytes could not be read the way they were labelled. */
  finding?: Finding;
  /** Set when the charset had to be guessed: the code pages that fit, starting with the one that was used. */
  guesses?: CodePage[];
}

/**
 * Turns an XML document's bytes into text. As RFC 7303 section 3.2 orders them: the byte order mark,
 * then the charset of the Content-Type, then the XML declaration, then UTF-8.
 */
export function decodeXmlBytes(bytes: Uint8Array, transportCharset?: string): DecodedText {
  const evident = evidentCharset(bytes);
  const declared = declaredEncoding(latin1(bytes.subarray(0, 1024)));
  const labelled = evident ?? transportCharset ?? declared ?? 'utf-8';
  // UTF-16 always shows in the first bytes. .NET's StringWriter declares it on text that is then saved as UTF-8.
  const falseUtf16 = !evident && /^utf-?16/i.test(labelled);
  const resaved = !evident && !transportCharset && isResavedAsUtf8(bytes, labelled);
  const text = falseUtf16 || resaved ? undefined : tryDecode(bytes, labelled, true);
  if (text !== undefined) return { text, charset: labelled.toUpperCase() };

  const known = tryDecode(new Uint8Array(), labelled, false) !== undefined;
  const mismatch = resaved ? 'UTF-8, but they are labelled' : 'not valid';
  const cause = known ? `The bytes are ${mismatch} ${labelled.toUpperCase()}` : `The charset "${labelled}" is unknown`;
  const readInsteadAs = (charset: string, read: string, line: number, advice = ''): DecodedText => ({
    text: read,
    charset: charset.toUpperCase(),
    finding: {
      rule: 'charset-mismatch',
      severity: 'warning',
      message: `${cause}, so the text was read as ${charset.toUpperCase()}.${advice}`,
      line,
    },
  });
  const trustedDeclaration = resaved ? undefined : declared;
  const fallbacks = evident ? [] : [trustedDeclaration, 'utf-8'];
  for (const charset of fallbacks) {
    const read = charset && !/^utf-?16/i.test(charset) ? tryDecode(bytes, charset, true) : undefined;
    if (charset && read !== undefined) return readInsteadAs(charset, read, 1);
  }
  const assumed = known && !falseUtf16 ? labelled : 'utf-8';
  const lossy = tryDecode(bytes, assumed, false) ?? '';
  const line = lossy.slice(0, Math.max(0, lossy.indexOf('\uFFFD'))).split('\n').length;
  // Bytes that are valid but for their very end were cut short, not mislabelled.
  if (evident || lossy.indexOf('\uFFFD') === lossy.length - 1 || isMostlyIntact(lossy)) {
    return readInsteadAs(assumed, lossy, line, ' The broken characters were replaced.');
  }
  const guesses = likelyCodePages(bufferOf(bytes), (sample, charset) => tryDecode(sample, charset, true));
  const [guess = 'Windows-1252', ...others] = guesses.map(({ charset }) => charset);
  const alternatives = others.length > 0 ? ` It may also be ${listOf(others)}.` : '';
  const advice = `${alternatives} If that is wrong, name the right encoding in the XML declaration.`;
  return { ...readInsteadAs(guess, tryDecode(bytes, guess, false) ?? lossy, line, advice), guesses };
}

/**
 * An editor may save a file as UTF-8 and leave its declaration as it was. Text in a double-byte charset can be valid
 * UTF-8 by chance, so for those charsets two three-byte characters in a row are required as well.
 */
function isResavedAsUtf8(bytes: Uint8Array, declared: string): boolean {
  if (/^utf/i.test(declared) || isAscii(bytes) || !isUtf8(bytes)) return false;
  return (
    /^(iso.?8859|(windows-|cp)125|latin)/i.test(declared) || /(?:[\xe0-\xef][\x80-\xbf]{2}){2}/.test(latin1(bytes))
  );
}

/** Single-byte text hardly ever forms a multi-byte character by chance, so intact ones show that the label is right. */
function isMostlyIntact(lossy: string): boolean {
  let whole = 0;
  let broken = 0;
  for (let index = 0; index < lossy.length; index++) {
    const code = lossy.charCodeAt(index);
    if (code === 0xfffd) broken++;
    else if (code > 0x7f) whole++;
  }
  return whole >= broken;
}

export function declaredEncoding(text: string): string | undefined {
  return /^[^<]*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(text.slice(0, 1024))?.[1];
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function latin1(bytes: Uint8Array): string {
  return bufferOf(bytes).toString('latin1');
}

function evidentCharset([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf-16be';
  return undefined;
}

function tryDecode(bytes: Uint8Array, charset: string, fatal: boolean): string | undefined {
  // Most messages are ASCII, which is several times quicker to copy than to decode.
  if (/^utf-?8$/i.test(charset) && isAscii(bytes)) return latin1(bytes);
  try {
    const decoder = new TextDecoder(charset, { fatal });
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    // Streaming avoids a fast path in Node 20 that reads Windows-1252 as Latin-1 and so loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    // The charset is unknown or the bytes are not valid in it. Callers use this answer to try another charset.
    return undefined;
  }
}
