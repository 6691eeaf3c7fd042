import { isUtf8 } from 'node:buffer';
import { listOf } from '#shared/text';
import { evidentUnicode, guessCodePages } from '../../base/guess-charset';
import { badTable } from './table';

export interface TableText {
  text: string;
  charset: string;
  warning?: string;
}

const charsetHint = "Set the table's charset option to the right one, or save the file as UTF-8.";

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/** What the bytes show comes before the charset that is given, and guessing comes last. */
export async function decodeTable(file: string, bytes: Buffer, given: string | undefined): Promise<TableText> {
  const known = evidentUnicode(bytes) ?? (given || utf8IfLikely(bytes));
  if (known) return { text: await decode(file, bytes, known), charset: known };
  const [charset = 'Windows-1252', ...others] = await guessCodePages(bytes);
  const text = await decode(file, bytes, charset);
  if (others.length === 0) return { text, charset };
  const choices = listOf([charset, ...others]);
  // So many files are in Windows-1252 that refusing them for a slight doubt would do more harm than a warning.
  if (charset === 'Windows-1252')
    return { text, charset, warning: `The file does not name its charset, which may be ${choices}. ${charsetHint}` };
  const line = lineAt(text, text.search(/[^\0-\x7f]/));
  throw badTable(file, `The file does not name its charset, which may be ${choices}.`, charsetHint, line);
}

function utf8IfLikely(bytes: Buffer): 'UTF-8' | undefined {
  return isUtf8(bytes) || isDamagedUtf8(bytes) ? 'UTF-8' : undefined;
}

/** Text in a code page seldom forms UTF-8 characters by chance. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString('utf8', 0, 1_000_000).replace(/[\0-\x7f]+/g, '');
  const whole = beyondAscii.replaceAll('\uFFFD', '').length;
  return whole >= 2 && whole * 3 >= beyondAscii.length * 2;
}

async function decode(file: string, bytes: Buffer, charset: string): Promise<string> {
  const isValidUtf8 = /^utf-?8$/i.test(charset) && isUtf8(bytes);
  const text = isValidUtf8 ? bytes.toString() : await decodeWithIconv(file, bytes, charset);
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    const hint = 'Choose a CSV, JSON or xlsx file.';
    throw badTable(file, 'The file holds a zero byte, so it is binary data and not text.', hint, lineAt(text, zero));
  }
  const broken = isValidUtf8 ? -1 : text.indexOf('\uFFFD');
  if (broken >= 0) throw badTable(file, `Some bytes are not valid ${charset}.`, charsetHint, lineAt(text, broken));
  // DOS programs end a file with Ctrl+Z.
  return text.slice(0, text.endsWith('\x1a') ? -1 : undefined).replace(/^\uFEFF+/, '');
}

async function decodeWithIconv(file: string, bytes: Buffer, charset: string): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(charset)) return iconv.decode(bytes, charset);
  throw badTable(file, `The charset "${String(charset)}" is not known.`, 'Use one such as Windows-1252 or Shift_JIS.');
}
