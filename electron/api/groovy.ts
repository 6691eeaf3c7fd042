import type { groovyMethods, GroovyStatus } from '#shared/contract/groovy';
import type { Handlers } from '#shared/contract/method';
import { toErrorData } from '#shared/errors';
import { changeGroovySettings, groovyOptionsOf, groovySettingsOf } from '../groovy/consent';
import { GroovyEngine } from '../groovy/engine';
import { compileError } from '../groovy/failures';
import { findRuntime } from '../groovy/find-runtime';
import type { WorkerContext } from './worker/context';
import { groovyVersionOf, javaVersionOf } from './groovy-versions';

async function statusOf({ state }: WorkerContext): Promise<GroovyStatus> {
  const settings = await groovySettingsOf(state.home, state.root);
  try {
    const runtime = findRuntime(settings);
    const versions = { groovyVersion: groovyVersionOf(runtime), javaVersion: await javaVersionOf(runtime) };
    return { ...settings, found: { home: runtime.home, java: runtime.java, ...versions } };
  } catch (error) {
    return { ...settings, problem: toErrorData(error) };
  }
}

export const groovyHandlers: Handlers<typeof groovyMethods, WorkerContext> = {
  'groovy.status': (_input, context) => statusOf(context),
  'groovy.configure': async (changes, context) => {
    await changeGroovySettings(context.state.home, context.state.root, changes);
    return statusOf(context);
  },
  'groovy.compile': ({ script }, { state, signal }) => {
    const engine = new GroovyEngine(() => groovyOptionsOf(state.home, state.root));
    return compileError(engine, script, signal).finally(() => engine.close());
  },
};
