import { warning, type Problem } from '#shared/problems';
import type { Call } from '../../exchange/call';
import { limitsOf } from '../../settings/levels';
import { loadTable } from '../../runner/plan';
import type { PrepareOptions } from '../../runner/prepare-run';
import { ReadOnceWorkspace } from '../../runner/read-once';
import { selectByPaths, selectEnvironment } from '../../runner/select';
import { parseAddress } from '../../transport/request';
import { dataFolderOf } from '../../workspace/data-folder';
import { homeFolder } from '../../workspace/home-folder';
import { locateInWorkspace } from '../../workspace/outside-files';
import { resolveTarget } from '../../workspace/resolve-target';
import { scanWorkspace, type Scan } from '../../workspace/scan';
import { Workspace } from '../../workspace/workspace';
import { namedLimits } from './limit-flags';
import { splitPair } from './split-pair';

/** The flags that `run` and `check` share. */
export interface SelectionFlags {
  env?: string;
  var?: string[];
  endpoint?: string;
  data?: string;
  sheet?: string;
  dataCharset?: string;
  shard?: { index: number; count: number };
  strict?: boolean;
  allowFile?: string[];
  limit?: string[];
}

/** The part of a workspace that the arguments choose, and how it is to be run. */
export interface Selection {
  workspace: Workspace;
  name: string;
  scan: Scan;
  options: PrepareOptions;
  overrides: Record<string, string>;
  locate: NonNullable<Call['locate']>;
  strict: boolean;
  /** Warnings about the flags themselves. */
  warnings: Problem[];
}

function unusedFlags({ data, sheet, dataCharset }: SelectionFlags): Problem[] {
  const given = Object.entries({ '--sheet': sheet, '--data-charset': dataCharset });
  const hint = 'For the table of a folder, set it under "data" in folder.yaml.';
  return given
    .filter(([, value]) => value !== undefined && data === undefined)
    .map(([flag]) => warning('unused-flag', `${flag} has no effect without --data.`, hint));
}

export async function readSelection(folder: string, paths: string[], flags: SelectionFlags): Promise<Selection> {
  const { endpoint, data, shard, allowFile } = flags;
  if (endpoint !== undefined && !endpoint.includes('{{')) parseAddress(endpoint);
  const overrides = Object.fromEntries((flags.var ?? []).map((pair) => splitPair(pair, '--var', 'name=value')));
  const workspace = new ReadOnceWorkspace((await Workspace.open(folder, undefined, allowFile)).root, allowFile);
  const scan = await scanWorkspace(workspace);
  const environment = flags.env === undefined ? undefined : selectEnvironment(scan.entries, flags.env);
  const named = namedLimits(flags);
  const { levels, strict } = await resolveTarget(workspace, {}, named);
  const limits = limitsOf(levels);
  const dataFolder = dataFolderOf(homeFolder(), workspace.root);
  const locate: Selection['locate'] = (path, use) =>
    locateInWorkspace(workspace.root, dataFolder, path, use, allowFile);
  const source = data === undefined ? undefined : { file: data, sheet: flags.sheet, charset: flags.dataCharset };
  const options: PrepareOptions = {
    ids: selectByPaths(workspace.root, scan.entries, paths),
    table: source && (await loadTable(source, { locate: async (path) => path, limits })),
    dataFile: data,
    shard,
    limits,
    namedLimits: named,
    locate: (path) => locate(path, 'sent'),
    environment,
    overrides: Object.keys(overrides),
    endpoint,
  };
  const name = levels[0]?.name ?? '';
  return {
    workspace,
    name,
    scan,
    options,
    overrides,
    locate,
    strict: flags.strict ?? strict,
    warnings: unusedFlags(flags),
  };
}
