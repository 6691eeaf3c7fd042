import type { Target } from '#shared/contract/method';
import { readCaptured } from '../../workspace/captured-values';
import { resolveTarget, type Resolved } from '../../workspace/resolve-target';
import { variablesOf, type WorkspaceVariable } from '../../workspace/variables';
import { Workspace } from '../../workspace/workspace';
import type { WorkerState } from './protocol';

/** What a handler in a worker is given beside its input. */
export class WorkerContext {
  readonly workspace: Workspace;

  constructor(
    readonly state: WorkerState,
    readonly signal: AbortSignal,
    readonly progress: (text: string) => void,
  ) {
    this.workspace = new Workspace(state.root);
  }

  resolve(target: Target): Promise<Resolved> {
    return resolveTarget(this.workspace, target);
  }

  async variables(): Promise<Map<string, WorkspaceVariable>> {
    const { dataFolder, environment, secrets } = this.state;
    return variablesOf(this.workspace, { environment, secrets, captured: await readCaptured(dataFolder, environment) });
  }
}
