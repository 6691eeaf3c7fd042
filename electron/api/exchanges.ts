import type { exchangeMethods } from '#shared/contract/exchanges';
import type { Handlers } from '#shared/contract/method';
import { messageOf } from '#shared/errors';
import { formatBytes } from '#shared/text';
import { evaluateCapture } from '../exchange/capture';
import { proposeCheck } from '../exchange/checks/propose';
import { maskResult, runChecks } from '../exchange/checks/run-checks';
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
import { recordExchange } from './record-exchange';
import type { WorkerContext } from './worker/context';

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

    const { http: sent, body, opened, captured } = exchange;
    const { results, set } = await runChecks(request.checks ?? [], { call, http: sent, body });
    const masker = maskerFor(call, secretsAmong([...captured, ...set], call.variables));
    const checks = request.checks && results.map((result) => maskResult(result, masker));
    const about = { id: newExchangeId(), time, request, requestId: target.id, checks };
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
        new Map([...captured, ...set]),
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
    for (const capture of captures) {
      const value = await evaluateCapture(capture, answer.body?.message, headers);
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

  'exchange.check': async ({ id, target }, context) => {
    const { recorded, answer } = await inspect(id, context, target);
    const { checks = [] } = target.request ?? recorded.request;
    // The kept response is masked, and the variables may have moved on, so the verdicts of the time stand.
    if (recorded.checks && JSON.stringify(checks) === JSON.stringify(recorded.request.checks)) return recorded.checks;
    const request = { ...recorded.request, mappings: target.request?.mappings };
    const call = callOf(await context.resolve({ id: target.id, request }), await context.surroundings(target.id));
    const masker = new Masker(secretsIn(call.variables));
    const variables = new Map(
      Array.from(call.variables ?? [], ([name, each]) => [name, each.secret && each.value ? { value: mask } : each]),
    );
    const { results } = await runChecks(checks, {
      call: { ...call, variables },
      http: recorded.http,
      body: answer.body,
    });
    return results.map((result) => maskResult(result, masker));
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
