import type { StepResult } from '#shared/runs';
import { foldersAbove } from '#shared/workspace/ids';

/** Whether a step, or an iteration of a folder, takes part in a run. */
export type StepFilter = (id: string, rows: readonly number[]) => boolean;

export interface Trace extends Pick<StepResult, 'id' | 'rows'> {
  /** It failed, or a failure kept it from running. */
  unfinished: boolean;
  /** It captured a value, set one or was given a cookie, so later steps may depend on it. */
  gave: boolean;
}

const keyOf = (id: string, rows: readonly number[]): string => `${rows.join('.')} ${id}`;
const prefixesOf = (rows: readonly number[]): number[][] => [
  [],
  ...rows.map((_row, index) => rows.slice(0, index + 1)),
];

/** Picks an earlier run's failures, and the steps before them in their collection and row that they may depend on. */
export function failuresFilter(traces: readonly Trace[]): StepFilter {
  const picked = new Set<string>();
  // The collections and rows in which a later step has been picked.
  const hasPickedStep = new Set<string>();
  for (const { id, rows, unfinished, gave } of [...traces].reverse()) {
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
