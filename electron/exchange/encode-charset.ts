import { LatherError } from '#shared/errors';

/** The envelope's bytes in the charset that it is labelled with. */
export async function encodeEnvelope(envelope: string, charset: string): Promise<Buffer> {
  if (/^utf-?8$/i.test(charset)) return Buffer.from(envelope);
  const { default: iconv } = await import('iconv-lite');
  const known: boolean = iconv.encodingExists(charset);
  if (!known)
    throw new LatherError(
      'invalid-value',
      `The charset "${charset}" is not known.`,
      'Use one such as UTF-8, ISO-8859-1 or Shift_JIS.',
    );
  // A character that the charset lacks would silently become a question mark.
  const fits = (character: string): boolean => iconv.decode(iconv.encode(character, charset), charset) === character;
  const representable = envelope.replace(/<!\[CDATA\[.*?\]\]>|[^\0-\x7f]/gsu, (piece) => {
    if (!piece.startsWith('<')) return fits(piece) ? piece : `&#${piece.codePointAt(0)};`;
    return piece.replace(/[^\0-\x7f]/gu, (character) =>
      fits(character) ? character : `]]>&#${character.codePointAt(0)};<![CDATA[`,
    );
  });
  return iconv.encode(representable, charset);
}
