import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { LatherError } from '#shared/errors';
import { changeData, readData } from './data-folder';

const approvedSchema = z.array(z.string());
const fileIn = (dataFolder: string): string => join(dataFolder, 'approved-files.json');

/** Links are followed, because one inside the workspace may lead anywhere. */
async function place(root: string, written: string): Promise<{ path: string; inside?: string }> {
  const wanted = resolve(root, written);
  const path = await realpath(wanted).catch(() => wanted);
  const inside = relative(await realpath(root), path);
  return inside.split(sep)[0] === '..' || isAbsolute(inside) ? { path } : { path, inside: inside.replaceAll(sep, '/') };
}

/** A workspace may come from anyone, so a file outside it is sent, or used as a key, only once the user has agreed. */
export async function locateInWorkspace(
  root: string,
  dataFolder: string,
  written: string,
  use: 'sent' | 'read',
): Promise<string> {
  const { path, inside } = await place(root, written);
  if (inside !== undefined || use === 'read' || (await readData(fileIn(dataFolder), approvedSchema))?.includes(path))
    return path;
  throw new LatherError(
    'unapproved-file',
    'This request would use a file from outside the workspace.',
    'Allow it only if you expect that.',
    { file: path },
  );
}

/** Notes the user's agreement to a file, and gives the way to write its path in the workspace. */
export async function adoptFile(root: string, dataFolder: string, chosen: string): Promise<string> {
  const { path, inside } = await place(root, chosen);
  if (inside === undefined)
    await changeData(fileIn(dataFolder), approvedSchema, (approved = []) => [...new Set([...approved, path])]);
  return inside ?? path;
}
