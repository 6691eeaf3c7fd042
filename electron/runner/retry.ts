import type { StepResult } from '#shared/runs';
import { foldersAbove } from '#shared/workspace/ids';

/** Whether a step, or an iteration of a folder, takes part in a run. */
export type StepFilter = (id: string, rows: readonly number[]) => boolean;

export interface Trace extends Pick<StepResult, 'id' | 'rows'> {
  /** It failed, or a failure kept it from running. */
  unfinished: boolean;
  /** It captured a value, set one or was given a cookie, so later steps may depend on it. */
  gave: boolean;
  /** It jumps, or waits for what another step causes, so its folder makes sense only as a whole. */
  bindsFolder?: boolean;
}

const keyOf = (id: string, rows: readonly number[]): string => `${rows.join('.')} ${id}`;
const prefixesOf = (rows: readonly number[]): number[][] => [
  [],
  ...rows.map((_row, index) => rows.slice(0, index + 1)),
];

/** The keys of the folders around a step, each with every part of the step's row numbers that it could have. */
const placesAround = ({ id, rows }: Trace): string[] =>
  ['', ...foldersAbove(id)].flatMap((folder) => prefixesOf(rows).map((prefix) => keyOf(folder, prefix)));

/** A failure in a bound folder makes all of that folder's row unfinished. */
function withBoundFolders(traces: readonly Trace[]): readonly Trace[] {
  const binding = traces.filter(({ bindsFolder }) => bindsFolder);
  if (binding.length === 0) return traces;
  // The top level holds the steps that are in no collection, and not the collections.
  const placesOf = (trace: Trace): string[] =>
    placesAround(trace).slice(foldersAbove(trace.id).length > 0 ? trace.rows.length + 1 : 0);
  const bound = new Set(binding.map(({ id, rows }) => keyOf(foldersAbove(id).at(-1) ?? '', rows)));
  const failed = new Set(traces.filter(({ unfinished }) => unfinished).flatMap(placesOf));
  const isInFailedFolder = (trace: Trace): boolean =>
    placesOf(trace).some((place) => bound.has(place) && failed.has(place));
  return traces.map((trace) => (isInFailedFolder(trace) ? { ...trace, unfinished: true } : trace));
}

/** Picks an earlier run's failures, and the steps before them in their collection and row that they may depend on. */
export function failuresFilter(traces: readonly Trace[]): StepFilter {
  const picked = new Set<string>();
  // The collections and rows in which a later step has been picked.
  const hasPickedStep = new Set<string>();
  for (const { id, rows, unfinished, gave } of withBoundFolders(traces).toReversed()) {
    const folders = foldersAbove(id);
    const collection = folders[0] ?? '';
    const isDependency = gave && hasPickedStep.has(keyOf(collection, rows));
    if (!unfinished && !isDependency) continue;
    for (const prefix of prefixesOf(rows)) {
      hasPickedStep.add(keyOf(collection, prefix));
      for (const each of ['', ...folders]) picked.add(keyOf(each, prefix));
    }
    picked.add(keyOf(id, rows));
  }
  return (id, rows) => picked.has(keyOf(id, rows));
}
