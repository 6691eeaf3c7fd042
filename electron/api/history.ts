import type { historyMethods, ValueDifference } from '#shared/contract/history';
import type { Handlers } from '#shared/contract/method';
import { headerValue } from '#shared/http';
import { kindOf } from '#shared/workspace/ids';
import { readBody, type Body } from '../exchange/read-body';
import { unmaskFile } from '../secrets/files';
import { compareValues } from '../soap/message/compare-values';
import { soapPrefixes } from '../soap/message/envelope';
import { comparableXml } from '../soap/xml/comparable';
import { bridgeExchangePrefix, runExchangePrefix } from '../workspace/history';
import { mayExist } from '../workspace/outside-files';
import { closeInspections, historyOf, inspect } from './inspection/inspection';
import type { WorkerContext } from './worker/context';

const mostDifferences = 1000;
const longestXml = 1024 * 1024;

async function bodyOf(id: string, part: 'request' | 'response', context: WorkerContext): Promise<Body | undefined> {
  const { answer, recorded, limits } = await inspect(id, context);
  if (part === 'response') return answer.body;
  const { registry, operation } = await context.resolve({ id: recorded.requestId, request: recorded.request });
  const { body, headers } = recorded.http.request;
  return readBody(body, headerValue(headers, 'Content-Type'), {
    registry,
    operations: operation && [operation],
    direction: 'request',
    limits,
  });
}

function xmlOf(body: Body | undefined): string {
  const { root, wellFormed, source } = body?.document ?? {};
  if (root && wellFormed && body?.message)
    return comparableXml(root, soapPrefixes(body.message.envelope.version)).slice(0, longestXml);
  return (source?.text ?? '').slice(0, longestXml);
}

function* differencesOf(left: Body | undefined, right: Body | undefined): Generator<ValueDifference> {
  const a = left?.message;
  const b = right?.message;
  for (const part of ['code', 'reason'] as const) {
    if (a?.fault?.[part] !== b?.fault?.[part])
      yield { path: `fault.${part}`, left: a?.fault?.[part], right: b?.fault?.[part] };
  }
  yield* compareValues(a?.values, b?.values);
  yield* compareValues(a?.fault?.detail, b?.fault?.detail, ['fault', 'detail']);
  yield* compareValues(a?.headers, b?.headers, ['headers']);
}

export const historyHandlers: Handlers<typeof historyMethods, WorkerContext> = {
  'history.list': ({ search }, context) => historyOf(context).list(search),
  'history.clear': async (_input, context) => {
    for (const kind of ['', runExchangePrefix, bridgeExchangePrefix]) await historyOf(context, kind).clear();
    closeInspections();
  },

  'history.request': async ({ id }, context) => {
    const { request, requestId, hidden = [] } = (await inspect(id, context)).recorded;
    const isStored = hidden.length > 0 && requestId !== undefined && kindOf(requestId) === 'request';
    const stored = isStored && mayExist(context.workspace.pathOf(requestId));
    const original = stored ? (await context.workspace.read('request', requestId)).content : undefined;
    return { request: unmaskFile(request, hidden, original), id: requestId };
  },

  'history.compare': async ({ left, right, part }, context) => {
    const leftBody = await bodyOf(left, part, context);
    const rightBody = await bodyOf(right, part, context);
    const differences: ValueDifference[] = [];
    for (const difference of differencesOf(leftBody, rightBody)) {
      differences.push(difference);
      if (differences.length > mostDifferences) break;
    }
    const leftXml = xmlOf(leftBody);
    const rightXml = xmlOf(rightBody);
    const cut = differences.length > mostDifferences || Math.max(leftXml.length, rightXml.length) === longestXml;
    return { leftXml, rightXml, differences: differences.slice(0, mostDifferences), cut };
  },
};
