import { call } from '../state/connection';
import { fileAt } from '../state/documents';
import { useVariables } from '../state/variables';
import { useWorkspace } from '../state/workspace';
import { askChoice } from '../ui/dialogs';

/** The environment's name, if it is marked as production. The mark counts whether it is only on disk so far, or only on screen. */
async function productionName(id: string): Promise<string | undefined> {
  const { content } = await call('workspace.read', { id });
  const isMarked = ('production' in content && content.production === true) || fileAt('environment', id)?.production;
  return isMarked ? content.name : undefined;
}

/** Whether a run may go ahead in the chosen environment. */
export async function confirmProduction(): Promise<boolean> {
  const id = useVariables.getState().environment;
  const name = id && (await productionName(id));
  if (name === undefined) return true;
  const answer = await askChoice(
    `Run against ${name}?`,
    `${name} is marked as production. The run sends real requests, which may change real data.`,
    ['Run against production'],
    { isRisky: true },
  );
  return answer !== undefined && useVariables.getState().environment === id;
}

/** The environments in which the user has agreed to single sends, each with its workspace. */
const agreed = new Set<string>();

/** Whether a single request may be sent in the chosen environment. After a yes, it does not ask again for that one. */
export async function confirmProductionSend(): Promise<boolean> {
  const id = useVariables.getState().environment;
  const key = JSON.stringify([useWorkspace.getState().root, id]);
  const name = id === undefined || agreed.has(key) ? undefined : await productionName(id);
  if (name === undefined) return true;
  const answer = await askChoice(
    `Send to ${name}?`,
    `${name} is marked as production. A request may change real data. If you agree, Lather does not ask about a single request there until you close it.`,
    ['Send to production'],
    { isRisky: true },
  );
  if (answer === undefined || useVariables.getState().environment !== id) return false;
  agreed.add(key);
  return true;
}
