import type { NamespaceScope, XmlAttribute, XmlElement } from './element';
import type { Source } from './source';

/** What elements written alike have in common. A large message has millions of elements and only a few of these. */
export type Tag = Pick<XmlElement, 'name' | 'namespace' | 'local' | 'attributes' | 'scope'>;

/** A row's numbers. `after` is the row that follows the element and all that is inside it. */
const columns = { tag: 0, start: 1, contentStart: 2, end: 3, after: 4, textLength: 5 };
const width = 6;
const noChildren: readonly XmlElement[] = [];

/** The first rows come from Node's buffer pool. Allocating them would take a fifth of the time to read a small message. */
function firstRows(): Int32Array {
  const { buffer, byteOffset } = Buffer.allocUnsafe(16 * width * Int32Array.BYTES_PER_ELEMENT).fill(0);
  return new Int32Array(buffer, byteOffset, 16 * width);
}

/**
 * A message's elements as rows of numbers, in document order. An element becomes an object only when it is asked for,
 * because making and keeping an object for each took most of the time and memory of reading a large message.
 */
export class ElementTable {
  readonly tags: Tag[] = [];
  private rows = firstRows();
  private count = 0;
  /** The text of each row whose text cannot simply be sliced from the source. */
  private readonly texts = new Map<number, string>();

  constructor(readonly source: Source) {}

  /** Gives the new row. Until it is closed, the element reaches to the end of the document. */
  open(tag: number, start: number, contentStart: number): number {
    const row = this.count;
    const at = row * width;
    if (at === this.rows.length) {
      const grown = new Int32Array(at * 4);
      grown.set(this.rows);
      this.rows = grown;
    }
    this.rows[at + columns.tag] = tag;
    this.rows[at + columns.start] = start;
    this.rows[at + columns.contentStart] = contentStart;
    this.count++;
    return row;
  }

  close(row: number, end: number, text: string): void {
    const at = row * width;
    this.rows[at + columns.end] = end;
    this.rows[at + columns.after] = this.count;
    if (this.source.text.startsWith(text, this.cell(row, columns.contentStart)))
      this.rows[at + columns.textLength] = text.length;
    else {
      this.rows[at + columns.textLength] = -1;
      this.texts.set(row, text);
    }
  }

  element(row: number, parent?: XmlElement): XmlElement | undefined {
    const tag = row >= 0 && row < this.count ? this.tags[this.cell(row, columns.tag)] : undefined;
    if (!tag) return undefined;
    const contentStart = this.cell(row, columns.contentStart);
    const length = this.cell(row, columns.textLength);
    const text = length < 0 ? (this.texts.get(row) ?? '') : this.source.text.slice(contentStart, contentStart + length);
    return new TableElement(
      this,
      row,
      tag,
      parent,
      text,
      this.cell(row, columns.start),
      contentStart,
      this.cell(row, columns.end),
    );
  }

  childrenOf(row: number, parent: XmlElement): readonly XmlElement[] {
    const after = this.cell(row, columns.after);
    if (after === row + 1) return noChildren;
    const children: XmlElement[] = [];
    for (let next = row + 1; next < after; next = this.cell(next, columns.after)) {
      const child = this.element(next, parent);
      if (child) children.push(child);
    }
    return children;
  }

  private cell(row: number, column: number): number {
    return this.rows[row * width + column] ?? 0;
  }
}

class TableElement implements XmlElement {
  cachedChildren: readonly XmlElement[] | undefined = undefined;

  constructor(
    private readonly table: ElementTable,
    private readonly row: number,
    private readonly tag: Tag,
    readonly parent: XmlElement | undefined,
    readonly text: string,
    readonly start: number,
    readonly contentStart: number,
    readonly end: number,
  ) {}

  get name(): string {
    return this.tag.name;
  }
  get namespace(): string {
    return this.tag.namespace;
  }
  get local(): string {
    return this.tag.local;
  }
  get attributes(): readonly XmlAttribute[] {
    return this.tag.attributes;
  }
  get scope(): NamespaceScope {
    return this.tag.scope;
  }
  get source(): Source {
    return this.table.source;
  }
  get children(): readonly XmlElement[] {
    this.cachedChildren ??= this.table.childrenOf(this.row, this);
    return this.cachedChildren;
  }
}

/** Frees the objects below an element. If they are asked for again, new objects with the same content are made. */
export function releaseChildren(element: XmlElement): void {
  if (element instanceof TableElement) element.cachedChildren = undefined;
}
