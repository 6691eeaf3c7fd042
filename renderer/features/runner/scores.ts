import { create } from 'zustand';
import { remember } from '#shared/collections';
import type { RunBasis } from '#shared/kept-runs';
import { directoryOf } from '#shared/workspace/ids';
import { useDocuments } from '../../state/documents';
import { useVariables } from '../../state/variables';
import { useWorkspace } from '../../state/workspace';
import { useMarks, whyStepIsStale, whySurroundingsAreStale } from './marks';
import { lagMilliseconds } from './pace';

interface Score {
  passed: number;
  failed: number;
  isStale: boolean;
  /** Why the last run failed as a whole, if it did. */
  runFailure?: string;
}

interface Tally extends Score {
  /** The runs and services whose surroundings have been looked at, which is too slow to do for every step. */
  checked: Map<RunBasis, Set<string | undefined>>;
}

const newTally = (): Tally => ({ passed: 0, failed: 0, isStale: false, checked: new Map() });
const newServices = (): Set<string | undefined> => new Set();

/** Counts the marks of the steps that are directly in each directory. */
function tallyMarks(): Map<string, Score> {
  const { byId } = useWorkspace.getState();
  const tallies = new Map<string, Tally>();
  useMarks.getState().marks.forEach((mark, id) => {
    const entry = byId.get(id);
    if (!entry) return;
    const tally = remember(tallies, directoryOf(id), newTally);
    if (mark.outcome !== 'skipped') tally[mark.outcome]++;
    tally.runFailure ??= mark.runFailure;
    tally.isStale ||= whyStepIsStale(id, mark) !== undefined;
    const services = remember(tally.checked, mark.basis, newServices);
    if (services.has(entry.service)) return;
    // A folder's own mark has fewer folders around it than its steps have, so it cannot stand for them.
    if (entry.kind !== 'folder') services.add(entry.service);
    tally.isStale ||= whySurroundingsAreStale(id, mark.basis) !== undefined;
  });
  return tallies;
}

const useTallies = create<{ tallies: ReadonlyMap<string, Score> }>(() => ({ tallies: new Map() }));
let isDue = false;

function tallySoon(): void {
  if (isDue) return;
  isDue = true;
  setTimeout(() => {
    isDue = false;
    useTallies.setState({ tallies: tallyMarks() });
  }, lagMilliseconds(useMarks.getState().marks.size));
}

useMarks.subscribe(({ marks }) => {
  // The scores of one workspace must not linger in the next.
  if (marks.size === 0) useTallies.setState({ tallies: new Map() });
  else tallySoon();
});
for (const store of [useDocuments, useWorkspace, useVariables]) {
  store.subscribe(() => {
    if (useMarks.getState().marks.size > 0) tallySoon();
  });
}

/** The last outcomes of all the steps in a folder, at any depth. */
export function useScore(folder: string): Score {
  const tallies = useTallies((state) => state.tallies);
  const own = directoryOf(folder);
  const inside = `${own}/`;
  const score: Score = { passed: 0, failed: 0, isStale: false };
  for (const [directory, { passed, failed, isStale, runFailure }] of tallies) {
    if (directory !== own && !directory.startsWith(inside)) continue;
    score.passed += passed;
    score.failed += failed;
    score.isStale ||= isStale;
    score.runFailure ??= runFailure;
  }
  return score;
}
