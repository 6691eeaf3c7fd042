import { isAscii } from 'node:buffer';
import type { Finding } from '#shared/findings';

export interface DecodedText {
  text: string;
  charset: string;
  /** Set when the bytes could not be read the way they were labelled. */
  finding?: Finding;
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
  const text = falseUtf16 ? undefined : tryDecode(bytes, labelled, true);
  if (text !== undefined) return { text, charset: labelled.toUpperCase() };

  const known = tryDecode(new Uint8Array(), labelled, false) !== undefined;
  const cause = known ? `The bytes are not valid ${labelled.toUpperCase()}` : `The charset "${labelled}" is unknown`;
  const instead = (charset: string, read: string, line: number, advice = ''): DecodedText => ({
    text: read,
    charset: charset.toUpperCase(),
    finding: {
      rule: 'charset-mismatch',
      severity: 'warning',
      message: `${cause}, so the text was read as ${charset.toUpperCase()}.${advice}`,
      line,
    },
  });
  for (const charset of evident ? [] : [declared, 'utf-8']) {
    const read = charset && !/^utf-?16/i.test(charset) ? tryDecode(bytes, charset, true) : undefined;
    if (charset && read !== undefined) return instead(charset, read, 1);
  }
  const assumed = known && !falseUtf16 ? labelled : 'utf-8';
  const lossy = tryDecode(bytes, assumed, false) ?? '';
  const line = lossy.slice(0, Math.max(0, lossy.indexOf('\uFFFD'))).split('\n').length;
  // Bytes that are valid but for their very end were cut short, not mislabelled.
  if (evident || lossy.indexOf('\uFFFD') === lossy.length - 1 || isMostlyIntact(lossy)) {
    return instead(assumed, lossy, line, ' The broken characters were replaced.');
  }
  const advice = ' If that is wrong, name the right encoding in the XML declaration.';
  return instead('windows-1252', tryDecode(bytes, 'windows-1252', false) ?? lossy, line, advice);
}

/** Text in a single-byte charset hardly ever forms a multi-byte character by chance, so whole ones bear the label out. */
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

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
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
    return undefined;
  }
}
