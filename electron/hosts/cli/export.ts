import { LatherError } from '#shared/errors';
import { exportCurl, exportPostman, isExport } from '../../importers/export';
import { ReadOnceWorkspace } from '../../runner/read-once';
import { selectByPaths, selectEnvironment } from '../../runner/select';
import { writeAtomically } from '../../base/atomic-write';
import { dataFolderOf, readIfPresent } from '../../workspace/data-folder';
import { homeFolder } from '../../workspace/home-folder';
import { locateInWorkspace } from '../../workspace/outside-files';
import { scanWorkspace } from '../../workspace/scan';
import { variablesOf } from '../../workspace/variables';
import { Workspace } from '../../workspace/workspace';
import { mask } from '../../secrets/masker';
import { exitCodes, printJson, warn } from './output';

interface Flags {
  format: 'postman' | 'curl';
  out: string;
  env?: string;
  force?: boolean;
  json?: boolean;
}

/** An earlier export may be replaced, so that a job can be run again. Any other file is left alone. */
async function checkReplaceable(file: string): Promise<void> {
  const present = (await readIfPresent(file))?.toString();
  if (!present || isExport(present)) return;
  const hint = 'Choose another name, or add --force to replace it.';
  throw new LatherError('usage', 'There is already a file of that name, and it is not an export.', hint, { file });
}

export async function run([folder = '', ...paths]: string[], flags: Flags): Promise<number> {
  if (!flags.force) await checkReplaceable(flags.out);
  const workspace = new ReadOnceWorkspace((await Workspace.open(folder)).root);
  const { entries } = await scanWorkspace(workspace);
  const ids = selectByPaths(workspace.root, entries, paths);
  const environment = flags.env === undefined ? undefined : selectEnvironment(entries, flags.env);
  const dataFolder = dataFolderOf(homeFolder(), workspace.root);
  const { text, skipped } = await (flags.format === 'postman'
    ? exportPostman(workspace, ids, environment)
    : exportCurl(workspace, ids, async (id) => {
        const variables = await variablesOf(workspace, {
          environment,
          secrets: [],
          captured: [],
          within: { id, dataFolder },
        });
        return {
          // A secret is masked anyway, so it needs no value.
          variables: new Map(Array.from(variables, ([name, each]) => [name, each.secret ? { value: mask } : each])),
          locate: (path, use) => locateInWorkspace(workspace.root, dataFolder, path, use),
        };
      }));
  await writeAtomically(flags.out, text);
  if (flags.json) printJson({ file: flags.out, skipped });
  else for (const { what, why } of skipped) warn(`Left out ${what}: ${why}`);
  return exitCodes.success;
}
