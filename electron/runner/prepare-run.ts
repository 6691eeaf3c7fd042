import { isErrorCode, LatherError } from '#shared/errors';
import { problemFrom, warning, withoutRepeats, type Problem } from '#shared/problems';
import { collectionsRoot, directoryOf, foldersAbove, kindOf, mocksRoot } from '#shared/workspace/ids';
import type { Scan } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import { planRun, type PlannedFolder, type PlanOptions } from './plan';
import { LineFinder } from './problems/lines';
import { nothingToRun, Review, type ReviewOptions } from './problems/review';

export type PrepareOptions = Omit<PlanOptions, 'onProblem'> & Omit<ReviewOptions, 'thorough'>;

export interface PreparedRun {
  collections: PlannedFolder[];
  warnings: Problem[];
}

/** Whether a path lies in what was chosen, or beside it, where it could be a set-up or a folder's own file. */
function concernsChoice(path: string, ids: readonly string[]): boolean {
  if (ids.length === 0 || !path.startsWith(`${collectionsRoot}/`)) return true;
  return ids.some((id) => {
    const isInside = kindOf(id) === 'folder' && path.startsWith(`${directoryOf(id)}/`);
    return isInside || foldersAbove(id).some((folder) => directoryOf(folder) === directoryOf(path));
  });
}

function listingProblems({ leftOut, unreadable, entries }: Scan, ids: readonly string[], thorough: boolean): Problem[] {
  // A folder in a collection that cannot be listed is an entry with an error, which the plan reports.
  const unlisted = [...unreadable].filter(([directory]) =>
    thorough ? !directory.startsWith(`${collectionsRoot}/`) : directory === collectionsRoot,
  );
  const empty = ids.filter(
    (id) =>
      kindOf(id) === 'folder' &&
      !foldersAbove(id).some((above) => ids.includes(above)) &&
      !entries.some((each) => each.kind === 'request' && foldersAbove(each.id).includes(id)),
  );
  return [
    ...unlisted.map(([, { code, message, hint, file }]): Problem => ({
      rule: code,
      severity: 'error',
      message,
      hint,
      file,
    })),
    ...leftOut.filter(({ file = '' }) => concernsChoice(file, ids) && (thorough || !file.startsWith(`${mocksRoot}/`))),
    ...empty.map((id) =>
      warning('empty-folder', `${directoryOf(id)} was asked for, and has nothing to run.`, undefined, { file: id }),
    ),
  ];
}

/** Every error and warning of a run that can be found with nothing sent, errors first. */
export async function findProblems(workspace: Workspace, scan: Scan, options: PrepareOptions): Promise<Problem[]> {
  const problems = listingProblems(scan, options.ids, true);
  const onProblem = (problem: Problem): void => {
    problems.push(problem);
  };
  const collections = await planRun(workspace, scan.entries, { ...options, onProblem }).catch((error: unknown) => {
    const problem = problemFrom(error);
    onProblem(problem.rule === 'not-found' ? { ...problem, rule: nothingToRun } : problem);
    return [];
  });
  const review = new Review(workspace, scan.entries, { ...options, thorough: true });
  problems.push(...(await review.of(collections)));
  const located = await new LineFinder(workspace).locateAll(withoutRepeats(problems));
  return located.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
}

/** Plans a run and finds its warnings. It throws, before anything is sent, if a file that it needs cannot be used. */
export async function prepareRun(workspace: Workspace, scan: Scan, options: PrepareOptions): Promise<PreparedRun> {
  const lines = new LineFinder(workspace);
  const problems = listingProblems(scan, options.ids, false);
  const refuseErrors = async (): Promise<void> => {
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) throw asError(error.key ? await lines.locate(error) : error);
  };
  await refuseErrors();
  const onProblem = (problem: Problem): void => {
    problems.push(problem);
  };
  const collections = await planRun(workspace, scan.entries, { ...options, onProblem }).catch((error: unknown) => {
    throw withLeftOut(error, problems);
  });
  await refuseErrors();
  const review = new Review(workspace, scan.entries, options);
  problems.push(...(await review.of(collections)));
  await refuseErrors();
  return { collections, warnings: await lines.locateAll(withoutRepeats(problems)) };
}

/** Files that were left out are the likely cause of there being nothing to run. */
function withLeftOut(error: unknown, problems: readonly Problem[]): unknown {
  const leftOut = problems.find(({ rule }) => rule === 'left-out');
  if (!leftOut || !(error instanceof LatherError)) return error;
  return new LatherError(error.code, error.message, `${leftOut.message} ${leftOut.hint ?? ''}`.trim());
}

function asError({ rule, message, hint = '', file, line }: Problem): LatherError {
  return new LatherError(isErrorCode(rule) ? rule : 'invalid-file', message, hint, { file, line });
}
