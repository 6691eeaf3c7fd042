import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { LatherError, messageOf, systemCodeOf } from '#shared/errors';
import { megabyte, raiseLimitHint } from '#shared/limits';

export function tooLarge(megabytes: number): LatherError {
  return new LatherError(
    'response-too-large',
    `The response is larger than ${megabytes} MB.`,
    raiseLimitHint('messageMegabytes'),
  );
}

/** Undoes a Content-Encoding, giving up as soon as the result passes the limit. */
export async function decompress(
  body: Buffer,
  contentEncoding: string | undefined,
  megabytes: number,
): Promise<Buffer> {
  const options = { maxOutputLength: Math.min(megabytes * megabyte, 2 ** 31) };
  let result = body;
  const codings = contentEncoding?.toLowerCase().match(/[\w-]+/g) ?? [];
  for (const coding of codings.reverse()) {
    if (result.length === 0) break;
    try {
      if (coding.endsWith('gzip')) result = await promisify(zlib.gunzip)(result, options);
      else if (coding === 'br') result = await promisify(zlib.brotliDecompress)(result, options);
      // IIS sends deflate without the zlib wrapper that HTTP asks for.
      else if (coding === 'deflate')
        result = await promisify(hasZlibHeader(result) ? zlib.inflate : zlib.inflateRaw)(result, options);
    } catch (error) {
      if (systemCodeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(megabytes);
      throw new LatherError(
        'network',
        `The response is labelled ${coding}, but cannot be decompressed: ${messageOf(error)}.`,
        'Its bytes are kept as they came.',
      );
    }
  }
  return result;
}

function hasZlibHeader(bytes: Buffer): boolean {
  return bytes.length > 1 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
}
