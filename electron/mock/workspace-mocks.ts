import type { Deployment, MockCall } from '#shared/contract/mocks';
import { fromErrorData, toErrorData, type ErrorData } from '#shared/errors';
import { usesGroovy } from '#shared/groovy';
import type { Limits } from '#shared/limits';
import { Queue } from '#shared/queue';
import { kindOf, mocksRoot, serviceId, workspaceId } from '#shared/workspace/ids';
import type { MockFile } from '#shared/workspace/mock';
import type { GroovySession, SessionOptions } from '../groovy/session';
import { homeFolder } from '../workspace/home-folder';
import { entriesOf } from '../workspace/file-names';
import { stampOf } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import { loadMock } from './load-mock';
import type { Mock } from './model';
import { ServiceManager } from './service-manager';

export interface MockOptions {
  /** The id of an environment's file. */
  environment?: string;
  /** Laid over every mock's own settings. */
  overrides?: Partial<MockFile>;
  limits?: Partial<Limits>;
  /** Without this, Groovy runs as the user has set it for the workspace. */
  groovy?: SessionOptions;
  onCall?: (call: MockCall) => void;
  /** A mock has been deployed anew or undeployed, or has failed to be, because its files changed. */
  onChange?: (id: string, problem?: ErrorData) => void;
}

interface Followed {
  service?: string;
  stamp: string;
  problem?: ErrorData;
}

const pollMilliseconds = 500;

/** A workspace's mocks, kept in step with their files while they run. */
export class WorkspaceMocks {
  readonly manager: ServiceManager;
  private readonly followed = new Map<string, Followed>();
  /** Set once every mock is wanted, including those that appear later. */
  private deploysAll = false;
  /** All the mocks share one JVM, which starts with the first script. */
  private session: GroovySession | undefined;
  private readonly queue = new Queue();
  // The few files are polled, because watching does not work on every disk or across a checkout.
  private readonly timer = setInterval(() => void this.refresh(), pollMilliseconds).unref();

  constructor(
    readonly workspace: Workspace,
    readonly options: MockOptions = {},
  ) {
    this.manager = new ServiceManager(options.onCall);
  }

  deploy(id: string, overrides?: Partial<MockFile>): Promise<Deployment> {
    return this.queue.run(async () => {
      const followed: Followed = { stamp: '' };
      const mock = await this.load(id, followed, overrides);
      const deployment = await this.manager.deploy(id, mock);
      this.followed.set(id, followed);
      return deployment;
    });
  }

  /** Deploys every enabled mock, now and later, and gives the problems of those that could not be deployed. */
  async deployAll(): Promise<ErrorData[]> {
    this.deploysAll = true;
    await this.queue.run(() => this.applyChanges({ notify: false }));
    return [...this.followed].flatMap(([file, { problem }]) => (problem ? { file, ...problem } : []));
  }

  undeploy(id: string): Promise<void> {
    return this.queue.run(() => {
      this.followed.delete(id);
      if (this.followed.size === 0) this.endGroovy();
      return this.manager.undeploy(id);
    });
  }

  /** Takes in what has changed on disk. It never rejects. */
  refresh(): Promise<void> {
    return this.queue.run(() => this.applyChanges({ notify: true }));
  }

  deployments(): Deployment[] {
    return this.manager.deployments().map((each) => ({ ...each, problem: this.followed.get(each.id)?.problem }));
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return this.queue.run(() => {
      this.deploysAll = false;
      this.followed.clear();
      this.endGroovy();
      return this.manager.close();
    });
  }

  private endGroovy(): void {
    this.session?.close();
    this.session = undefined;
  }

  private async withGroovy(id: string, mock: Mock): Promise<Mock> {
    if (!usesGroovy([mock.file, ...mock.variables.values()])) return mock;
    const { GroovySession } = await import('../groovy/session');
    this.session ??= new GroovySession(this.workspace, this.options.groovy ?? { dataHome: homeFolder() });
    return { ...mock, groovy: { id, session: this.session } };
  }

  private async applyChanges({ notify }: { notify: boolean }): Promise<void> {
    const fileNames = this.deploysAll ? await entriesOf(this.workspace.pathOf(mocksRoot)) : [];
    for (const name of fileNames.sort()) {
      const id = `${mocksRoot}/${name}`;
      if (kindOf(id) === 'mock' && !this.followed.has(id)) this.followed.set(id, { stamp: '' });
    }
    for (const [id, followed] of this.followed) {
      if (followed.stamp === (await this.stampFor(id, followed.service))) continue;
      followed.problem = undefined;
      try {
        if (await stampOf(this.workspace.pathOf(id))) {
          const mock = await this.load(id, followed);
          if (this.deploysAll && mock.file.enabled === false) await this.manager.undeploy(id);
          else await this.manager.deploy(id, mock);
        } else {
          this.followed.delete(id);
          await this.manager.undeploy(id);
        }
      } catch (error) {
        followed.problem = toErrorData(error);
      }
      if (notify) this.options.onChange?.(id, followed.problem);
    }
  }

  /** Notes the state of the files before it reads them, so that an edit meanwhile is not missed. */
  private async load(id: string, followed: Followed, overrides?: Partial<MockFile>): ReturnType<typeof loadMock> {
    followed.stamp = await this.stampFor(id, followed.service);
    const { content } = await this.workspace.read('mock', id);
    if (content.service === followed.service)
      return this.withGroovy(
        id,
        await loadMock(this.workspace, { ...content, ...this.options.overrides, ...overrides }, this.options),
      );
    followed.service = content.service;
    return this.load(id, followed, overrides);
  }

  private async stampFor(id: string, service: string | undefined): Promise<string> {
    const { environment = workspaceId } = this.options;
    const ofService = service === undefined ? [] : [serviceId(service), `services/${service}/definition`];
    const files = [id, workspaceId, environment, ...ofService];
    return (await Promise.all(files.map((each) => stampOf(this.workspace.pathOf(each))))).join();
  }
}

/** Starts every enabled mock of a workspace. If one cannot be started, none is, unless `onProblem` is given. */
export async function startMocks(
  workspace: Workspace,
  options: MockOptions & { onProblem?: (problem: ErrorData) => void } = {},
): Promise<WorkspaceMocks> {
  const mocks = new WorkspaceMocks(workspace, options);
  const problems = await mocks.deployAll();
  const [first] = problems;
  if (first && (!options.onProblem || mocks.deployments().length === 0)) {
    await mocks.close();
    throw fromErrorData(first);
  }
  for (const problem of problems) options.onProblem?.(problem);
  return mocks;
}
