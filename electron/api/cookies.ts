import type { cookieMethods } from '#shared/contract/cookies';
import type { Handlers } from '#shared/contract/method';
import { Masker } from '../secrets/masker';
import { secretsOfProcess } from '../secrets/variables';
import { keepJar, readJar } from '../workspace/cookie-store';
import type { WorkerContext } from './worker/context';

export const cookieHandlers: Handlers<typeof cookieMethods, WorkerContext> = {
  'cookies.list': async (_input, { state }) => {
    const masker = new Masker([...state.secrets.map(({ value }) => value), ...secretsOfProcess()]);
    const jar = await readJar(state.dataFolder, state.environment, state.sealingKey);
    return jar.list().map((cookie) => ({ ...cookie, value: masker.text(cookie.value) }));
  },
  'cookies.clear': (_input, { state }) => keepJar(state.dataFolder, state.environment, undefined),
};
