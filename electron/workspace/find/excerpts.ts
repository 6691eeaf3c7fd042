import { remember } from '#shared/collections';
import type { Content, Match } from '#shared/contract/find';
import { maskFile } from '../../secrets/files';
import { mask, type Masker } from '../../secrets/masker';
import { valueAt, type Field } from './fields';
import type { Hit } from './hits';

const veil = '\0';
const contextLength = 60;

/** The text with a veil over each character that masking hides. Unlike the masked text, it keeps every position. */
function veiled(text: string, masked: string): string {
  if (text === masked) return text;
  const [first = '', ...pieces] = masked.split(mask);
  let shown = first;
  for (const [index, piece] of pieces.entries()) {
    const at = index === pieces.length - 1 ? text.lastIndexOf(piece) : text.indexOf(piece, shown.length);
    if (at < shown.length) return veil.repeat(text.length);
    shown = shown.padEnd(at, veil) + piece;
  }
  return text.startsWith(first) && shown.length === text.length ? shown : veil.repeat(text.length);
}

const withMasks = (text: string): string => text.replace(/\0+/g, mask);

/** Shows the hits of one file, with no credential in them. */
export class Excerpts {
  private readonly masked: Content;
  private readonly texts = new Map<Field, string>();
  /** Hits come in order, so lines are counted on from the last one. */
  private counted: { field?: Field; offset: number; line: number } = { offset: 0, line: 1 };

  constructor(content: Content, masker: Masker) {
    this.masked = maskFile(content, masker).masked;
  }

  isInSecret({ field, start, end }: Hit): boolean {
    return this.textOf(field).slice(start, end).includes(veil);
  }

  matchOf({ field, start, end }: Hit): Match {
    const text = this.textOf(field);
    const lineBefore = text.slice(Math.max(0, start - contextLength), start).split('\n');
    const [lineAfter = ''] = text.slice(end, end + contextLength).split('\n');
    return {
      key: field.key,
      place: field.place,
      line: field.text.includes('\n') ? this.lineOf(field, start) : undefined,
      column: start - field.text.slice(0, start).lastIndexOf('\n'),
      before: withMasks(lineBefore.at(-1) ?? '').trimStart(),
      text: field.text.slice(start, end),
      after: withMasks(lineAfter),
    };
  }

  private lineOf(field: Field, offset: number): number {
    const from = this.counted.field === field ? this.counted : { offset: 0, line: 1 };
    const line = from.line + field.text.slice(from.offset, offset).split('\n').length - 1;
    this.counted = { field, offset, line };
    return line;
  }

  private textOf(field: Field): string {
    if (field.role === 'variable') return field.text;
    return remember(this.texts, field, () => veiled(field.text, String(valueAt(this.masked, field.key))));
  }
}
