import { isRecord, remember } from '#shared/collections';
import type { Thread } from '#shared/contract/index';
import type { Result } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { newSealingKey } from '../secrets/sealing';
import { dataFolderOf } from '../workspace/data-folder';
import { homeFolder } from '../workspace/home-folder';
import { PreferenceStore } from '../workspace/preferences';
import { SecretStore } from '../workspace/secret-store';
import { WatchedWorkspace } from '../workspace/watched-workspace';
import type { Workspace } from '../workspace/workspace';
import type { Host } from './host';
import type { WorkerState } from './worker/protocol';
import { cancelled, WorkerThread } from './worker/thread';

/** How long closing waits for the tear-down of a run, for cancelled sends to reach the history, and for a replacement to end. */
const closingMilliseconds = { runs: 60_000, exchanges: 3000, find: 120_000 };

/** What the main thread holds for a window. */
export class Session {
  readonly home = homeFolder();
  readonly preferences = new PreferenceStore(this.home);
  readonly sealingKey = newSealingKey();
  environment: string | undefined;
  private readonly workers: Record<Exclude<Thread, 'main'>, WorkerThread>;
  private watched: WatchedWorkspace | undefined;
  /** Kept for every workspace opened, because with no keychain this is the only copy. */
  private readonly secretStores = new Map<string, SecretStore>();
  /** Jobs that have been asked for and have not reached their worker yet. */
  private readonly starting = new Set<unknown>();

  constructor(readonly host: Host) {
    this.workers = {
      editing: new WorkerThread(host, 'editing'),
      exchanges: new WorkerThread(host, 'exchanges', { sendsRequests: true }),
      bridge: new WorkerThread(host, 'bridge'),
      runs: new WorkerThread(host, 'runs', { sendsRequests: true }),
      mocks: new WorkerThread(host, 'mocks'),
      problems: new WorkerThread(host, 'problems'),
      find: new WorkerThread(host, 'find'),
    };
  }

  async callWorker(thread: Exclude<Thread, 'main'>, name: string, input: unknown): Promise<Result> {
    // Every start of the page asks this, and no thread needs to be started to answer it.
    if (name === 'bridge.status' && !this.workers.bridge.isStarted) return { value: undefined };
    const job = (isRecord(input) && input.job) || Symbol(name);
    this.starting.add(job);
    const state = await this.workerState();
    const isStillWanted = this.starting.delete(job);
    return isStillWanted ? this.workers[thread].call(name, input, state) : { error: cancelled };
  }

  cancel(job: string): void {
    this.starting.delete(job);
    for (const worker of Object.values(this.workers)) worker.cancel(job);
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
          () => this.preferences.current.secretsFile === true,
          async () => this.host.native?.unlockKeychain?.(),
        ),
    );
  }

  use(workspace: Workspace): WatchedWorkspace {
    // Mocks and the bridge belong to their workspace. A page that is reloaded opens the same one again, and they go on.
    if (this.watched?.workspace.root !== workspace.root) {
      void this.workers.mocks.stop();
      void this.workers.bridge.stop();
    }
    this.watched?.close();
    this.environment = undefined;
    const onChange = (): void => this.host.emit({ type: 'workspace-changed' });
    this.watched = new WatchedWorkspace(workspace, dataFolderOf(this.home, workspace.root), onChange);
    return this.watched;
  }

  private async workerState(): Promise<WorkerState> {
    const { workspace, dataFolder } = this.current;
    return {
      home: this.home,
      root: workspace.root,
      dataFolder,
      environment: this.environment,
      secrets: await this.secrets.all(),
      sealingKey: this.sealingKey,
    };
  }

  async close(): Promise<void> {
    this.watched?.close();
    await this.workers.runs.windDown(closingMilliseconds.runs);
    await this.workers.exchanges.windDown(closingMilliseconds.exchanges);
    await this.workers.find.windDown(closingMilliseconds.find);
    await Promise.all(Object.values(this.workers).map((worker) => worker.stop()));
  }
}
