import { createHash } from 'node:crypto';
import { readFile, rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type * as z from 'zod';
import { writeAtomically } from './atomic-write';

/** Where all that belongs to the user, and not to a workspace, is kept. Every host uses the same one. */
export function homeFolder(): string {
  const { LATHER_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (LATHER_HOME) return resolve(LATHER_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Lather');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Lather');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'lather');
}

export const defaultWorkspaceIn = (home: string): string => join(home, 'workspace');
export const sampleWorkspaceIn = (home: string): string => join(home, 'samples');

/** The folder for one workspace's tabs, history, captured values and secrets. */
export function dataFolderOf(home: string, root: string): string {
  return join(home, 'data', createHash('sha256').update(root).digest('hex').slice(0, 16));
}

/** Undefined if the file is missing. One that cannot be understood is set aside, so that it is never overwritten. */
export async function readData<Content>(path: string, schema: z.ZodType<Content>): Promise<Content | undefined> {
  const text = await readFile(path, 'utf8').catch(() => undefined);
  if (text === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    await rename(path, `${path}.unreadable`).catch(() => undefined);
    return undefined;
  }
}

const writes = new Map<string, Promise<void>>();

/** Readable by the user alone. Writes to one file land in the order in which they were asked for. */
export function writeData(path: string, content: unknown): Promise<void> {
  const text = JSON.stringify(content);
  const write = (): Promise<void> => writeAtomically(path, text, 0o600);
  const written = (writes.get(path) ?? Promise.resolve()).then(write, write).finally(() => {
    if (writes.get(path) === written) writes.delete(path);
  });
  writes.set(path, written);
  return written;
}

let changing: Promise<unknown> = Promise.resolve();

/** Reads, changes and writes a file. Changes take turns, so that none is lost. */
export function changeData<Content>(
  path: string,
  schema: z.ZodType<Content>,
  change: (content: Content | undefined) => Content,
): Promise<void> {
  const changed = changing.then(async () => writeData(path, change(await readData(path, schema))));
  changing = changed.catch(() => undefined);
  return changed;
}
