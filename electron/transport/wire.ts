import { megabyte } from '#shared/limits';

const smallest = 16 * 1024;

/** The bytes of a response, held once: a 100 MB attachment must not cost 100 MB for each view of it. */
export class Wire {
  length = 0;
  private bytes = Buffer.allocUnsafe(0);

  constructor(private readonly most: number) {}

  add(chunk: Buffer): void {
    const needed = this.length + chunk.length;
    if (needed > this.bytes.length) {
      // Memory costs nothing until it is written to, so a large response gets room for all that it may become.
      const grown = Buffer.allocUnsafeSlow(
        needed > 4 * megabyte
          ? Math.max(needed * 2, Math.min(this.most, 1024 * megabyte))
          : Math.max(smallest, needed * 2),
      );
      this.bytes.copy(grown, 0, 0, this.length);
      this.bytes = grown;
    }
    this.length += chunk.copy(this.bytes, this.length);
  }

  /** All that came, and the body within it. `bodyLength` is what the HTTP parser made of it. Call this only once. */
  split(chunked: boolean, bodyLength: number): { received: Buffer[]; body: Buffer } {
    const all = this.bytes.subarray(0, this.length);
    const start = headLength(all);
    if (!chunked) return { received: [all], body: all.subarray(start, start + bodyLength) };

    // Each chunk's data moves down over the sizes before it, and those are kept as pieces of their own.
    const received = [all.subarray(0, start)];
    let [from, to] = [start, start];
    while (to - start < bodyLength) {
      const [line, size] = /^(?:\r?\n)?([\da-fA-F]+)[^\n]*\n/.exec(all.toString('latin1', from, from + 1024)) ?? [];
      if (line === undefined || size === undefined) break;
      received.push(Buffer.from(line, 'latin1'));
      from += line.length;
      const moved = all.copy(all, to, from, Math.min(all.length, from + parseInt(size, 16)));
      received.push(all.subarray(to, to + moved));
      [from, to] = [from + moved, to + moved];
    }
    return { received: [...received, all.subarray(from)], body: all.subarray(start, to) };
  }
}

/** Up to the end of the final head, past any `100 Continue`. */
function headLength(bytes: Buffer): number {
  const text = bytes.toString('latin1', 0, megabyte + 1024);
  const heads = /^(?:\s*HTTP\/\S+ 1\d\d.*?\n\r?\n)*\s*\S.*?\n\r?\n/s.exec(text);
  return heads?.[0].length ?? bytes.length;
}

export const lengthOf = (pieces: readonly Buffer[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

export function sliceOf(pieces: readonly Buffer[], start: number, end: number): Buffer {
  let at = 0;
  return Buffer.concat(
    pieces.flatMap((piece) =>
      (at += piece.length) > start && at - piece.length < end
        ? piece.subarray(Math.max(0, start - at + piece.length), end - at + piece.length)
        : [],
    ),
  );
}
