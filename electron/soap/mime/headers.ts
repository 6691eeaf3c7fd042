import type { HeaderList } from '#shared/http';

/** Splits a MIME part or an HTTP message at its first empty line. A saved file may have lost its carriage returns. */
export function splitHead(bytes: Buffer): { lines: string[]; body: Buffer } {
  const lines: string[] = [];
  let position = 0;
  while (position < bytes.length) {
    const lineFeed = bytes.indexOf(0x0a, position);
    const end = lineFeed < 0 ? bytes.length : lineFeed;
    const line = bytes.toString('latin1', position, end).replace(/(?<!\r)\r+$/, '');
    position = end + 1;
    if (line === '') break;
    // A line that starts with white space continues the one before.
    if (/^[ \t]/.test(line) && lines.length > 0) lines[lines.length - 1] += ` ${line.trim()}`;
    else lines.push(line);
  }
  return { lines, body: bytes.subarray(position) };
}

export function parseHeaders(lines: readonly string[]): HeaderList {
  return lines.flatMap((line): HeaderList => {
    const colon = line.indexOf(':');
    return colon > 0 ? [[line.slice(0, colon).trim(), line.slice(colon + 1).trim()]] : [];
  });
}
