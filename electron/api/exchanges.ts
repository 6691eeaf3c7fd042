import type { exchangeMethods } from '#shared/contract/exchanges';
import type { Handlers } from '#shared/contract/method';
import { messageOf } from '#shared/errors';
import { formatBytes } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import { capturedText } from '../exchange/capture';
import { maskerFor, maskExchange } from '../exchange/mask-exchange';
import { readAnswer, sendCall } from '../exchange/pipeline';
import type { Masker } from '../exchange/secrets';
import { learnMappings } from '../soap/message/learn-mappings';
import { changeCaptured } from '../workspace/captured-values';
import { keepJar } from '../workspace/cookie-store';
import { newExchangeId, type Recorded } from '../workspace/history';
import { callOf } from '../workspace/resolve-target';
import { historyOf, inspect, Inspection, keepOpen, noMessage } from './inspection/inspection';
import { sessionHeader } from './inspection/session-header';
import type { WorkerContext } from './worker/context';

/** A secret that was typed into the request itself must not reach the history either. */
function maskRequest(request: RequestFile, masker: Masker): RequestFile {
  return {
    ...request,
    endpoint: request.endpoint && masker.text(request.endpoint),
    httpHeaders: request.httpHeaders?.map((header) => ({ ...header, value: masker.text(header.value) })),
    soapHeaders: request.soapHeaders?.map((header) => ({ ...header, xml: masker.xml(header.xml) })),
    envelope: masker.xml(request.envelope),
  };
}

export const exchangeHandlers: Handlers<typeof exchangeMethods, WorkerContext> = {
  'exchange.send': async ({ target }, context) => {
    const resolved = await context.resolve(target);
    const surroundings = await context.surroundings();
    const call = callOf(resolved, surroundings);
    const request = resolved.request ?? { name: '', envelope: call.envelope };
    const time = Date.now();
    const exchange = await sendCall(call, {
      signal: context.signal,
      onProgress: (bytes, direction) => context.progress(`${formatBytes(bytes)} ${direction}`),
    });

    const masker = maskerFor(call);
    const opened = exchange.opened && {
      ...exchange.opened,
      text: exchange.opened.text && masker.xml(exchange.opened.text),
    };
    const http = await maskExchange(exchange.http, masker);
    const answer =
      http.response === exchange.http.response && opened?.text === exchange.opened?.text
        ? { body: exchange.body, error: http.error ?? exchange.error }
        : readAnswer(http, call, opened);
    const failed = answer.error !== undefined || answer.body?.message?.fault !== undefined;
    const entry = {
      id: newExchangeId(),
      time,
      name: request.name,
      operation: call.operation?.name,
      url: http.request.url,
      status: http.response?.status,
      failed,
      duration: http.timing.total,
    };
    const recorded: Recorded = {
      entry,
      request: maskRequest(request, masker),
      requestId: target.id,
      masked: http !== exchange.http,
      opened,
      http,
    };
    const { summary } = keepOpen(new Inspection(recorded, answer, resolved));
    try {
      await changeCaptured(context.state.dataFolder, context.state.environment, exchange.captured, request.name);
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

  'exchange.open': async ({ id, target }, context) => (await inspect(id, context, target)).summary,

  'exchange.capture': async ({ id, captures }, context) => {
    const { answer, recorded } = await inspect(id, context);
    const values = new Map(
      captures.map((capture) => [
        capture.variable,
        capturedText(capture, answer.body?.message, recorded.http.response?.headers ?? []),
      ]),
    );
    await changeCaptured(context.state.dataFolder, context.state.environment, values, recorded.entry.name);
  },

  'exchange.sessionHeader': async ({ id, name }, context) => {
    const message = (await inspect(id, context)).answer.body?.message;
    if (!message) throw noMessage();
    return sessionHeader(message, name);
  },

  'exchange.learn': async ({ id }, context) => {
    const { answer, registry } = await inspect(id, context);
    if (!answer.body?.message) throw noMessage();
    return learnMappings(answer.body.message, registry);
  },
};
