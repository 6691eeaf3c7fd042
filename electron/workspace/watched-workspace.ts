import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { isRecord } from '#shared/collections';
import type { Entry } from '#shared/contract/workspace';
import { Queue } from '#shared/queue';
import { readData, writeData } from './data-folder';
import { scanWorkspace, type ScanCache } from './scan';
import type { Workspace } from './workspace';

const cacheSchema = z.array(z.tuple([z.string(), z.object({ stamp: z.string(), entry: z.custom<Entry>(isRecord) })]));

/** A git pull touches many files in a burst, which should count as one change. */
const quietMilliseconds = 80;

/** The listing of an open workspace, kept in step with the disk. */
export class WatchedWorkspace {
  private cache: ScanCache | undefined;
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly scans = new Queue();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    readonly workspace: Workspace,
    readonly dataFolder: string,
    private readonly onChange: () => void,
  ) {}

  list(): Promise<Entry[]> {
    return this.scans.run(() => this.scan());
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.watch([]);
  }

  private async scan(): Promise<Entry[]> {
    const cacheFile = join(this.dataFolder, 'listing-2.json');
    const first = !this.cache;
    // Without the cache every file is simply read again.
    this.cache ??= new Map(await readData(cacheFile, cacheSchema).catch(() => undefined));
    const { entries, directories } = await scanWorkspace(this.workspace, this.cache);
    // It only makes the next start quicker, so failing to write it is no error.
    if (first)
      writeData(
        cacheFile,
        [...this.cache].filter(([, { entry }]) => !entry.error),
      ).catch(() => undefined);
    if (!this.closed) this.watch(directories);
    return entries;
  }

  /** Each directory by itself: recursive watching is missing on Linux before Node 20, and would include `.git`. */
  private watch(directories: readonly string[]): void {
    const drop = (directory: string): void => {
      this.watchers.get(directory)?.close();
      this.watchers.delete(directory);
    };
    const wanted = new Set(directories);
    for (const directory of this.watchers.keys()) if (!wanted.has(directory)) drop(directory);
    for (const directory of directories.filter((each) => !this.watchers.has(each))) {
      try {
        const watcher = watch(this.workspace.pathOf(directory), { persistent: false }, (event, name) => {
          if (name?.startsWith('.')) return;
          // A checkout may remove a directory and make it again, which ends its watcher without a word.
          const replaced = event === 'rename' ? [directory, name].filter(Boolean).join('/') : undefined;
          for (const each of this.watchers.keys()) if (replaced && `${each}/`.startsWith(`${replaced}/`)) drop(each);
          this.changed();
        });
        this.watchers.set(
          directory,
          watcher.on('error', () => drop(directory)),
        );
        // Something may have been written between listing the directory and watching it.
        this.changed();
      } catch {
        // Gone again, or the system has no watchers left. The window also lists anew whenever it gains focus.
      }
    }
  }

  private changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onChange, quietMilliseconds);
  }
}
