import { LatherError } from '#shared/errors';
import { namesInTags, withCharacterReferences } from './scan';

/** A character reference can stand in text and in an attribute's value, but not in a name. */
function refuseInNames(envelope: string, charset: string, fits: (character: string) => boolean): void {
  for (const names of namesInTags(envelope)) {
    const lacking = names.match(/[^\0-\x7f]/gu)?.find((character) => !fits(character));
    if (lacking)
      throw new LatherError(
        'invalid-value',
        `${charset} has no "${lacking}", which a name in the envelope needs.`,
        'Send the request as UTF-8.',
      );
  }
}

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
  refuseInNames(envelope, charset, fits);
  const representable = withCharacterReferences(envelope, /[^\0-\x7f]/, fits);
  return iconv.encode(representable, charset);
}
