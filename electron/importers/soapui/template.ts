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

/** A text, parsed into literal pieces and references to variables. */
export type Template = (string | Reference)[];

/** The template's value, or undefined if that is known only during a run. */
export function constantOf(template: Template): string | undefined {
  const values = template.map((piece) => (typeof piece === 'string' ? piece : piece.value));
  return values.includes(undefined) ? undefined : values.join('');
}

/** Merges neighbouring strings and drops empty ones. */
export function joined(template: Template): Template {
  const pieces: Template = [];
  for (const piece of template) {
    const last = pieces.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + piece;
    else if (piece !== '') pieces.push(piece);
  }
  return pieces;
}

/**
 * Writes a template with `{{names}}`. In `markup`, such as XML, an XPath or an address, Lather would escape their
 * values, so those that SoapUI does not escape get a third brace.
 */
export function render(template: Template, reading: Reading, place: 'markup' | 'text'): string {
  // Braces are plain text in SoapUI. Writing one as a variable works everywhere, and sends the same bytes.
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

/** Writes a template as a JavaScript expression. */
export function renderScript(template: Template): string {
  const terms = joined(template).map((piece) => {
    if (typeof piece === 'string') return JSON.stringify(piece);
    const value = `variables.get(${JSON.stringify(piece.variable)})`;
    return piece.escaped ? `${value}.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")` : value;
  });
  return terms.join(' + ') || '""';
}
