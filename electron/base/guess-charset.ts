import { likelyCodePages } from './code-pages';

/** The Unicode encoding, if a byte order mark shows it, or the zero bytes that ASCII characters have in UTF-16. */
export function evidentUnicode(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marks = { efbbbf: 'UTF-8', fffe0000: 'UTF-32LE', '0000feff': 'UTF-32BE', fffe: 'UTF-16LE', feff: 'UTF-16BE' };
  const marked = Object.entries(marks).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const length = Math.min(bytes.length, 4096);
  const isAscii = (unit: number): boolean => unit >= 9 && unit < 0x7f;
  let little = 0;
  let big = 0;
  for (let index = 0; index + 1 < length; index += 2) {
    if (isAscii(bytes.readUInt16LE(index))) little++;
    if (isAscii(bytes.readUInt16BE(index))) big++;
  }
  if (Math.max(little, big) < Math.max(2, length / 100)) return undefined;
  return little > big ? 'UTF-16LE' : 'UTF-16BE';
}

/** The likely code pages, among them those that only iconv-lite can read. */
export async function guessCodePages(bytes: Buffer): Promise<string[]> {
  const { default: iconv } = await import('iconv-lite');
  return likelyCodePages(bytes, (sample, charset) => iconv.decode(sample, charset)).map(({ charset }) => charset);
}
