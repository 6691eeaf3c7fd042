import type { Entry } from '#shared/contract/workspace';
import { fromErrorData, LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { problemFrom, warning, type Problem, type ProblemPlace } from '#shared/problems';
import type { FolderFile, RequestFile } from '#shared/workspace/files';
import { foldersAbove, inOrder } from '#shared/workspace/ids';
import type { DataSource } from '#shared/workspace/step';
import { remember } from '#shared/collections';
import type { Resolved } from '../workspace/resolve-target';
import type { Table } from '../workspace/tables/read-table';
import type { Workspace } from '../workspace/workspace';

export interface PlannedStep {
  id: string;
  file: RequestFile;
  /** The review that comes before a run adds `resolved` and `warnings`. */
  resolved?: Resolved;
  warnings?: Problem[];
}

export interface PlannedFolder {
  /** Empty for the top level, which holds the requests that are in no collection. */
  id: string;
  file: FolderFile;
  table?: Table;
  children: Planned[];
}

export type Planned = PlannedStep | PlannedFolder;

export interface PlanOptions {
  /** Folders and requests. With none, everything. */
  ids: readonly string[];
  unsaved?: Readonly<Record<string, RequestFile>>;
  /** Each collection is run for every row of this table, which replaces the tables of the chosen folders. */
  table?: Table;
  /** Counted from 1. */
  shard?: { index: number; count: number };
  /** Finds the file of a table that a folder names. */
  locate(path: string): Promise<string>;
  limits: Limits;
  /** With this, what cannot be read is reported and left out. Without it, the first such error is thrown. */
  onProblem?: (problem: Problem) => void;
}

export const isFolder = (planned: Planned): planned is PlannedFolder => 'children' in planned;

export async function loadTable(
  data: DataSource,
  { locate, limits }: Pick<PlanOptions, 'locate' | 'limits'>,
): Promise<Table> {
  const { readTable } = await import('../workspace/tables/read-table');
  return readTable(await locate(data.file), data, limits);
}

const hasStep = (planned: Planned): boolean => !isFolder(planned) || planned.children.some(hasStep);

/**
 * The collections of a run, each cut down to what was chosen and the set-up and tear-down around it. All files and
 * tables are read here, so that a broken one stops the run before anything is sent.
 */
export async function planRun(
  workspace: Workspace,
  entries: readonly Entry[],
  options: PlanOptions,
): Promise<PlannedFolder[]> {
  const { ids, unsaved = {}, shard, table, onProblem } = options;
  let hasErrors = false;
  const report = (error: unknown, place: ProblemPlace): undefined => {
    if (!onProblem) throw error;
    hasErrors = true;
    onProblem(problemFrom(error, place));
  };
  const byParent = new Map<string, Entry[]>();
  for (const entry of entries.filter(({ kind }) => kind === 'request' || kind === 'folder').sort(inOrder))
    remember(byParent, foldersAbove(entry.id).at(-1) ?? '', () => []).push(entry);
  const chosen = new Set(ids);
  const ancestors = new Set(ids.flatMap(foldersAbove));
  const leadsToChoice = ({ id }: Entry): boolean => chosen.size === 0 || chosen.has(id) || ancestors.has(id);

  const inOtherShards = new Set<string>();

  const planAll = async (siblings: readonly Entry[], whole: boolean): Promise<Planned[]> => {
    const planned: Planned[] = [];
    for (const entry of siblings.filter(({ id }) => !inOtherShards.has(id))) {
      const phase = (unsaved[entry.id] ?? entry).step?.phase;
      const inFull = whole || chosen.has(entry.id) || (!ancestors.has(entry.id) && phase !== undefined);
      const { id, error } = entry;
      if (!inFull && !ancestors.has(id)) {
        const message = `${id} cannot be read, so it is left out even if it is a set-up or a tear-down.`;
        if (error) onProblem?.(warning('left-out', message, error.message, { file: id, line: error.line }));
      } else if (error) report(fromErrorData(error), { file: id });
      else if (entry.kind === 'folder') planned.push(await planFolder(id, inFull));
      else planned.push({ id, file: unsaved[id] ?? (await workspace.read('request', id)).content });
    }
    return planned;
  };

  const planFolder = async (id: string, whole: boolean): Promise<PlannedFolder> => {
    const { content: file } = await workspace.read('folder', id);
    const isTableReplaced = table && (chosen.has(id) || ancestors.has(id) || foldersAbove(id).length === 0);
    const data = !isTableReplaced && file.step?.enabled !== false ? file.data : undefined;
    const own = data && (await loadTable(data, options).catch((error) => report(error, { file: id, key: ['data'] })));
    return { id, file, table: own, children: await planAll(byParent.get(id) ?? [], whole) };
  };

  const top = byParent.get('') ?? [];
  const loose = top.filter(({ kind }) => kind === 'request');
  // Shards share out units. Each collection is one, and the requests that are in no collection make one more.
  // A sharded collection is shared out by what is in it.
  const units = [
    ...top.filter((entry) => entry.kind === 'folder' && leadsToChoice(entry)).map((entry) => [entry]),
    ...(loose.some(leadsToChoice) ? [loose] : []),
  ];
  const partsOf = ([first]: readonly Entry[]): Entry[] => {
    const inner = first?.step?.sharded
      ? (byParent.get(first.id) ?? []).filter(({ step }) => step?.phase === undefined)
      : [];
    return inner.filter((entry) => leadsToChoice(entry) || chosen.has(first?.id ?? ''));
  };
  let shares = 0;
  const takesNext = (): boolean => {
    shares++;
    return !shard || (shares - 1) % shard.count === shard.index - 1;
  };
  const collections: PlannedFolder[] = [];
  for (const unit of units) {
    const parts = partsOf(unit);
    for (const { id } of parts) if (!takesNext()) inOtherShards.add(id);
    if (parts.length > 0 ? parts.every(({ id }) => inOtherShards.has(id)) : !takesNext()) continue;
    const children = await planAll(unit, chosen.size === 0);
    collections.push({ id: '', file: { name: '' }, table, children });
  }
  if (hasErrors || collections.some(hasStep)) return collections;
  if (shard && shares > 0 && shares < shard.index) {
    const hint = `Each shard takes whole collections. Use at most ${shares}.`;
    throw new LatherError('not-found', `Shard ${shard.index} of ${shard.count} has nothing to run.`, hint);
  }
  throw new LatherError(
    'not-found',
    'There is no request to run.',
    'Save a request in a collection, or choose another folder.',
  );
}
