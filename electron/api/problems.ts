import type { Handlers } from '#shared/contract/method';
import type { problemMethods } from '#shared/contract/problems';
import { limitsOf } from '../exchange/levels';
import { findProblems } from '../runner/prepare-run';
import { nothingToRun } from '../runner/problems/review';
import { ReadOnceWorkspace } from '../runner/read-once';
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
    // A workspace with no requests yet is how every one begins.
    return problems.filter(({ rule }) => rule !== nothingToRun);
  },
};
