import type { Input } from '#shared/contract/index';
import type { StepVerdict } from '#shared/runs';
import { maskVerdict } from '../checks/judge';
import { runChecks } from '../checks/run-checks';
import { secretsAmong } from '../secrets/variables';
import { maskerFor } from '../settings/call-masker';
import { callOf } from '../workspace/resolve-target';
import { stopForConsent } from './groovy-consent';
import { stageOfSend } from './groovy-send';
import { inspect } from './inspection/inspection';
import type { WorkerContext } from './worker/context';

/** Tries one Groovy check on a response that is already here. Neither its result nor the values that it sets are kept. */
export async function tryGroovyCheck(
  { id, target, script }: Input<'exchange.tryGroovy'>,
  context: WorkerContext,
): Promise<StepVerdict> {
  const check = { type: 'groovy', script } as const;
  await stopForConsent(check, undefined, context);
  const { recorded, answer } = await inspect(id, context, target);
  const resolved = await context.resolve(target);
  const call = callOf(resolved, await context.surroundings(target.id));
  const stage = await stageOfSend(target.id, resolved.request ?? recorded.request, call, context);
  const evidence = { call: { ...call, groovy: stage }, http: recorded.http, body: answer.body, signal: context.signal };
  const { results, doubts } = await runChecks([check], evidence).finally(() => stage.session.close());
  const masker = maskerFor(call, [
    ...secretsAmong([...stage.valuesSet()], call.variables),
    ...stage.session.recentSecrets(),
  ]);
  return maskVerdict({ outcome: results[0]?.outcome ?? 'failed', reason: doubts.get(0), checks: results }, masker);
}
