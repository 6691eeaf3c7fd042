import type { Workspace } from '../workspace/workspace';
import { loadMock } from './load-mock';
import type { MockGroovy } from './model';
import { ServiceManager } from './service-manager';

/** The mocks that a run's Groovy scripts start. They share the run's JVM and properties, and end with the run. */
export class StartedMocks {
  private readonly manager = new ServiceManager();

  constructor(
    private readonly workspace: Workspace,
    private readonly groovy: Pick<MockGroovy, 'session' | 'setVariable'>,
    private readonly options: Parameters<typeof loadMock>[2],
  ) {}

  async start(id: string): Promise<void> {
    const mock = await loadMock(this.workspace, (await this.workspace.read('mock', id)).content, this.options);
    await this.manager.deploy(id, { ...mock, groovy: { ...this.groovy, id, isLoaded: true } });
  }

  stop(id: string): Promise<void> {
    return this.manager.undeploy(id);
  }

  portOf(id: string): number | undefined {
    const url = this.manager.deployments().find((each) => each.id === id)?.url;
    return url === undefined ? undefined : Number(new URL(url).port || 80);
  }

  close(): Promise<void> {
    return this.manager.close();
  }
}
