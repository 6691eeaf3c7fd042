import { remember } from '#shared/collections';
import { shorten } from '#shared/text';
import { placeOf, type XmlElement } from '../xml/element';
import { atomsOf } from '../xsd/check-value';
import type { SimpleType } from '../xsd/model';
import type { ReportError } from './content-problems';
import type { TypedValue } from './typed-nodes';

const known = new WeakMap<SimpleType, boolean>();

function mayHoldIds(type: SimpleType): boolean {
  return remember(known, type, () => {
    if (type.itemType) return mayHoldIds(type.itemType);
    return type.memberTypes?.some(mayHoldIds) ?? (type.builtIn === 'ID' || type.builtIn === 'IDREF');
  });
}

/**
 * Checks ID and IDREF: Part 1, section 3.15.5. Stacks write each header and each part of the Body on its own, so an ID
 * must be unique only in its part. A reference may lead into any part.
 */
export class IdCheck {
  /** Set when something could not be checked. It may hold the ID that seems to be missing. */
  isIncomplete = false;
  private inPart = new Map<string, XmlElement>();
  private readonly inMessage = new Set<string>();
  private readonly references: { at: XmlElement; id: string }[] = [];

  constructor(private readonly reportError: ReportError) {}

  startPart(): void {
    this.inPart = new Map();
  }

  add(at: XmlElement, { type, text, scope }: TypedValue): void {
    if (!mayHoldIds(type)) return;
    for (const {
      type: { builtIn },
      text: id,
    } of atomsOf(type, text, scope)) {
      if (builtIn === 'IDREF') this.references.push({ at, id });
      if (builtIn !== 'ID') continue;
      const first = this.inPart.get(id);
      if (first) {
        const message = `The ID "${shorten(id)}" is already used on line ${placeOf(first).line}. Each ID may stand only once.`;
        this.reportError(at, 'duplicate-id', message);
      } else this.inPart.set(id, at);
      this.inMessage.add(id);
    }
  }

  /** A value that is not valid, such as one with a variable in it, could have been meant as any ID. */
  addInvalid(type: SimpleType): void {
    this.isIncomplete ||= mayHoldIds(type);
  }

  finish(): void {
    if (this.isIncomplete) return;
    for (const { at, id } of this.references) {
      if (!this.inMessage.has(id))
        this.reportError(at, 'dangling-reference', `${at.local} refers to "${shorten(id)}", but nothing has that ID.`);
    }
  }
}
