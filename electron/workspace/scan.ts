import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { Entry } from '#shared/contract/workspace';
import { toErrorData } from '#shared/errors';
import type { FileKind } from '#shared/workspace/files';
import { directoryOf, kindOf } from '#shared/workspace/ids';
import { dataSchema, sendsRequest, stepKindOf, stepSchema } from '#shared/workspace/step';
import { listWorkspace, type Listing } from './listing';
import type { Workspace } from './workspace';

/** Entries by id, each with the size and times of the file that it was read from. */
export type ScanCache = Map<string, { stamp: string; entry: Entry }>;

export interface Scan extends Omit<Listing, 'ids'> {
  entries: Entry[];
}

/** Adds the stamps of the other files that an entry depends on. */
async function withStamps(workspace: Workspace, entry: Entry): Promise<Entry> {
  if (entry.kind === 'service')
    return { ...entry, definition: await stampOf(workspace.pathOf(`${directoryOf(entry.id)}/definition`)) };
  if (entry.tableFile === undefined) return entry;
  return { ...entry, table: await stampOf(resolve(workspace.root, entry.tableFile)) };
}

/** Lists a workspace, reading only the files that changed since the cache last saw them. */
export async function scanWorkspace(workspace: Workspace, cache: ScanCache = new Map()): Promise<Scan> {
  const { ids, ...listing } = await listWorkspace(workspace);
  const stamps = await Promise.all(ids.map((id) => stampOf(workspace.pathOf(id))));
  const entries: Entry[] = [];
  // One at a time, so that parsing thousands of files never holds the event loop.
  for (const [index, id] of ids.entries()) {
    const kind = kindOf(id);
    if (!kind) continue;
    const error = kind === 'folder' ? listing.unreadable.get(directoryOf(id)) : undefined;
    if (error) {
      entries.push({ id, kind, revision: 'unreadable', name: basename(directoryOf(id)), error });
      continue;
    }
    const stamp = stamps[index] ?? '';
    const known = cache.get(id);
    const entry = known?.stamp === stamp && !known.entry.error ? known.entry : await readEntry(workspace, kind, id);
    cache.set(id, { stamp, entry });
    entries.push(await withStamps(workspace, entry));
  }
  const present = new Set(ids);
  for (const id of cache.keys()) if (!present.has(id)) cache.delete(id);
  return { entries, ...listing };
}

/** Differs whenever the file has been written or replaced. */
export async function stampOf(path: string): Promise<string> {
  // A failure can be ignored here, because the file is read next and that reports the cause.
  const stats = await stat(path).catch(() => undefined);
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : '';
}

async function readEntry(workspace: Workspace, kind: FileKind, id: string): Promise<Entry> {
  try {
    if (kind === 'request') {
      const { content, revision } = await workspace.read(kind, id);
      return {
        id,
        kind,
        revision,
        name: content.name,
        position: content.position,
        service: content.service,
        operation: content.operation,
        step: content.step,
        stepKind: stepKindOf(content),
        isScript: sendsRequest(stepKindOf(content)) ? undefined : true,
      };
    }
    const { content, revision } = await workspace.read(kind, id);
    return {
      id,
      kind,
      tableFile: kind === 'folder' ? dataSchema.safeParse(content.data).data?.file : undefined,
      revision,
      name: content.name,
      position: typeof content.position === 'number' ? content.position : undefined,
      service: kind === 'mock' && typeof content.service === 'string' ? content.service : undefined,
      step: kind === 'folder' ? stepSchema.safeParse(content.step).data : undefined,
    };
  } catch (error) {
    const name = kind === 'folder' || kind === 'service' ? basename(directoryOf(id)) : basename(id, '.yaml');
    return { id, kind, revision: 'unreadable', name, error: toErrorData(error) };
  }
}
