import { readdir } from 'node:fs/promises';
import { systemCodeOf } from '#shared/errors';
import { explainFileError } from '../base/read-file';

const longestStem = 60;
const shortestStem = 4;

/** The limit for a path inside the workspace. Windows and its git allow 260 characters, so 80 remain for the workspace's folder. */
export const longestPath = 180;

/** Names that Windows keeps for devices, with any extension. */
const deviceName = /^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³])(?= *(\.|$))/i;

function cutTo(text: string, length: number): string {
  return text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
}

/** A name that every file system takes. The real name is kept inside the file, so nothing is lost here. */
export function safeFileName(name: string, longest = longestStem): string {
  // Windows reads GIT~1 as the short form of another name, such as .git.
  const allowed = name.normalize('NFC').replace(/[<>:"/\\|?*\p{Cc}\p{Cs}]+|~(?=\d)/gu, '-');
  const cut = cutTo(allowed, Math.max(shortestStem, Math.min(longest, longestStem)));
  return cut.replace(/^[. \p{Cf}]+|[. ]+$/gu, '').replace(deviceName, '$1_') || 'unnamed';
}

/** Windows and macOS ignore case, so a name is taken if it differs from another only in that. */
export function unusedName(stem: string, extension: string, taken: Iterable<string>): string {
  const folded = new Set(Array.from(taken, (name) => name.normalize('NFC').toLowerCase()));
  for (let count = 1; ; count++) {
    const candidate = `${stem}${count === 1 ? '' : ` ${count}`}${extension}`;
    if (!folded.has(candidate.toLowerCase())) return candidate;
  }
}

/** Empty only if there is no such directory. */
export async function entriesOf(directory: string): Promise<string[]> {
  try {
    return await readdir(directory);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) return [];
    throw explainFileError(error, 'read', directory);
  }
}
