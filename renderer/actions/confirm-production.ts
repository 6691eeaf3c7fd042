import { call } from '../state/connection';
import { fileAt } from '../state/documents';
import { useVariables } from '../state/variables';
import { askChoice } from '../ui/dialogs';

/** Whether a run may go ahead in the chosen environment. */
export async function confirmProduction(): Promise<boolean> {
  const id = useVariables.getState().environment;
  if (id === undefined) return true;
  // The mark counts whether it is only on disk so far, or only on screen.
  const { content } = await call('workspace.read', { id });
  const isMarked = ('production' in content && content.production === true) || fileAt('environment', id)?.production;
  if (!isMarked) return true;
  const answer = await askChoice(
    `Run against ${content.name}?`,
    `${content.name} is marked as production. The run sends real requests, which may change real data.`,
    ['Run against production'],
    { isRisky: true },
  );
  return answer !== undefined && useVariables.getState().environment === id;
}
