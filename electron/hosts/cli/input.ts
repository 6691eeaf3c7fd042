import { LatherError } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import { readUserFile } from '../../exchange/read-file';

/** A file's bytes; `-` is standard input. */
export async function readInput(path: string, limits: Limits): Promise<Buffer> {
  if (path !== '-') return readUserFile(path, limits, 'messageMegabytes');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limits.messageMegabytes * megabyte) {
      throw new LatherError(
        'limit',
        `The input is larger than ${limits.messageMegabytes} MB.`,
        raiseLimitHint('messageMegabytes'),
      );
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
