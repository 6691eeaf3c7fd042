import { megabyte } from '#shared/limits';

const smallest = 16 * 1024;

/** The bytes of a response, held once: a 100 MB attachment must not cost 100 MB for each view of it. */
export class Wire {
  length = 0;
  private bytes = Buffer.allocUnsafe(0);

  /** Windows charges for memory when it is reserved. Other systems do so only when it is written to. */
  constructor(
    private readonly most: number,
    private readonly isReservingFree = process.platform !== 'win32',
  ) {}

  get capacity(): number {
    return this.bytes.length;
  }

  /** Growing means copying, so a large response gets its full size at once where that is known or costs nothing. */
  private roomFor(needed: number): number {
    if (needed <= 4 * megabyte) return Math.max(smallest, needed * 2);
    const announced = announcedLength(this.bytes.subarray(0, this.length));
    if (announced >= needed && announced <= this.most) return announced;
    return Math.max(needed * 2, this.isReservingFree ? Math.min(this.most, 1024 * megabyte) : 0);
  }

  add(chunk: Buffer): void {
    const needed = this.length + chunk.length;
    if (needed > this.bytes.length) {
      const grown = Buffer.allocUnsafeSlow(this.roomFor(needed));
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
    let from = start;
    let to = start;
    while (to - start < bodyLength) {
      const [line, size] = /^(?:\r?\n)?([\da-fA-F]+)[^\n]*\n/.exec(all.toString('latin1', from, from + 1024)) ?? [];
      if (line === undefined || size === undefined) break;
      received.push(Buffer.from(line, 'latin1'));
      from += line.length;
      const moved = all.copy(all, to, from, Math.min(all.length, from + parseInt(size, 16)));
      received.push(all.subarray(to, to + moved));
      from += moved;
      to += moved;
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

/** The length of the head and the body together, or NaN if there is no Content-Length. */
function announcedLength(bytes: Buffer): number {
  const head = bytes.toString('latin1', 0, Math.min(headLength(bytes), megabyte));
  return head.length + Number(/^content-length:\s*(\d+)/im.exec(head)?.[1]);
}

export const lengthOf = (pieces: readonly Buffer[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

export function sliceOf(pieces: readonly Buffer[], start: number, end: number): Buffer {
  const wanted: Buffer[] = [];
  let offset = 0;
  for (const piece of pieces) {
    if (offset + piece.length > start && offset < end)
      wanted.push(piece.subarray(Math.max(0, start - offset), end - offset));
    offset += piece.length;
  }
  return Buffer.concat(wanted);
}
