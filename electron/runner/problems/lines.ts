import { remember } from '#shared/collections';
import type { Problem } from '#shared/problems';
import type { Workspace } from '../../workspace/workspace';

/** Adds to problems the line of their key. A file is parsed for that only once it has a problem. */
export class LineFinder {
  private readonly files = new Map<string, ReturnType<Workspace['linesOf']>>();

  constructor(private readonly workspace: Workspace) {}

  async locate(problem: Problem): Promise<Problem> {
    const { file, line, key = [] } = problem;
    if (file === undefined || line !== undefined) return problem;
    // A file that cannot be read is a problem of its own, and has no line to give.
    const lineOf = await remember(this.files, file, () => this.workspace.linesOf(file).catch(() => undefined));
    return { ...problem, line: lineOf?.(key) ?? 1 };
  }

  async locateAll(problems: readonly Problem[]): Promise<Problem[]> {
    const located: Problem[] = [];
    for (const problem of problems) located.push(await this.locate(problem));
    return located;
  }
}
