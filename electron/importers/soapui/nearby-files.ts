import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { filesIgnoringCase, onlyFile } from '../../base/find-file';
import { readUserFile } from '../../base/read-file';
import { displayAddress, resolveLocation } from '../../soap/wsdl/documents';
import { attributeAt } from './config';
import type { Reading } from './reading';

/** A path or a `file:` URL as a path with forward slashes. */
export function pathIn(written: string): string {
  const text = written.trim();
  return /^file:/i.test(text) ? displayAddress(resolveLocation(text, 'file:///')) : text.replaceAll('\\', '/');
}

/** Whether a path is the folder or below it, and goes through nothing hidden such as `.ssh` or `.env`. */
export function isWithin(folder: string, path: string): boolean {
  const inside = relative(folder, path);
  return !isAbsolute(inside) && !inside.split(sep).some((step) => step.startsWith('.'));
}

/** What the project's relative paths start from. Undefined if it does not say, or is not on the disk. */
export function resourceRootOf({ root, folder }: Pick<Reading, 'root' | 'folder'>): string | undefined {
  const written = pathIn(attributeAt(root, 'resourceRoot')).replace(/^\$\{(project|workspace)Dir\}/, '.');
  return written && folder ? resolve(folder, written) : undefined;
}

/**
 * A file that the project names, if it is in the project's own folder. A project may come from anyone, so no other is
 * ever read. One that was saved with the path of another computer is looked for by its name.
 */
export async function nearbyFile(reading: Reading, written: string): Promise<string | undefined> {
  const { folder } = reading;
  if (folder === undefined) return undefined;
  const path = pathIn(written);
  const home = await realpath(folder);
  const places = [
    resolve(resourceRootOf(reading) ?? folder, path),
    resolve(folder, path),
    resolve(folder, posix.basename(path)),
  ];
  for (const wanted of places) {
    // Merely looking at a path on another computer would connect to it.
    if (!isWithin(folder, wanted) && !isWithin(home, wanted)) continue;
    // These places are guesses, so a path that does not resolve is expected. Callers report a file that is not found.
    const real = await realpath(wanted).catch(() => undefined);
    if (real && isWithin(home, real) && (await stat(real)).isFile()) return real;
  }
  return undefined;
}

/** The file in the project's folder whose path differs from this absolute one only in case. */
export async function nearbyFileIgnoringCase(reading: Reading, written: string): Promise<string | undefined> {
  if (reading.folder === undefined) return undefined;
  const home = await realpath(reading.folder);
  const wanted = resolve(pathIn(written));
  if (!isWithin(home, wanted)) return undefined;
  const allowed: string[] = [];
  for (const path of await filesIgnoringCase(home, relative(home, wanted)))
    if (isWithin(home, await realpath(path))) allowed.push(path);
  return onlyFile(wanted, allowed);
}

export async function readNearbyFile(reading: Reading, written: string): Promise<Buffer | undefined> {
  const path = await nearbyFile(reading, written);
  const bytes = path === undefined ? undefined : await readUserFile(path, reading.limits, 'messageMegabytes');
  reading.sizeBudget.spend(bytes?.length ?? 0);
  return bytes;
}

/** An absolute path, which is outside any workspace and so is used only once the user agrees. */
export function outsidePath(reading: Reading, written: string): string {
  const path = pathIn(written).replace(/^\/+/, '/');
  return /^[A-Za-z]:\//.test(path) ? path : resolve(resourceRootOf(reading) ?? reading.folder ?? '/', path);
}
