import { LatherError } from '#shared/errors';
import { isProject } from './is-project';
import type { TestrunnerFlags } from './run-project';
import { replaceOlderReports, runWorkspace, type RunFlags } from './run-workspace';

export async function run(operands: string[], flags: RunFlags & TestrunnerFlags): Promise<number> {
  try {
    return await runSource(operands, flags);
  } catch (error) {
    await replaceOlderReports(flags, error);
    throw error;
  }
}

async function runSource([source = '', ...paths]: string[], flags: RunFlags & TestrunnerFlags): Promise<number> {
  if (isProject(source)) {
    const { runProject, replaceReportsOf } = await import('./run-project');
    return runProject(source, paths, flags).catch(async (error: unknown) => {
      if (flags.j) await replaceReportsOf(source, flags, error);
      throw error;
    });
  }
  const letter =
    Object.keys(flags).find((name) => name.length === 1) ?? (flags.root === undefined ? undefined : '-root');
  if (letter === undefined) return runWorkspace(source, paths, flags);
  throw new LatherError(
    'usage',
    `-${letter} is for running a SoapUI project, and ${source} is not one.`,
    'For a workspace, see lather run --help.',
  );
}
