import { isCollection, isNode, isPair, isScalar } from 'yaml';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The text of a YAML file, whatever its line ends, and the changes that are to be made to it. */
export class SourceText {
  /** With a line feed for each carriage return that stands alone, so that offsets are the same in both. */
  readonly plain: string;
  readonly edits: Edit[] = [];
  private readonly lineEnd: string;

  constructor(private readonly original: string) {
    this.plain = original.replace(/\r(?!\n)/g, '\n');
    this.lineEnd = /\r\n?|\n/.exec(original)?.[0] ?? '\n';
  }

  /** `text` is written with line feeds, and gets the file's own line ends. */
  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text: text.replace(/\r?\n/g, this.lineEnd) });
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  get edited(): string {
    let result = '';
    let from = 0;
    for (const { start, end, text } of [...this.edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.original.slice(from, Math.max(from, start)) + text;
      from = Math.max(from, end);
    }
    return result + this.original.slice(from);
  }

  startOfLine(offset: number): number {
    return offset === 0 ? 0 : this.plain.lastIndexOf('\n', offset - 1) + 1;
  }

  /** Before the line break. */
  endOfLine(offset: number): number {
    const feed = this.plain.indexOf('\n', offset);
    if (feed < 0) return this.plain.length;
    return feed > offset && this.plain[feed - 1] === '\r' ? feed - 1 : feed;
  }

  /** Before the line break that leads to this line. */
  endOfLineBefore(lineStart: number): number {
    return Math.max(0, lineStart - (this.plain[lineStart - 2] === '\r' ? 2 : 1));
  }

  columnOf(offset: number): number {
    return offset - this.startOfLine(offset);
  }

  startsLine(offset: number): boolean {
    return this.plain.slice(this.startOfLine(offset), offset).trim() === '';
  }

  /** The start of the line, or of the comments directly above it. Those that open the file belong to the file. */
  startWithComments(offset: number, floor: number): number {
    const own = this.startOfLine(offset);
    let start = own;
    while (start > 0) {
      const above = this.startOfLine(start - 1);
      if (above < floor || !/^\s*#/.test(this.plain.slice(above, start))) return start;
      start = above;
    }
    return own;
  }

  /** Where the last character of a node's content ends. The library's ranges take in line breaks and comments after it. */
  endOf(node: unknown): number {
    if (isPair(node)) return Math.max(this.afterColon(node.key), this.endOf(node.value));
    if (isCollection(node) && !node.flow && node.items.length > 0) return this.endOf(node.items.at(-1));
    const [start = 0, end = 0] = (isNode(node) && node.range) || [];
    if (start === end) return start > 0 ? this.plain.slice(0, start).replace(/[ \t]+$/, '').length : 0;
    if (!isScalar(node) || !node.type?.startsWith('BLOCK')) return end;
    const written = this.plain.slice(start, end);
    const keepsBlankLines = /^[|>]\d?\+/.test(written);
    const content = keepsBlankLines ? written.replace(/\r?\n$/, '') : written.trimEnd();
    return this.endOfLine(start + content.length);
  }

  afterColon(key: unknown): number {
    const end = this.endOf(key);
    return end + (/^\s*:/.exec(this.plain.slice(end, end + 200))?.[0].length ?? 0);
  }
}
