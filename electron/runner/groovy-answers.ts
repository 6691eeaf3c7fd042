// What a Groovy script can ask of the run that it is part of.
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { whyNotPassed, type StepResult } from '#shared/runs';
import { defaultMockPort } from '#shared/workspace/mock';
import { itemOf, textOf, type Answers } from '../groovy/answers';
import type { Item } from '../groovy/project';
import type { Stage } from '../groovy/stage';
import type { GroovyRun, Scene } from './groovy-run';
import type { Planned } from './plan';
import { prepareRun } from './prepare-run';
import type { MockControl } from './run-options';
import { flatten } from './scope';

/** A script may run what was not chosen for this run, or only in part. That is planned when it is first asked for. */
async function plannedFor(groovy: GroovyRun, { project }: Stage, id: string): Promise<Planned> {
  const { workspace, locate = (path) => Promise.resolve(path), limits } = groovy.options;
  let planned = groovy.planned.get(id);
  if (planned) return planned;
  const options = {
    ids: [id],
    locate: (path: string) => locate(path, 'sent'),
    limits: { ...defaultLimits, ...limits },
    namedLimits: limits,
  };
  const { collections } = await prepareRun(workspace, project.scan, options);
  planned = flatten(collections).find((each) => each.id === id);
  if (!planned) throw new LatherError('not-found', `${id} cannot be run.`, '');
  groovy.extraPlans.push(...collections);
  groovy.planned.set(id, planned);
  return planned;
}

/** The step that an import has put before this one, to work out its values. */
function preparationOf({ project }: Stage, step: Item): Item | undefined {
  const steps = step.parent ? project.children(step.parent) : [];
  const before = steps[steps.indexOf(step) - 1];
  return before?.type === 'script' && before.name === `Values for ${step.name}` ? before : undefined;
}

async function runStep(groovy: GroovyRun, scene: Scene, step: Item): Promise<StepResult[]> {
  if (!step.id) return [];
  const preparation = preparationOf(scene.stage, step);
  if (preparation) await runStep(groovy, scene, preparation);
  const planned = await plannedFor(groovy, scene.stage, step.id);
  groovy.latestOutcomes.delete(step.key);
  groovy.borrowed.set(step.id, scene);
  return scene.flow.run(planned).finally(() => groovy.borrowed.delete(planned.id));
}

function statusOf(results: readonly StepResult[]): 'OK' | 'FAILED' | 'CANCELED' {
  if (results.some(({ outcome }) => outcome === 'failed')) return 'FAILED';
  return results.length > 0 && results.every(({ outcome }) => outcome === 'skipped') ? 'CANCELED' : 'OK';
}

function goTo({ stage: { project }, flow }: Scene, target: Item): void {
  // A step that only holds properties has no file, so the run goes on with the step after it.
  const steps = target.parent ? project.children(target.parent) : [];
  const id = steps.slice(steps.indexOf(target)).find((each) => each.id)?.id;
  if (id) flow.jumpTo(id);
  else flow.skipRest(`A script jumped over it, to ${target.name}.`);
}

function mocksOf(groovy: GroovyRun, { flow }: Scene): Promise<MockControl> {
  const { session, options } = groovy;
  if (!options.mocksFor) throw new LatherError('usage', 'A script cannot start a mock here.', '');
  groovy.mocks ??= options.mocksFor({ session, setVariable: (name, value) => flow.set(name, value) });
  return groovy.mocks;
}

export function runAnswers(groovy: GroovyRun, scene: () => Scene): Answers {
  const { runs } = groovy;
  const mockId = (stage: Stage, key: unknown): string => itemOf(stage, key).id ?? '';
  return {
    state: (_stage, number) => runs.get(number).state(),
    results: (_stage, number) => runs.get(number).results.map((each) => groovy.describe(each)),
    innerRuns: (_stage, number) => runs.get(number).inner.map((each) => each.reference),
    stop: (_stage, number, how, given) => {
      const reason = given === null ? 'It gave no reason.' : textOf(given);
      const run = runs.get(number);
      if (how === 'fail') scene().failure ??= reason;
      if (run.stop?.how !== 'fail') run.stop = { how: how === 'fail' ? 'fail' : 'cancel', reason };
    },
    goTo: (stage, key) => goTo(scene(), preparationOf(stage, itemOf(stage, key)) ?? itemOf(stage, key)),
    runStep: async (stage, key) => {
      const step = itemOf(stage, key);
      const time = Date.now();
      const results = await runStep(groovy, scene(), step);
      const messages = results.flatMap((each) => (each.outcome === 'passed' ? [] : (whyNotPassed(each) ?? [])));
      const outcome = groovy.latestOutcomes.get(step.key) ?? {
        step,
        status: statusOf(results),
        messages,
        duration: Date.now() - time,
        time,
      };
      return groovy.describe(outcome);
    },
    runFolder: async (stage, key) => {
      const item = itemOf(stage, key);
      groovy.latestRuns.delete(item.key);
      const results = await scene().flow.run(await plannedFor(groovy, stage, item.id ?? ''));
      const run = groovy.latestRuns.get(item.key) ?? runs.start(item);
      const failed = results.find(({ outcome }) => outcome === 'failed');
      if (failed) run.noteFailure(whyNotPassed(failed) ?? '');
      run.endTime ??= Date.now();
      return run.reference;
    },
    assertionStatus: (stage, key) => {
      const status = groovy.latestOutcomes.get(itemOf(stage, key).key)?.status;
      return status ? { OK: 'VALID', FAILED: 'FAILED', CANCELED: 'UNKNOWN' }[status] : 'UNKNOWN';
    },
    startMock: async (stage, key) => (await mocksOf(groovy, scene())).start(mockId(stage, key)),
    stopMock: async (stage, key) => (await groovy.mocks)?.stop(mockId(stage, key)),
    isMockRunning: async (stage, key) => (await groovy.mocks)?.portOf(mockId(stage, key)) !== undefined,
    mockPort: async (stage, key) => {
      const id = mockId(stage, key);
      return (
        (await groovy.mocks)?.portOf(id) ??
        (await stage.session.workspace.read('mock', id)).content.port ??
        defaultMockPort
      );
    },
  };
}
