import type { exchangeMethods } from '#shared/contract/exchanges';
import type { Handlers, Target } from '#shared/contract/method';
import { messageOf } from '#shared/errors';
import type { StepVerdict } from '#shared/runs';
import { formatBytes } from '#shared/text';
import { captureAll, evaluateCapture } from '../exchange/capture';
import { maskVerdict } from '../exchange/checks/judge';
import { proposeCheck } from '../exchange/checks/propose';
import { snapshotOf } from '../exchange/checks/snapshot';
import { maskerFor } from '../exchange/mask-exchange';
import { readAnswer, sendCall } from '../exchange/pipeline';
import { mask, Masker, secretsAmong, secretsIn } from '../exchange/secrets';
import { learnMappings } from '../soap/message/learn-mappings';
import { changeCaptured } from '../workspace/captured-values';
import { keepJar } from '../workspace/cookie-store';
import { newExchangeId } from '../workspace/history';
import { callOf } from '../workspace/resolve-target';
import { historyOf, inspect, Inspection, keepOpen, noMessage } from './inspection/inspection';
import { sessionHeader } from './inspection/session-header';
import { judgeSend, rulesStamp } from './judge-send';
import { recordExchange } from './record-exchange';
import type { WorkerContext } from './worker/context';

/** A response that is already here, judged by the target's checks as they are now. */
async function verdictOn(id: string, target: Target, context: WorkerContext): Promise<StepVerdict> {
  const { recorded, answer } = await inspect(id, context, target);
  const { checks, captures, oneWay, allowFault, mappings } = target.request ?? recorded.request;
  const request = { ...recorded.request, checks, captures, oneWay, allowFault, mappings };
  const resolved = await context.resolve({ id: target.id, request });
  // The kept response is masked, and the variables may have moved on, so the verdict of the time stands.
  if (recorded.verdict?.rules === rulesStamp(resolved)) return recorded.verdict;
  const current = callOf(resolved, await context.surroundings(target.id));
  const variables = new Map(
    Array.from(current.variables ?? [], ([name, each]) => [name, each.secret && each.value ? { value: mask } : each]),
  );
  const call = { ...current, variables };
  const { http } = recorded;
  const { missed } = await captureAll(call, answer.body?.message, http.response?.headers ?? []);
  const judged = await judgeSend(target.id, resolved, call, { ...answer, http, missed }, context.signal);
  return maskVerdict(judged, new Masker(secretsIn(current.variables)));
}

export const exchangeHandlers: Handlers<typeof exchangeMethods, WorkerContext> = {
  'exchange.send': async ({ target }, context) => {
    const resolved = await context.resolve(target);
    const surroundings = await context.surroundings(target.id);
    const call = callOf(resolved, surroundings);
    const request = resolved.request ?? { name: '', envelope: call.envelope };
    const time = Date.now();
    const exchange = await sendCall(call, {
      signal: context.signal,
      onProgress: (bytes, direction) => context.progress(`${formatBytes(bytes)} ${direction}`),
    });

    const { http: sent, body, opened, captured, missed } = exchange;
    const judged = await judgeSend(target.id, resolved, call, exchange, context.signal);
    const { set } = judged;
    const masker = maskerFor(call, secretsAmong([...captured, ...set], call.variables));
    const verdict = { ...maskVerdict(judged, masker), rules: rulesStamp(resolved) };
    const about = { id: newExchangeId(), time, request, requestId: target.id, verdict };
    const cleared = missed.map(({ capture }) => [capture.variable, null] as const);
    const recorded = await recordExchange(exchange, call, masker, about);
    const { http } = recorded;
    await call.registry.loadSandbox();
    const answer =
      http.response === sent.response && recorded.opened?.text === opened?.text
        ? { body, error: http.error ?? exchange.error }
        : readAnswer(http, call, recorded.opened);
    const summary = await keepOpen(new Inspection(recorded, answer, resolved)).examined();
    try {
      await changeCaptured(
        context.state.dataFolder,
        context.state.environment,
        new Map<string, string | null>([...cleared, ...captured, ...set]),
        request.name,
      );
      await keepJar(context.state.dataFolder, context.state.environment, surroundings.cookies);
      await historyOf(context).add(recorded);
      return summary;
    } catch (error) {
      // The call has been made, so its answer matters more than keeping it.
      const message = `The exchange and its captured values could not be kept. ${messageOf(error)}`;
      return {
        ...summary,
        findings: [{ rule: 'not-kept', severity: 'warning', message, line: 1 }, ...summary.findings],
      };
    }
  },

  'exchange.open': async ({ id, target }, context) => (await inspect(id, context, target)).examined(),

  'exchange.capture': async ({ id, captures }, context) => {
    const { answer, recorded } = await inspect(id, context);
    const headers = recorded.http.response?.headers ?? [];
    const values = new Map<string, string | undefined>();
    const masked: string[] = [];
    const { variables } = await context.surroundings(recorded.requestId);
    for (const capture of captures) {
      const value = await evaluateCapture(capture, answer.body?.message, headers, variables);
      // The kept response has lost its secrets, so only the next call can give such a value.
      if (recorded.masked && value?.includes(mask)) masked.push(capture.variable);
      else values.set(capture.variable, value);
    }
    await changeCaptured(context.state.dataFolder, context.state.environment, values, recorded.entry.name);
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
