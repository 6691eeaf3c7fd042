import { remember } from '#shared/collections';
import { rowKey } from '#shared/kept-runs';
import type { Outcome, StepResult } from '#shared/runs';
import { foldersAbove } from '#shared/workspace/ids';

/** A folder of a run, or one row of its table. */
export interface Group {
  key: string;
  title: string;
  /** Only for a row: the key of its values. */
  row?: string;
  counts: Record<Outcome, number>;
  /** The indices of its first and its last result, and of its first failure. */
  first: number;
  last: number;
  firstFailure?: number;
  /** A number is the index of a result. */
  children: (Group | number)[];
}

type Heading = Pick<Group, 'key' | 'title' | 'row'>;

function headingsOf(result: StepResult, unnamed: ReadonlySet<string>): Heading[] {
  const { id, folders, rows, tables = [] } = result;
  const headings: Heading[] = [];
  let outerRows = '';
  ['', ...foldersAbove(id)].forEach((folder, level) => {
    if (!unnamed.has(folder)) headings.push({ key: `folder ${outerRows} ${folder}`, title: folders[level - 1] ?? '' });
    const depth = tables.indexOf(folder);
    if (depth < 0) return;
    outerRows = rowKey(result, depth);
    // The run's own table is gone through once for each collection.
    const collection = folder === '' ? (foldersAbove(id)[0] ?? '') : '';
    headings.push({ key: `row ${outerRows} ${collection}`, title: `Row ${rows[depth]}`, row: outerRows });
  });
  return headings;
}

/**
 * Gives the function that groups one run's results by folder and row, in the order in which they ran. The folder that the
 * run is named for is left out. Results are only ever added to a run, so each call places just those that are new.
 */
export function grouperFor(ids: readonly string[]): (results: readonly StepResult[]) => Group['children'] {
  const [only] = ids;
  const unnamed = new Set(['', ...(only !== undefined && ids.length === 1 ? [only, ...foldersAbove(only)] : [])]);
  const top: Group['children'] = [];
  const groups = new Map<string, Group>();
  const place = (result: StepResult, index: number): void => {
    let siblings = top;
    for (const { key, title, row } of headingsOf(result, unnamed)) {
      const counts = { passed: 0, failed: 0, skipped: 0 };
      const group = remember(groups, key, () => ({ key, title, row, counts, first: index, last: index, children: [] }));
      if (group.first === index) siblings.push(group);
      group.last = index;
      group.counts[result.outcome]++;
      if (result.outcome === 'failed') group.firstFailure ??= index;
      siblings = group.children;
    }
    siblings.push(index);
  };
  let placed = 0;
  return (results) => {
    for (const result of results.slice(placed)) {
      place(result, placed);
      placed++;
    }
    return top;
  };
}

export interface Line {
  item: Group | number;
  depth: number;
  /** Undefined for a result. */
  expanded?: boolean;
}

/** The lines of the list, without what is inside closed groups. */
export function linesOf(
  top: Group['children'],
  isShown: (item: Line['item']) => boolean,
  isOpen: (group: Group) => boolean,
): Line[] {
  const lines: Line[] = [];
  const add = (items: Group['children'], depth: number): void => {
    for (const item of items.filter(isShown)) {
      const expanded = typeof item === 'number' ? undefined : isOpen(item);
      lines.push({ item, depth, expanded });
      if (expanded && typeof item !== 'number') add(item.children, depth + 1);
    }
  };
  add(top, 0);
  return lines;
}
