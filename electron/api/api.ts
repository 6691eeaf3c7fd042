import { getOwn } from '#shared/collections';
import { methodsByThread } from '#shared/contract/index';
import type { Handlers, Method, Result } from '#shared/contract/method';
import { LatherError, toErrorData } from '#shared/errors';
import { formatPath } from '#shared/values';
import { appHandlers } from './app';
import { helpHandlers } from './help';
import { importHandlers } from './imports';
import { invoke } from './invoke';
import type { Host } from './host';
import { Session } from './session';
import { storedValueHandlers } from './stored-values';
import { variableHandlers } from './variables';
import { workspaceHandlers } from './workspace';

export interface Api {
  /** Never rejects: a failure is part of the result. */
  call(name: unknown, input: unknown): Promise<Result>;
  close(): Promise<void>;
}

const mainHandlers: Handlers<typeof methodsByThread.main, Session> = {
  ...appHandlers,
  ...workspaceHandlers,
  ...variableHandlers,
  ...importHandlers,
  ...helpHandlers,
  ...storedValueHandlers,
};

/** The contract's implementation, the same for every host. Nothing reaches a handler unchecked. */
export function createApi(host: Host): Api {
  const session = new Session(host);
  const route = async (name: string, input: unknown): Promise<Result> => {
    for (const thread of ['main', 'editing', 'exchanges', 'bridge', 'runs', 'mocks', 'problems', 'find'] as const) {
      const parsed = getOwn<Method>(methodsByThread[thread], name)?.input.safeParse(input);
      if (!parsed) continue;
      if (!parsed.success) {
        const [issue] = parsed.error.issues;
        const path = formatPath(issue?.path.filter((step) => typeof step !== 'symbol') ?? []);
        throw new LatherError(
          'usage',
          `${name} was given a wrong ${path || 'argument'}: ${issue?.message}.`,
          'Correct the value.',
        );
      }
      return thread === 'main'
        ? invoke(mainHandlers, name, parsed.data, session)
        : session.callWorker(thread, name, parsed.data);
    }
    throw new LatherError('usage', `There is no method named ${name}.`, 'Reload the window.');
  };
  return {
    call: (name, input) => route(String(name), input).catch((error: unknown) => ({ error: toErrorData(error) })),
    close: () => session.close(),
  };
}
