import { join } from 'node:path';
import * as z from 'zod';
import { isRecord } from '#shared/collections';
import type { Entry } from '#shared/contract/workspace';
import { logAndContinue } from '#shared/log';
import { Queue } from '#shared/queue';
import { readData, writeData } from './data-folder';
import { FolderWatcher } from './folder-watcher';
import { scanWorkspace, type ScanCache } from './scan';
import type { Workspace } from './workspace';

const cacheSchema = z.array(z.tuple([z.string(), z.object({ stamp: z.string(), entry: z.custom<Entry>(isRecord) })]));

/** A git pull touches many files in a burst, which should count as one change. */
const quietMilliseconds = 80;

/** The listing of an open workspace, kept in step with the disk. */
export class WatchedWorkspace {
  private cache: ScanCache | undefined;
  private readonly watcher: FolderWatcher;
  private readonly scans = new Queue();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    readonly workspace: Workspace,
    readonly dataFolder: string,
    private readonly onChange: () => void,
  ) {
    this.watcher = new FolderWatcher(workspace.root, () => this.changed());
  }

  list(): Promise<Entry[]> {
    return this.scans.run(() => this.scan());
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.watcher.watch([]);
  }

  private async scan(): Promise<Entry[]> {
    const cacheFile = join(this.dataFolder, 'listing-2.json');
    const first = !this.cache;
    // Without the cache every file is simply read again.
    this.cache ??= new Map(await readData(cacheFile, cacheSchema).catch(logAndContinue('Reading the cached listing')));
    const { entries, directories } = await scanWorkspace(this.workspace, this.cache);
    if (first) {
      const readable = [...this.cache].filter(([, { entry }]) => !entry.error);
      writeData(cacheFile, readable).catch(logAndContinue('Caching the listing'));
    }
    if (!this.closed) this.watcher.watch(directories);
    return entries;
  }

  private changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, quietMilliseconds);
  }
}
