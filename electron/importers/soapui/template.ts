import { placeholdersIn } from '#shared/templates';
import type { Reading } from './reading';
import type { Property } from './site';

export interface Reference {
  variable: string;
  /** Its value, where that is known before a run. */
  value?: string;
  property?: Property;
  /** SoapUI inserts a value as it is, unless it is told to entitize. */
  escaped?: boolean;
}

/** A text with its expansions understood. */
export type Template = (string | Reference)[];

/** Undefined if only a run can tell. */
export function constantOf(template: Template): string | undefined {
  const values = template.map((piece) => (typeof piece === 'string' ? piece : piece.value));
  return values.includes(undefined) ? undefined : values.join('');
}

/** With neighbouring texts as one, and none empty. */
export function joined(template: Template): Template {
  const pieces: Template = [];
  for (const piece of template) {
    const last = pieces.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + piece;
    else if (piece !== '') pieces.push(piece);
  }
  return pieces;
}

/** Writes it with `{{names}}`. In `markup`, such as XML, an XPath or an address, Lather would escape them. */
export function render(template: Template, reading: Reading, place: 'markup' | 'text'): string {
  // Braces are only text in SoapUI. A variable spells one in every place, and keeps the bytes on the wire the same.
  const brace = (): string => `{{${reading.define('variables', 'openBrace', '{')}}}`;
  return joined(template)
    .map((piece, index, all) => {
      if (typeof piece !== 'string')
        return place === 'markup' && !piece.escaped ? `{{{${piece.variable}}}}` : `{{${piece.variable}}}`;
      const risky = placeholdersIn(piece).length > 0 || (index < all.length - 1 && piece.endsWith('{'));
      return risky ? piece.replace(/\{(?=\{|$)/g, brace) : piece;
    })
    .join('');
}

/** Writes it as an expression of a script. */
export function renderScript(template: Template): string {
  const terms = joined(template).map((piece) => {
    if (typeof piece === 'string') return JSON.stringify(piece);
    const value = `variables.get(${JSON.stringify(piece.variable)})`;
    return piece.escaped ? `${value}.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")` : value;
  });
  return terms.join(' + ') || '""';
}
