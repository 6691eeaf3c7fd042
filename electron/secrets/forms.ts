// The forms that a secret takes on its way through requests, servers and scripts, as the source of a pattern.
import { remember } from '#shared/collections';

const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

const anyCase = (hex: string): string => hex.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
const hexOf = (code: number, length: number): string => code.toString(16).padStart(length, '0');

/** Matches a character however it may have been escaped, by Lather or by a server that echoes it. */
function spellings(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const bytes = [...Buffer.from(character)].map((byte) => hexOf(byte, 2));
  const itself = `\\u{${hexOf(code, 1)}}`;
  const forms = [
    `&(?:amp;)?#0*${code};`,
    `&(?:amp;)?#[xX]0*${anyCase(hexOf(code, 1))};`,
    // Percent-encoded once or twice, as in an address or a form.
    bytes.map((byte) => `%(?:25)?${anyCase(byte)}`).join(''),
  ];
  if (/[a-zA-Z\d]/.test(character)) return `(?:${itself}|${forms.join('|')})`;
  const named = entities[character];
  if (named) forms.push(`&(?:amp;){0,2}${named};`, `%26${named}%3[bB]`);
  if (character === ' ') forms.push('\\+');
  // As in JSON.
  forms.push(
    character
      .split('')
      .map((unit) => `\\\\u${anyCase(hexOf(unit.charCodeAt(0), 4))}`)
      .join(''),
  );
  if (code < 32) forms.push(JSON.stringify(character).slice(1, -1).replaceAll('\\', '\\\\'));
  // Its UTF-8 bytes read one by one, as in a header or a MIME body; and its Latin-1 byte in an address.
  if (code > 127) forms.push(bytes.map((byte) => `\\x${byte}`).join(''));
  if (code > 127 && code < 256) forms.push(`%${anyCase(hexOf(code, 2))}`);
  // An XPath string has its quotation mark twice.
  if (/["']/.test(character)) forms.push(itself + itself);
  // Regular expressions and JSON put backslashes before the character, and these may be percent-encoded in turn.
  return `(?:\\\\|%5[cC]){0,3}(?:${forms.join('|')}|${itself})`;
}

/** Below this many characters, a piece of base64 would turn up by chance in other data. */
const shortestBase64 = 6;
const lineBreak = '(?:\\r?\\n|&#(?:13|x[dD]);\\n?)?';
const base64Marks: Record<string, string> = { '+': '(?:[-+ ]|%2[bB]|\\\\\\+)', '/': '(?:[_/]|%2[fF]|\\\\/)' };

/** Three bytes make four characters, so a secret inside longer base64 has one of three spellings. */
function base64Spellings(bytes: Buffer): string[][] {
  return [0, 1, 2].map((offset) => {
    const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString('base64');
    // The characters at either end also hold bits of the bytes around the secret.
    const own = encoded.slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6));
    return Array.from(own, (each) => base64Marks[each] ?? each);
  });
}

function base64Forms(bytes: Buffer): string[] {
  return base64Spellings(bytes).flatMap((characters, offset) => {
    if (characters.length >= shortestBase64) return characters.join(lineBreak);
    const whole = bytes.toString('base64').replace(/[+]/g, '\\+');
    return offset === 0 ? `(?<![\\w+/])${whole}(?![\\w+/])` : [];
  });
}

/** A pattern for all of a long secret would be too large to compile, so it is found piece by piece. */
const longestPiece = 96;

function piecesOf(secret: string): string[] {
  const characters = Array.from(secret);
  if (characters.length <= 2 * longestPiece) return [secret];
  const count = Math.floor(characters.length / longestPiece);
  return Array.from({ length: count }, (_each, index) =>
    characters.slice(index * longestPiece, index === count - 1 ? undefined : (index + 1) * longestPiece).join(''),
  );
}

function formsOf(secret: string): string[] {
  const spelled = Array.from(secret, spellings).join('');
  // A very short secret would otherwise be found inside every other word.
  if (secret.length < 4)
    return [`(?<![\\p{L}\\p{N}.-])${spelled}(?![\\p{L}\\p{N}.-])`, ...base64Forms(Buffer.from(secret))];
  const isLatin = /^[\0-\xff]*$/.test(secret) && /[\x80-\xff]/.test(secret);
  const encodings = ['utf8', 'utf16le', ...(isLatin ? (['latin1'] as const) : [])] as const;
  const hex = secret.length >= shortestBase64 ? [anyCase(Buffer.from(secret).toString('hex'))] : [];
  return [spelled, ...encodings.flatMap((encoding) => base64Forms(Buffer.from(secret, encoding))), ...hex];
}

const patterns = new Map<string, RegExp[]>();
const mostPatterns = 500;

/** Patterns that together find a secret in any of its forms. A run asks for the same ones at every step. */
export function patternsFor(secret: string): RegExp[] {
  const known = patterns.get(secret) ?? piecesOf(secret).map((piece) => new RegExp(formsOf(piece).join('|'), 'gu'));
  if (patterns.size >= mostPatterns) patterns.clear();
  patterns.set(secret, known);
  return known;
}

const stickyPatterns = new Map<string, RegExp>();

/** What is left of an escape that was cut in two. */
const brokenEscape = /^[%&\\][#&;%\\\w]{0,9}$|^$/;

/** Whether all the text from `start` on is the beginning of these characters, and has at least `shortest` of them. */
function isBeginningOf(characters: readonly string[], shortest: number, text: string, start: number): boolean {
  let offset = start;
  for (const [count, source] of characters.entries()) {
    if (count >= shortest && text.length - offset <= 10 && brokenEscape.test(text.slice(offset))) return true;
    const pattern = remember(stickyPatterns, source, () => new RegExp(source, 'uy'));
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return false;
    offset = pattern.lastIndex;
  }
  return false;
}

/** No message quotes more than this before it cuts a value short. */
const longestQuote = 4096;

/** For a text that was cut short: where a secret starts that the cut goes through, or -1. */
export function startOfCutSecret(text: string, secret: string): number {
  const bytes = Buffer.from(secret);
  const plain = Array.from(secret, spellings);
  const encoded = [...base64Spellings(bytes), Array.from(bytes.toString('hex'), anyCase)];
  for (let start = Math.max(0, text.length - Math.min(longestQuote, 12 * bytes.length)); start < text.length; start++) {
    if (isBeginningOf(plain, 4, text, start)) return start;
    if (encoded.some((characters) => isBeginningOf(characters, shortestBase64, text, start))) return start;
  }
  return -1;
}
