import type { AppEvent } from '#shared/contract/index';
import type { Target } from '#shared/contract/method';
import type { Surroundings } from '../../settings/surroundings';
import type { Jar } from '../../transport/cookies';
import { readCaptured } from '../../workspace/captured-values';
import { readChosenRows } from '../../workspace/chosen-rows';
import { readJar } from '../../workspace/cookie-store';
import { locateInWorkspace } from '../../workspace/outside-files';
import { resolveTarget, type Resolved } from '../../workspace/resolve-target';
import { variablesOf } from '../../workspace/variables';
import { Workspace } from '../../workspace/workspace';
import type { WorkerState } from './protocol';

/** What a handler in a worker is given beside its input. */
export class WorkerContext {
  readonly workspace: Workspace;

  constructor(
    readonly state: WorkerState,
    readonly signal: AbortSignal,
    readonly progress: (text: string) => void,
    readonly systemProxy: Surroundings['systemProxy'],
    readonly emit: (event: AppEvent) => void = () => undefined,
  ) {
    this.workspace = new Workspace(state.root);
  }

  resolve(target: Target): Promise<Resolved> {
    return resolveTarget(this.workspace, target);
  }

  readonly locate = (path: string, use: 'sent' | 'read'): Promise<string> =>
    locateInWorkspace(this.state.root, this.state.dataFolder, path, use);

  /** With a file's id, the variables include those of its folders and of their chosen rows. */
  async surroundings(id?: string): Promise<Omit<Surroundings, 'levels'> & { cookies: Jar }> {
    const { dataFolder, environment, secrets, sealingKey } = this.state;
    return {
      variables: await variablesOf(this.workspace, {
        environment,
        secrets,
        captured: await readCaptured(dataFolder, environment, sealingKey),
        within: id === undefined ? undefined : { id, dataFolder, rows: await readChosenRows(dataFolder) },
      }),
      cookies: await readJar(dataFolder, environment, sealingKey),
      locate: this.locate,
      systemProxy: this.systemProxy,
    };
  }
}
