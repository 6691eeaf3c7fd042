// A workspace may come from anyone. What lies outside it, or is hidden in it, is used only once the user has agreed.
import { statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { LatherError, systemCodeOf } from '#shared/errors';
import { explainFileError } from '../base/read-file';
import { changeData, dataFolderOf, isMissing, readData } from './data-folder';
import { homeFolder } from './home-folder';

const approvedSchema = z.array(z.string());
const fileIn = (dataFolder: string): string => join(dataFolder, 'approved-files.json');

/** A file that cannot be looked at is not taken for missing: reading it then gives the cause. */
export function mayExist(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return systemCodeOf(error) !== 'ENOTDIR';
  }
}

/** The path with every link followed. If it does not exist yet, links are followed in the part that exists. */
async function realPathOf(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (!isMissing(error)) throw explainFileError(error, 'read', path);
    return dirname(path) === path ? path : join(await realPathOf(dirname(path)), basename(path));
  }
}

interface Place {
  path: string;
  /** Its path in the workspace. Absent if it lies outside. */
  inside?: string;
  /** It lies outside, or has a hidden name on its way, such as .git or .env. */
  needsConsent: boolean;
}

async function placeOf(root: string, written: string): Promise<Place> {
  const [path, realRoot] = await Promise.all([realPathOf(resolve(root, written)), realPathOf(root)]);
  const steps = relative(realRoot, path).split(sep);
  if (steps[0] === '..' || isAbsolute(steps.join(sep))) return { path, needsConsent: true };
  return { path, inside: steps.join('/'), needsConsent: steps.some((step) => step.startsWith('.')) };
}

async function isAllowed(path: string, dataFolder: string, allowed: readonly string[]): Promise<boolean> {
  const approved = (await readData(fileIn(dataFolder), approvedSchema)) ?? [];
  const named = await Promise.all(allowed.map((each) => realPathOf(resolve(each))));
  return [...approved, ...named].some((each) => (path + sep).startsWith(each.endsWith(sep) ? each : each + sep));
}

const consentHint = 'If you expect that, allow it in the window, or pass it with --allow-file.';

/** Where a file that a request names is. One that is only `read`, such as a certificate to trust, needs no consent. */
export async function locateInWorkspace(
  root: string,
  dataFolder: string,
  written: string,
  use: 'sent' | 'read',
  allowed: readonly string[] = [],
): Promise<string> {
  const { path, inside, needsConsent } = await placeOf(root, written);
  if (!needsConsent || use === 'read' || (await isAllowed(path, dataFolder, allowed))) return path;
  const what = inside === undefined ? 'a file from outside the workspace' : 'a hidden file';
  throw new LatherError('unapproved-file', `This would use ${what}.`, consentHint, { file: path });
}

/** The real path of one of the workspace's own files. */
export async function followLinks(root: string, id: string, allowed: readonly string[]): Promise<string> {
  const { path, inside, needsConsent } = await placeOf(root, id);
  if (!needsConsent || inside === id || (await isAllowed(path, dataFolderOf(homeFolder(), root), allowed))) return path;
  // The outermost link is named, so that one consent covers a whole linked folder.
  const steps = id.split('/');
  for (let length = 1; ; length++) {
    const link = steps.slice(0, length).join('/');
    const target = await placeOf(root, link);
    if (!target.needsConsent) continue;
    const where = target.inside === undefined ? 'out of the workspace' : 'to a hidden file';
    throw new LatherError('unapproved-file', `${link} is a link that leads ${where}.`, consentHint, {
      file: target.path,
    });
  }
}

/** Notes the user's agreement to a file, and gives the way to write its path in the workspace. */
export async function adoptFile(root: string, dataFolder: string, chosen: string): Promise<string> {
  const { path, inside, needsConsent } = await placeOf(root, chosen);
  if (needsConsent)
    await changeData(fileIn(dataFolder), approvedSchema, (approved = []) => [...new Set([...approved, path])]);
  return inside ?? path;
}
