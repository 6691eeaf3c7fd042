import { plural, shorten } from '#shared/text';
import { forbiddenCharacter } from './escape';
import type { Source } from './source';

/** A mistake that spoils one value and leaves the structure of the document clear, so that reading can go on. */
export interface Flaw {
  offset: number;
  /** The illegal character, the bare ampersand or the whole reference. */
  written: string;
}

const endsOfLiterals = new Map([
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
]);

const suspects =
  /<!--|<!\[CDATA\[|<\?|&(?!(?:amp|lt|gt|quot|apos);)(?:#?[\w.:-]+;)?|[^\t\n\r\u0020-\uDBFF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** The code point of a character reference, or NaN for any other text. */
function codePointOf(reference: string): number {
  const [, hexadecimal, decimal] = /^&#(?:x([\da-fA-F]+)|(\d+));$/.exec(reference) ?? [];
  return hexadecimal ? parseInt(hexadecimal, 16) : Number(decimal);
}

function isLegalReference(reference: string, isXml11: boolean): boolean {
  const codePoint = codePointOf(reference);
  // XML 1.1 allows references to the control characters, except to zero.
  if (isXml11 && codePoint > 0 && codePoint < 0x20) return true;
  return codePoint <= 0x10ffff && forbiddenCharacter(String.fromCodePoint(codePoint)) === undefined;
}

/** The flaws from `start` on, in order. They are found one by one, because reading may stop long before the last. */
export function* flawsIn(text: string, start: number): Generator<Flaw> {
  const isXml11 = /^<\?xml\s+version\s*=\s*["']1\.1["']/.test(text.slice(start, start + 100));
  // An ampersand is an ordinary character in a comment, a CDATA section and a processing instruction.
  let literalUntil = 0;
  for (const { 0: written, index: offset } of text.matchAll(suspects)) {
    if (offset < start) continue;
    const end = endsOfLiterals.get(written);
    if (end === undefined && !written.startsWith('&')) yield { offset, written };
    else if (offset < literalUntil) continue;
    else if (end !== undefined) {
      const found = text.indexOf(end, offset + written.length);
      literalUntil = found < 0 ? text.length : found;
    } else if (!isLegalReference(written, isXml11)) yield { offset, written };
  }
}

/** Completes "The XML is not well-formed: …". */
export function describeFlaw({ written }: Flaw): string {
  if (written === '&') return 'write & as &amp;.';
  if (written.startsWith('&#')) return `${shorten(written)} does not refer to a character that XML allows.`;
  if (written.startsWith('&')) return `the entity ${shorten(written)} is not one of XML's five.`;
  return `the character ${forbiddenCharacter(written)} is not allowed in XML.`;
}

const mostFlawsReported = 20;

/** Gives each of the first flaws a finding, and the rest one together. */
export class FlawReport {
  private count = 0;
  private firstUnreported: Flaw | undefined;

  constructor(private readonly source: Source) {}

  add(flaw: Flaw): void {
    this.count++;
    if (this.count <= mostFlawsReported) this.report(flaw, describeFlaw(flaw));
    else this.firstUnreported ??= flaw;
  }

  finish(): void {
    if (!this.firstUnreported) return;
    const more = plural(
      this.count - mostFlawsReported,
      'more illegal character or reference',
      'more illegal characters or references',
    );
    this.report(this.firstUnreported, `from here on, it has ${more}.`);
  }

  private report({ offset, written }: Flaw, cause: string): void {
    const finding = this.source.finding(offset, 'not-well-formed', 'error', `The XML is not well-formed: ${cause}`);
    this.source.findings.push({ ...finding, length: written.length });
  }
}
