import { join } from 'node:path';
import { preferencesSchema, type Preferences } from '#shared/contract/app';
import type { Thread } from '#shared/contract/index';
import { LatherError } from '#shared/errors';
import { dataFolderOf, homeFolder, readData, writeData } from '../workspace/data-folder';
import { SecretStore } from '../workspace/secret-store';
import { WatchedWorkspace } from '../workspace/watched-workspace';
import type { Workspace } from '../workspace/workspace';
import { remember } from '#shared/collections';
import type { Host } from './host';
import type { WorkerState } from './worker/protocol';
import { WorkerThread } from './worker/thread';

/** What the main thread holds for a window. */
export class Session {
  readonly home = homeFolder();
  readonly workers: Record<Exclude<Thread, 'main'>, WorkerThread>;
  environment: string | undefined;
  private preferences: Preferences = {};
  private readonly loaded: Promise<void>;
  private watched: WatchedWorkspace | undefined;
  /** Kept for every workspace opened, because with no keychain this is the only copy. */
  private readonly secretStores = new Map<string, SecretStore>();

  constructor(readonly host: Host) {
    this.workers = {
      editing: new WorkerThread(host),
      exchanges: new WorkerThread(host),
      bridge: new WorkerThread(host),
      runs: new WorkerThread(host),
      mocks: new WorkerThread(host),
      problems: new WorkerThread(host),
    };
    this.loaded = readData(join(this.home, 'preferences.json'), preferencesSchema).then(
      (stored) => void (this.preferences = stored ?? {}),
    );
  }

  async prefer(changes?: Preferences): Promise<Preferences> {
    await this.loaded;
    this.preferences = { ...this.preferences, ...changes };
    this.host.native?.applyPreferences(this.preferences);
    if (changes) await writeData(join(this.home, 'preferences.json'), this.preferences);
    return this.preferences;
  }

  get current(): WatchedWorkspace {
    if (!this.watched) throw new LatherError('usage', 'No workspace is open.', 'Open one.');
    return this.watched;
  }

  get secrets(): SecretStore {
    const { dataFolder } = this.current;
    return remember(
      this.secretStores,
      dataFolder,
      () =>
        new SecretStore(
          dataFolder,
          () => this.host.native?.keychain(),
          () => this.preferences.secretsFile === true,
          async () => this.host.native?.unlockKeychain?.(),
        ),
    );
  }

  use(workspace: Workspace): WatchedWorkspace {
    // Mocks belong to their workspace. A page that is reloaded opens the same one again, and they go on.
    if (this.watched?.workspace.root !== workspace.root) void this.workers.mocks.stop();
    this.watched?.close();
    this.environment = undefined;
    // A bridge belongs to its workspace, and its port closes with its thread.
    void this.workers.bridge.stop();
    return (this.watched = new WatchedWorkspace(workspace, dataFolderOf(this.home, workspace.root), () =>
      this.host.emit({ type: 'workspace-changed' }),
    ));
  }

  async workerState(): Promise<WorkerState> {
    const { workspace, dataFolder } = this.current;
    return {
      home: this.home,
      root: workspace.root,
      dataFolder,
      environment: this.environment,
      secrets: await this.secrets.all(),
    };
  }

  async close(): Promise<void> {
    this.watched?.close();
    await Promise.all(Object.values(this.workers).map((worker) => worker.stop()));
  }
}
