import { create } from 'zustand';
import type { RunBasis } from '#shared/kept-runs';
import type { Outcome } from '#shared/runs';
import type { RequestFile } from '#shared/workspace/files';
import { foldersAbove, serviceId, workspaceId } from '#shared/workspace/ids';
import { call } from '../../state/connection';
import { documentAt, isDirty } from '../../state/documents';
import { useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';

export interface Mark {
  outcome: Outcome;
  basis: RunBasis;
  /** The request as it ran, if it had unsaved edits. It is not kept across a restart. */
  unsaved?: RequestFile;
  /** Why its run failed, although no step did. */
  runFailure?: string;
}

/** The last outcome of each step in any run, by the step's id. */
export const useMarks = create<{ marks: ReadonlyMap<string, Mark> }>(() => ({ marks: new Map() }));

/** Adds the outcomes of the kept runs, under any that this window has seen since. */
export async function loadMarks(): Promise<void> {
  const { root } = useWorkspace.getState();
  const kept = (await call('run.marks', {})).flatMap(({ basis, outcomes, runFailure }) =>
    outcomes.map(([id, outcome]): [string, Mark] => [id, { outcome, basis, runFailure }]),
  );
  if (kept.length > 0 && useWorkspace.getState().root === root)
    useMarks.setState(({ marks }) => ({ marks: new Map([...kept, ...marks]) }));
}

/** Notes on the marks of a run, which share its basis, that the run as a whole failed. */
export function markRunFailure(basis: RunBasis, runFailure: string): void {
  useMarks.setState(({ marks }) => ({
    marks: new Map(Array.from(marks, ([id, mark]) => [id, mark.basis === basis ? { ...mark, runFailure } : mark])),
  }));
}

function hasChanged(id: string, { revisions }: RunBasis): boolean {
  const document = documentAt(id);
  if (document && isDirty(document)) return true;
  return (document ?? useWorkspace.getState().byId.get(id))?.revision !== revisions[id];
}

/** The reasons for a stale mark that lie in the step itself, or in how it was run. */
export function whyStepIsStale(id: string, { basis, unsaved }: Mark): string | undefined {
  if (basis.environment !== useVariables.getState().environment) return 'It ran in another environment.';
  if (basis.hasOptions) return 'It ran with other options.';
  const isEdited = unsaved ? documentAt(id)?.content !== unsaved : hasChanged(id, basis);
  return isEdited ? 'It has changed since it ran.' : undefined;
}

/** The reasons that are the same for all the steps of one run that share a folder and a service. */
export function whySurroundingsAreStale(id: string, basis: RunBasis): string | undefined {
  const { environment } = useVariables.getState();
  if (environment && hasChanged(environment, basis)) return 'The environment has changed since it ran.';
  const { byId } = useWorkspace.getState();
  const folders = foldersAbove(id);
  if (folders.some((folder) => byId.get(folder)?.table !== basis.tables?.[folder]))
    return 'Its table has changed since it ran.';
  const service = byId.get(id)?.service;
  const inherited = [workspaceId, ...folders, ...(service ? [serviceId(service)] : [])];
  return inherited.some((each) => hasChanged(each, basis)) ? 'Settings that it inherits have changed.' : undefined;
}

/** Why a step might have another outcome if it ran now. Undefined if its mark still holds. */
export function whyStale(id: string, mark: Mark): string | undefined {
  return whyStepIsStale(id, mark) ?? whySurroundingsAreStale(id, mark.basis);
}
