import { attribute, report } from '../xml/element';
import { partNamedInText, partReferenceOf } from './attachment-fields';
import { contentIdOf } from './instance';
import type { Origin } from './value';

/** The id of the part that holds an element's content. With DIME, an `href` is a record's id as it is, with no `cid:`. */
export function attachedTo(
  { element, type }: Origin,
  encoded: boolean,
  partIds: ReadonlySet<string> | undefined,
): string | undefined {
  const id = contentIdOf(element);
  if (id !== undefined || element.children.length > 0) return id;
  const href = attribute(element, 'href');
  if (!href || href.startsWith('#') || element.text.trim() !== '') return undefined;
  // In a literal message, an href may be an ordinary attribute of the value.
  const mayNamePart = encoded || type?.kind === 'simple' || href.startsWith('uuid:');
  return mayNamePart && partIds?.has(href) ? href : undefined;
}

/** Only its type tells a swaRef from ordinary text, so unpacking the message cannot see that its part is missing. */
export function checkSwaRef({ element, type }: Origin, partIds: ReadonlySet<string> | undefined): void {
  const id = partIds && partReferenceOf(type) ? partNamedInText(element.text) : undefined;
  if (id !== undefined && !partIds?.has(id))
    report(
      element,
      'unresolved-swaref',
      'warning',
      `The message refers to the attachment ${id}, but has no such part.`,
    );
}
