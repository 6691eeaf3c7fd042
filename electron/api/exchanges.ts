import type { exchangeMethods } from '#shared/contract/exchanges';
import type { Handlers, Target } from '#shared/contract/method';
import type { StepVerdict } from '#shared/runs';
import { captureAll, evaluateCapture } from '../exchange/capture';
import { maskVerdict } from '../checks/judge';
import { proposeCheck } from '../checks/propose';
import { snapshotOf } from '../checks/snapshot-values';
import { mask, Masker } from '../secrets/masker';
import { sealingOf } from '../secrets/sealing';
import { secretsIn } from '../secrets/variables';
import { learnMappings } from '../soap/message/learn-mappings';
import { changeCaptured } from '../workspace/captured-values';
import { callOf } from '../workspace/resolve-target';
import { inspect, noMessage } from './inspection/inspection';
import { leftOutHeaders } from './inspection/left-out-headers';
import { sessionHeader } from './inspection/session-header';
import { findVariableSource } from './inspection/variable-source';
import { judgeSend, rulesStamp } from './judge-send';
import { send } from './send';
import type { WorkerContext } from './worker/context';
import { carriedVariables } from '../exchange/carried';

/** A response that is already here, judged by the target's checks as they are now. */
async function verdictOn(id: string, target: Target, context: WorkerContext): Promise<StepVerdict> {
  const { recorded, answer } = await inspect(id, context, target);
  const { checks, captures, oneWay, allowFault, mappings } = target.request ?? recorded.request;
  const request = { ...recorded.request, checks, captures, oneWay, allowFault, mappings };
  const resolved = await context.resolve({ id: target.id, request });
  // The kept response is masked and the variables may have changed, so the first verdict is reused while the rules are the same.
  if (recorded.verdict?.rules === rulesStamp(resolved)) return recorded.verdict;
  const current = callOf(resolved, await context.surroundings(target.id));
  const variables = new Map(
    Array.from(current.variables ?? [], ([name, each]) => [name, each.secret && each.value ? { value: mask } : each]),
  );
  const call = { ...current, variables };
  const { http } = recorded;
  const { missed } = await captureAll(call, answer.body, http.response?.headers ?? []);
  const judged = await judgeSend(target.id, resolved, call, { ...answer, http, missed }, context.signal);
  return maskVerdict(judged, new Masker(secretsIn(current.variables)));
}

export const exchangeHandlers: Handlers<typeof exchangeMethods, WorkerContext> = {
  'exchange.send': async ({ target, stopForGroovy }, context) => {
    const leftOut = await leftOutHeaders(target, context);
    const summary = await send(target, context, stopForGroovy);
    return { ...summary, findings: [...summary.findings, ...leftOut] };
  },

  'exchange.tryGroovy': async (input, context) => (await import('./groovy-check')).tryGroovyCheck(input, context),

  'exchange.variableSource': async ({ target, variable }, context) =>
    findVariableSource(context.workspace, variable, target.id, await context.resolve(target)),

  'exchange.open': async ({ id, target }, context) => (await inspect(id, context, target)).examined(),

  'exchange.capture': async ({ id, captures }, context) => {
    const { answer, recorded } = await inspect(id, context);
    const headers = recorded.http.response?.headers ?? [];
    const values = new Map<string, string | undefined>();
    const masked: string[] = [];
    const { variables } = await context.surroundings(recorded.requestId);
    for (const capture of captures) {
      const found = await evaluateCapture(capture, answer.body, headers, variables);
      const value = found?.text;
      // The kept response has lost its secrets, so only the next call can give such a value.
      if (recorded.masked && value?.includes(mask)) masked.push(capture.variable);
      else values.set(capture.variable, value);
      for (const [name, carried] of carriedVariables(capture.variable, found, answer.body?.message, variables))
        values.set(name, carried);
    }
    const { dataFolder, environment, sealingKey } = context.state;
    await changeCaptured(dataFolder, environment, values, recorded.entry.name, sealingOf(sealingKey, variables));
    return { masked, absent: [...values].flatMap(([name, value]) => (value === undefined ? name : [])) };
  },

  'exchange.sessionHeader': async ({ id, name }, context) => {
    const message = (await inspect(id, context)).answer.body?.message;
    if (!message) throw noMessage();
    return sessionHeader(message, name);
  },

  'exchange.verdict': ({ id, target }, context) => verdictOn(id, target, context),

  'exchange.check': async ({ id, target }, context) => {
    const { checks } = await verdictOn(id, target, context);
    return checks.filter(({ from, implied }) => from === undefined && !implied);
  },

  'exchange.proposeCheck': async ({ id, path }, context) => {
    const {
      answer: { body },
      tree,
      limits,
    } = await inspect(id, context);
    if (!body?.message) throw noMessage();
    return path
      ? proposeCheck(tree.at(path), path)
      : { type: 'snapshot', ...snapshotOf(body.message, body.attachments, limits) };
  },

  'exchange.learn': async ({ id }, context) => {
    const { answer, registry } = await inspect(id, context);
    if (!answer.body?.message) throw noMessage();
    return learnMappings(answer.body.message, registry);
  },
};
