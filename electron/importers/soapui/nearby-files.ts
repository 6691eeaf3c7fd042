import { realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, posix, relative, resolve, sep } from 'node:path';
import { LatherError } from '#shared/errors';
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

/** The real path of a file that is in one of the folders, and that no link leads out of them. */
async function fileWithin(folders: readonly string[], wanted: string): Promise<string | undefined> {
  const homes = await Promise.all(folders.map((each) => realpath(each)));
  // Merely looking at a path on another computer would connect to it.
  if (![...folders, ...homes].some((each) => isWithin(each, wanted))) return undefined;
  // These places are guesses, so a path that does not resolve is expected. Callers report a file that is not found.
  const real = await realpath(wanted).catch(() => undefined);
  return real && homes.some((home) => isWithin(home, real)) && (await stat(real)).isFile() ? real : undefined;
}

/** The nearest folder above `folder` that has the path in it. A whole disk does not count. */
function folderAround(folder: string, path: string): string | undefined {
  for (let each = folder; each !== dirname(each); each = dirname(each)) if (isWithin(each, path)) return each;
  return undefined;
}

/** Records the root from which one of the places could be read. The file is not opened. */
async function noteWantedRoot(reading: Reading, folder: string, places: readonly string[]): Promise<void> {
  for (const place of places) {
    const root = folderAround(folder, place);
    if (root === undefined || !(await fileWithin([root], place))) continue;
    reading.outOfReach.set(place, root);
    return;
  }
}

const readableFolders = ({ folder, allowedRoot }: Reading): string[] => [allowedRoot ?? [], folder ?? []].flat();

function placesOf(reading: Reading, folder: string, written: string): string[] {
  const path = pathIn(written);
  return [
    resolve(resourceRootOf(reading) ?? folder, path),
    resolve(folder, path),
    resolve(folder, posix.basename(path)),
  ];
}

/**
 * A file that the project names, if it is in the project's own folder or under the root that the user gave. A project
 * may come from anyone, so no other is ever read. One that was saved with the path of another computer is looked for by
 * its name.
 */
export async function nearbyFile(reading: Reading, written: string): Promise<string | undefined> {
  const { folder } = reading;
  if (folder === undefined) return undefined;
  const places = placesOf(reading, folder, written);
  for (const wanted of places) {
    const real = await fileWithin(readableFolders(reading), wanted);
    if (real) return real;
  }
  await noteWantedRoot(reading, folder, places);
  return undefined;
}

/** A sentence, with a space before it, that says which root would reach a file that was not found. Empty if none would. */
export function rootAdvice(reading: Reading, written: string): string {
  const places = reading.folder === undefined ? [] : placesOf(reading, reading.folder, written);
  const [root] = places.flatMap((each) => reading.outOfReach.get(each) ?? []);
  return root === undefined ? '' : ` The root ${root} would reach it.`;
}

/** The file that may be read whose path differs from this absolute one only in case. */
export async function nearbyFileIgnoringCase(reading: Reading, written: string): Promise<string | undefined> {
  const wanted = resolve(pathIn(written));
  const homes = await Promise.all(readableFolders(reading).map((each) => realpath(each)));
  const home = homes.find((each) => isWithin(each, wanted));
  if (home === undefined) return undefined;
  const allowed: string[] = [];
  for (const path of await filesIgnoringCase(home, relative(home, wanted)))
    if (isWithin(home, await realpath(path))) allowed.push(path);
  return onlyFile(wanted, allowed);
}

/** The root that the user gave, as an absolute path. It throws unless that is a folder with the project in it. */
export async function requireRoot(given: string, folder: string | undefined): Promise<string> {
  const hint = 'Give a folder above the project, such as the top of its repository.';
  if (folder === undefined)
    throw new LatherError('usage', 'A root needs a project that is read from a file.', "Give the project's path.");
  const root = resolve(given);
  // The error below says that it is not there.
  const real = await realpath(root).catch(() => undefined);
  if (real === undefined) throw new LatherError('usage', `The root ${root} is not there.`, hint);
  const inside = relative(real, await realpath(folder));
  if (isAbsolute(inside) || inside.split(sep)[0] === '..')
    throw new LatherError('usage', `The project is not under the root ${root}.`, hint);
  return root;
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
