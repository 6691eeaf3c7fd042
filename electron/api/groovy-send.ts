import { lazy } from '#shared/collections';
import { stepKindOf } from '#shared/workspace/step';
import type { RequestFile } from '#shared/workspace/files';
import type { Call } from '../exchange/call';
import { runLoadScripts } from '../groovy/load-scripts';
import { referenceTo } from '../groovy/project';
import { GroovySession } from '../groovy/session';
import { Stage, type Setting } from '../groovy/stage';
import { limitsOf } from '../settings/levels';
import type { WorkerContext } from './worker/context';

/** For the Groovy checks and inline scripts of a request that is sent by itself. The caller closes its session. */
export async function stageOfSend(
  id: string | undefined,
  file: RequestFile,
  call: Call,
  context: WorkerContext,
): Promise<Stage> {
  const session = new GroovySession(context.workspace, { dataHome: context.state.home });
  const project = await session.project();
  const step = project.step(id ?? '', file.name, stepKindOf(file));
  const variables = new Map(call.variables);
  const setting: Setting = {
    session,
    project,
    step,
    file,
    place: { run: { number: 1, item: referenceTo(step.parent ?? step) } },
    limits: limitsOf(call.levels),
    signal: context.signal,
    variables: () => variables,
    setVariable: (name, value) => void variables.set(name, { value, secret: variables.get(name)?.secret }),
    beforeScripts: lazy(() => runLoadScripts(setting)),
  };
  return new Stage(setting);
}
