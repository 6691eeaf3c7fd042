import type { RequestFile } from '#shared/workspace/files';
import { stepKindOf } from '#shared/workspace/step';
import { fileAt } from '../../state/documents';
import { childrenOf, parentOf } from '../../state/workspace';
import { startRun } from './runs';

/** Whether a step means nothing without the steps around it. */
export function needsItsFolder(file: RequestFile): boolean {
  const kind = stepKindOf(file);
  return kind === 'jump' || kind === 'check' || (kind === 'callback' && file.callback?.from !== undefined);
}

/** Runs a step from its own tab, which stays in front. */
export function runStep(id: string): Promise<void> {
  const file = fileAt('request', id);
  const parent = parentOf(id);
  const around = parent ? [parent] : childrenOf(undefined).flatMap((each) => (each.kind === 'request' ? each.id : []));
  return startRun(file && needsItsFolder(file) ? around : [id], { quietly: true });
}
