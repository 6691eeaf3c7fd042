import { createContext, Script, type Context } from 'node:vm';
import { isRecord } from '#shared/collections';

const longestTimeout = 2 ** 31 - 1;
let caller: { context: Context; script: Script } | undefined;

/**
 * Runs the work, and gives undefined if it had to be ended. QuickJS looks at the clock only between instructions, and one
 * built-in function can take hours. node:vm is used for its timeout alone: no script's code is given to it.
 */
export function endingAfter<Result>(milliseconds: number, work: () => Result): { result: Result } | undefined {
  caller ??= { context: createContext(), script: new Script('work()') };
  const { context, script } = caller;
  let finished: { result: Result } | undefined;
  context.work = (): void => {
    finished = { result: work() };
  };
  try {
    script.runInContext(context, { timeout: Math.min(Math.ceil(milliseconds), longestTimeout), displayErrors: false });
    return finished;
  } catch (error) {
    if (isRecord(error) && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    context.work = undefined;
  }
}
