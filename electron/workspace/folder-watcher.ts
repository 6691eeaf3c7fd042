import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { systemCodeOf } from '#shared/errors';
import { logWarning } from '#shared/log';

const isIgnored = (path: string): boolean =>
  path.split(/[\\/]/).some((name) => name.startsWith('.') || name === 'node_modules');

/**
 * Tells of changes in a workspace's directories. On Windows one recursive watcher does that, because a watcher on a
 * directory stops the directories above it from being renamed. Elsewhere each directory has its own, because Linux has no
 * recursive watching before Node 20, and it would take in all of `.git`.
 */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();

  constructor(
    private readonly root: string,
    private readonly onChange: () => void,
    private readonly recursive = process.platform === 'win32',
  ) {}

  /** The directories are relative to the root, which is the empty text. An empty list stops all watching. */
  watch(directories: readonly string[]): void {
    const wanted = new Set(this.recursive && directories.length > 0 ? [''] : directories);
    for (const directory of this.watchers.keys()) if (!wanted.has(directory)) this.stop(directory);
    for (const directory of wanted) if (!this.watchers.has(directory)) this.start(directory);
  }

  private start(directory: string): void {
    const onFailure = (error: unknown): void => {
      this.stop(directory);
      // The window also lists the workspace anew whenever it gains focus.
      if (systemCodeOf(error) !== 'ENOENT') logWarning(`Watching ${directory || this.root}`, error);
    };
    try {
      const options = { persistent: false, recursive: this.recursive };
      const watcher = watch(join(this.root, directory), options, (event, name) => this.notice(directory, event, name));
      watcher.on('error', onFailure);
      this.watchers.set(directory, watcher);
      // Something may have been written between listing the directory and watching it.
      this.onChange();
    } catch (error) {
      onFailure(error);
    }
  }

  private notice(directory: string, event: string, name: string | null): void {
    if (name && isIgnored(name)) return;
    // A checkout may remove a directory and make it again, which ends its watcher with no event.
    const replaced = event === 'rename' && [directory, name].filter(Boolean).join('/');
    if (replaced) {
      for (const each of this.watchers.keys()) if (`${each}/`.startsWith(`${replaced}/`)) this.stop(each);
    }
    this.onChange();
  }

  private stop(directory: string): void {
    this.watchers.get(directory)?.close();
    this.watchers.delete(directory);
  }
}
