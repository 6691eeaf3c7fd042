import { readdir } from 'node:fs/promises';

const longestStem = 60;

/** A name that every file system takes. The real name is kept inside the file, so nothing is lost here. */
export function safeFileName(name: string): string {
  const cleaned = Array.from(name.normalize('NFC').replace(/[<>:"/\\|?*\p{Cc}\p{Cs}]+/gu, '-'))
    .slice(0, longestStem)
    .join('')
    .replace(/^[. ]+|[. ]+$/g, '');
  return cleaned.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i, '$1_') || 'unnamed';
}

/** Windows and macOS ignore case, so a name is taken if it differs from another only in that. */
export function unusedName(stem: string, extension: string, taken: Iterable<string>): string {
  const folded = new Set(Array.from(taken, (name) => name.normalize('NFC').toLowerCase()));
  for (let count = 1; ; count++) {
    const candidate = `${stem}${count === 1 ? '' : ` ${count}`}${extension}`;
    if (!folded.has(candidate.toLowerCase())) return candidate;
  }
}

export async function entriesOf(directory: string): Promise<string[]> {
  return readdir(directory).catch(() => []);
}
