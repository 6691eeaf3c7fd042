import type { Handlers } from '#shared/contract/method';
import type { problemMethods } from '#shared/contract/problems';
import { usesOf } from '#shared/templates';
import { limitsOf } from '../settings/levels';
import { findProblems } from '../runner/prepare-run';
import { nothingToRun } from '../runner/problems/review';
import { ReadOnceWorkspace } from '../runner/read-once';
import { readIfPresent } from '../workspace/data-folder';
import { scanWorkspace } from '../workspace/scan';
import type { WorkerContext } from './worker/context';

export const problemHandlers: Handlers<typeof problemMethods, WorkerContext> = {
  'problems.list': async (_input, context) => {
    const workspace = new ReadOnceWorkspace(context.state.root);
    const problems = await findProblems(workspace, await scanWorkspace(workspace), {
      ids: [],
      environment: context.state.environment,
      limits: limitsOf((await context.resolve({})).levels),
      locate: (path) => context.locate(path, 'sent'),
    });
    // Every new workspace has no requests, so that is not shown as a problem.
    return problems.filter(({ rule }) => rule !== nothingToRun);
  },

  'problems.usersOf': async ({ name }, { workspace }) => {
    const users: Record<string, number> = {};
    for (const { id, error } of (await scanWorkspace(workspace)).entries) {
      // The raw text is searched, so that a file which does not parse still counts.
      const bytes = error?.code === 'unapproved-file' ? undefined : await readIfPresent(workspace.pathOf(id));
      const count = usesOf(name, bytes?.toString() ?? '');
      if (count > 0) users[id] = count;
    }
    return users;
  },
};
