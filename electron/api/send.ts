import type { ExchangeSummary } from '#shared/contract/exchanges';
import type { Target } from '#shared/contract/method';
import { fromErrorData, toErrorData } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { usesGroovy } from '#shared/groovy';
import { formatBytes } from '#shared/text';
import type { Call } from '../exchange/call';
import { checksOf } from '../settings/levels';
import { maskerFor } from '../settings/call-masker';
import { maskVerdict, type Judged } from '../checks/judge';
import { loadSandboxAndReadAnswer, sendCall, type Answer, type Exchange } from '../exchange/pipeline';
import { secretsAmong } from '../secrets/variables';
import { newExchangeId, type Recorded } from '../workspace/history';
import { callOf } from '../workspace/resolve-target';
import { historyOf, Inspection, keepOpen } from './inspection/inspection';
import { judgeSend, rulesStamp } from './judge-send';
import { ResultKeeper } from './result-keeper';
import { recordExchange } from './record-exchange';
import type { WorkerContext } from './worker/context';
import { stopForConsent } from './groovy-consent';

const unjudged = (error: unknown): Judged => ({
  outcome: 'failed',
  error: toErrorData(error),
  checks: [],
  log: [],
  set: new Map(),
});

/** The window is shown the masked response, which has to be decoded anew if anything was masked in it. */
async function shownAnswer({ http, opened }: Recorded, exchange: Exchange, call: Call): Promise<Answer> {
  const isSame = http.response === exchange.http.response && opened?.text === exchange.opened?.text;
  return isSame
    ? { body: exchange.body, error: http.error ?? exchange.error }
    : loadSandboxAndReadAnswer(http, call, opened);
}

/** Sends one request from the window. A failure to judge or to store it does not lose its answer. */
export async function send(target: Target, context: WorkerContext, stopForGroovy = false): Promise<ExchangeSummary> {
  const resolved = await context.resolve(target);
  const surroundings = await context.surroundings(target.id);
  const written = callOf(resolved, surroundings);
  const request = resolved.request ?? { name: '', envelope: written.envelope };
  const needsGroovy = usesGroovy([resolved.levels.map(({ scope }) => scope), ...(written.variables?.values() ?? [])]);
  // The request's own inline scripts stop it anyway, but its checks run only after it has been sent.
  if (needsGroovy && stopForGroovy)
    await stopForConsent(
      checksOf(written.levels).map(({ value }) => value),
      written.variables,
      context,
    );
  const stage = needsGroovy
    ? await (await import('./groovy-send')).stageOfSend(target.id, request, written, context)
    : undefined;
  const time = Date.now();
  let call = written;
  let exchange: Exchange;
  let judged: Judged;
  try {
    if (stage) call = await stage.prepare(written);
    exchange = await sendCall(call, {
      signal: context.signal,
      onProgress: (bytes, direction) => context.progress(`${formatBytes(bytes)} ${direction}`),
    });
    judged = await judgeSend(target.id, resolved, call, exchange, context.signal).catch(unjudged);
  } catch (error) {
    // An inline script's error may quote a secret.
    throw stage ? fromErrorData(maskerFor(written, stage.session.recentSecrets()).error(toErrorData(error))) : error;
  } finally {
    stage?.session.close();
  }

  const given = [...exchange.captured, ...judged.set, ...(stage?.valuesSet() ?? [])];
  const masker = maskerFor(
    call,
    [...secretsAmong(given, call.variables), ...(stage?.session.recentSecrets() ?? [])],
    exchange.http,
  );
  const verdict = { ...maskVerdict(judged, masker), rules: rulesStamp(resolved) };
  const about = { id: newExchangeId(), time, request, requestId: target.id, verdict };
  const recorded = await recordExchange(exchange, call, masker, about);

  const keeper = new ResultKeeper(call.variables);
  const cleared = exchange.missed.map(({ capture }) => capture.variable);
  keeper.add({ name: request.name, call, masker, set: given, cleared, cookies: surroundings.cookies.received });
  await keeper.keepExchange(recorded, historyOf(context));
  await keeper.keepValues(context.state);

  const answer = await shownAnswer(recorded, exchange, call);
  const shown = { ...answer, error: answer.error && masker.error(answer.error) };
  const summary = await keepOpen(new Inspection(recorded, shown, resolved)).examined();
  const notKept = keeper.failures.map((message): Finding => ({
    rule: 'not-kept',
    severity: 'warning',
    message,
    line: 1,
  }));
  return { ...summary, findings: [...notKept, ...summary.findings] };
}
