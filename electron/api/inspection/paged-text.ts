import { remember } from '#shared/collections';
import type { TextPage, TextPlace, TextPosition } from '#shared/contract/inspector';
import { Source } from '../../soap/xml/source';
import { lengthOf, sliceOf } from '../../transport/wire';

const pageLength = 512 * 1024;

/** A text in pages that the editor takes in without a pause. They end at line breaks where there are any. */
export class PagedText {
  private readonly starts = [0];
  private readonly sources = new Map<number, Source>();

  constructor(private readonly text: string) {
    for (let start = 0; text.length - start > pageLength;) {
      const piece = text.slice(start + pageLength / 2, start + pageLength);
      start += pageLength / 2 + (piece.lastIndexOf('\n') + 1 || piece.lastIndexOf('>') + 1 || piece.length);
      this.starts.push(start);
    }
  }

  page(index: number): TextPage {
    let firstLine = 1;
    const start = this.starts[index] ?? 0;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < start; at = this.text.indexOf('\n', at + 1)) firstLine++;
    return { text: this.source(index).text, pages: this.starts.length, firstLine };
  }

  place(start: number, end: number): TextPlace {
    const page = this.starts.findLastIndex((each) => each <= start);
    const source = this.source(page);
    const at = (offset: number): TextPosition =>
      source.position(Math.min(offset - (this.starts[page] ?? 0), source.text.length));
    return { page, start: at(start), end: at(end) };
  }

  /** The line of each offset, counted from the start of the whole text. */
  linesAt(offsets: readonly number[]): number[] {
    const whole = new Source(this.text);
    return offsets.map((offset) => whole.position(offset).line);
  }

  offsetOf(page: number, position: TextPosition): number {
    return (this.starts[page] ?? 0) + this.source(page).offsetOf(position);
  }

  private source(page: number): Source {
    return remember(
      this.sources,
      page,
      () => new Source(this.text.slice(this.starts[page] ?? this.text.length, this.starts[page + 1])),
    );
  }
}

export function hexDump(bytes: Buffer, firstOffset = 0): string {
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    const hex = row.toString('hex').replace(/..(?=.)/g, '$& ');
    lines.push(
      `${(firstOffset + at).toString(16).padStart(8, '0')}  ${hex.padEnd(47)}  ${row.toString('latin1').replace(/[^ -~]/g, '.')}`,
    );
  }
  return lines.join('\n');
}

/** Bytes as text in a charset, or as a hex dump. */
export function pageOfBytes(pieces: readonly Buffer[], page: number, charset: string | undefined): TextPage {
  const length = charset ? pageLength / 2 : pageLength / 8;
  // A page must not start in the middle of a UTF-8 character.
  const boundary = (wanted: number): number => {
    if (charset !== 'UTF-8') return wanted;
    const nextCharacter = sliceOf(pieces, wanted, wanted + 4).findIndex((byte) => (byte & 0xc0) !== 0x80);
    return wanted + Math.max(0, nextCharacter);
  };
  const piece = sliceOf(pieces, boundary(page * length), boundary((page + 1) * length));
  const text = charset ? new TextDecoder(charset, { ignoreBOM: true }).decode(piece) : hexDump(piece, page * length);
  return { text, pages: Math.max(1, Math.ceil(lengthOf(pieces) / length)), firstLine: 1 };
}
