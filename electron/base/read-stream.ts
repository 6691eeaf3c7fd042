/**
 * All the bytes of a stream, or undefined if there are more than `mostBytes`. With `drain`, a stream that is too long is
 * still read to its end.
 */
export async function readBodyWithin(
  stream: AsyncIterable<Buffer>,
  mostBytes: number,
  { drain = false } = {},
): Promise<Buffer | undefined> {
  let chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size <= mostBytes) chunks.push(chunk);
    else if (drain) chunks = [];
    else return undefined;
  }
  return size <= mostBytes ? Buffer.concat(chunks) : undefined;
}
