import type { Deployment, MockCall } from '#shared/contract/mocks';
import { fromErrorData, toErrorData, type ErrorData } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { Queue } from '#shared/queue';
import { kindOf, mocksRoot, serviceId, workspaceId } from '#shared/workspace/ids';
import type { MockFile } from '#shared/workspace/mock';
import { entriesOf } from '../workspace/file-names';
import { stampOf } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import { loadMock } from './load-mock';
import { ServiceManager } from './service-manager';

export interface MockOptions {
  /** The id of an environment's file. */
  environment?: string;
  /** Laid over every mock's own settings. */
  overrides?: Partial<MockFile>;
  limits?: Partial<Limits>;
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
  /** Set once every mock is wanted, those that appear later included. */
  private all = false;
  private readonly queue = new Queue();
  // A few files are looked at, which unlike watching works on every disk and across a checkout.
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

  /** Deploys those that are enabled, now and later, and gives the problems of those that could not be. */
  async deployAll(): Promise<ErrorData[]> {
    this.all = true;
    await this.queue.run(() => this.follow(false));
    return [...this.followed].flatMap(([file, { problem }]) => (problem ? { file, ...problem } : []));
  }

  undeploy(id: string): Promise<void> {
    return this.queue.run(() => {
      this.followed.delete(id);
      return this.manager.undeploy(id);
    });
  }

  /** Takes in what has changed on disk. It never rejects. */
  refresh(): Promise<void> {
    return this.queue.run(() => this.follow(true));
  }

  deployments(): Deployment[] {
    return this.manager.deployments().map((each) => ({ ...each, problem: this.followed.get(each.id)?.problem }));
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return this.queue.run(() => {
      this.all = false;
      this.followed.clear();
      return this.manager.close();
    });
  }

  private async follow(tell: boolean): Promise<void> {
    for (const name of this.all ? (await entriesOf(this.workspace.pathOf(mocksRoot))).sort() : []) {
      const id = `${mocksRoot}/${name}`;
      if (kindOf(id) === 'mock' && !this.followed.has(id)) this.followed.set(id, { stamp: '' });
    }
    for (const [id, followed] of this.followed) {
      if (followed.stamp === (await this.stampFor(id, followed.service))) continue;
      followed.problem = undefined;
      try {
        if (await stampOf(this.workspace.pathOf(id))) {
          const mock = await this.load(id, followed);
          await (this.all && mock.file.enabled === false ? this.manager.undeploy(id) : this.manager.deploy(id, mock));
        } else {
          this.followed.delete(id);
          await this.manager.undeploy(id);
        }
      } catch (error) {
        followed.problem = toErrorData(error);
      }
      if (tell) this.options.onChange?.(id, followed.problem);
    }
  }

  /** Notes the state of the files before it reads them, so that an edit meanwhile is not missed. */
  private async load(id: string, followed: Followed, overrides?: Partial<MockFile>): ReturnType<typeof loadMock> {
    followed.stamp = await this.stampFor(id, followed.service);
    const { content } = await this.workspace.read('mock', id);
    if (content.service === followed.service)
      return loadMock(this.workspace, { ...content, ...this.options.overrides, ...overrides }, this.options);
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

/** Starts every enabled mock of a workspace. If one cannot be started none is, unless `onProblem` takes it in. */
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
