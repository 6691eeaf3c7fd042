import type { cookieMethods } from '#shared/contract/cookies';
import type { Handlers } from '#shared/contract/method';
import { keepJar, readJar } from '../workspace/cookie-store';
import type { WorkerContext } from './worker/context';

export const cookieHandlers: Handlers<typeof cookieMethods, WorkerContext> = {
  'cookies.list': async (_input, { state }) => (await readJar(state.dataFolder, state.environment)).list(),
  'cookies.clear': (_input, { state }) => keepJar(state.dataFolder, state.environment, undefined),
};
