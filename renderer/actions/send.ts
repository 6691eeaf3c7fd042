import { useEffect } from 'react';
import { create } from 'zustand';
import type { ExchangeSummary, VariableSource } from '#shared/contract/exchanges';
import type { Target } from '#shared/contract/method';
import { toErrorData, type ErrorData } from '#shared/errors';
import { call, startJob, type Job } from '../state/connection';
import { changeTab, openTab } from '../state/tabs';
import { notify } from '../ui/toasts';
import { confirmProductionSend } from './confirm-production';
import { confirmSecrets } from './confirm-secrets';
import { refreshVariables } from '../state/variables';
import { historyChanged } from './history';
import { documentAt, saveChangedSettings, idOfKey, loadDocument, useDocuments } from '../state/documents';
import { useStamp } from '../state/workspace';
import { targetOf } from '../state/targets';
import { withGroovyConsent } from './groovy-consent';

export interface Response {
  summary?: ExchangeSummary;
  /** Why nothing was sent. */
  refusal?: ErrorData;
  job?: Job;
  progress?: string;
}

/** Each open request's last response, by the key of its document. */
const useResponses = create<Record<string, Response | undefined>>(() => ({}));
const none: Response = {};

export const useResponse = (key: string | undefined): Response =>
  useResponses((responses) => responses[key ?? ''] ?? none);

const responseOf = (id: string | undefined): Response =>
  useResponses.getState()[documentAt(id ?? '')?.key ?? ''] ?? none;
export const isSending = (id: string | undefined): boolean => responseOf(id).job !== undefined;
export const cancelSend = (id: string): void => responseOf(id).job?.cancel();

function patch(key: string, changes: Response): void {
  useResponses.setState((responses) => ({ [key]: { ...responses[key], ...changes } }));
}

export async function send(id: string): Promise<void> {
  const key = documentAt(id)?.key;
  if (key === undefined || isSending(id)) return;
  const job = startJob((progress) => patch(key, { progress }));
  patch(key, { job, progress: undefined });
  try {
    await saveChangedSettings();
    if (!(await confirmProductionSend())) return;
    await confirmSecrets();
    const summary = await withGroovyConsent(undefined, (stopForGroovy) => {
      job.throwIfCancelled();
      return call('exchange.send', { target: targetOf(id), job: job.id, stopForGroovy });
    });
    patch(key, { summary, refusal: undefined });
    changeTab(idOfKey(key), { exchange: summary.id });
    historyChanged();
    await refreshVariables();
  } catch (error) {
    patch(key, { refusal: toErrorData(error) });
  } finally {
    job.end();
    patch(key, { job: undefined });
  }
}

/** Sends the request that captures a variable, and then the one that lacked it. If the first does not help, it is shown. */
export async function sendAfter(source: VariableSource, id: string): Promise<void> {
  const lacking = responseOf(id).refusal?.variable;
  await loadDocument(source.id);
  if (isSending(source.id)) {
    openTab(source.id);
    return;
  }
  if (!(await confirmProductionSend())) return;
  await send(source.id);
  const { summary, refusal } = responseOf(source.id);
  if (summary && !refusal && !summary.error && !summary.fault) {
    await send(id);
    if (responseOf(id).refusal?.variable !== lacking) return;
  }
  openTab(source.id, refusal ? {} : { exchange: summary?.id });
  notify(`${source.name} did not give {{${lacking}}} a value, so the other request was not sent.`);
}

/** Brings back a tab's last response, and decodes it anew whenever the mappings may have changed. */
export function useLastResponse(key: string, exchange: string | undefined, target: Target): void {
  const stamp = useStamp();
  useEffect(() => {
    if (exchange === undefined) return undefined;
    let isCurrent = true;
    const show = (summary: ExchangeSummary): void => {
      if (!isCurrent) return;
      const shown = useResponses.getState()[key]?.summary;
      // A run's response, opened here, also takes the place of a refusal to send.
      if (shown?.id !== summary.id) patch(key, { summary, refusal: undefined });
      else if (shown.decoding !== summary.decoding) patch(key, { summary });
    };
    // Opening fails for an exchange that has left the history, which is then no longer shown.
    call('exchange.open', { id: exchange, target }).then(show, () => undefined);
    return () => {
      isCurrent = false;
    };
  }, [key, exchange, target, stamp]);
}

useDocuments.subscribe(({ documents }) => {
  const open = new Set(Object.values(documents).map((document) => document?.key));
  const responses = Object.entries(useResponses.getState());
  if (responses.some(([key]) => !open.has(key)))
    useResponses.setState(Object.fromEntries(responses.filter(([key]) => open.has(key))), true);
});
