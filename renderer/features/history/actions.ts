import type { HistoryEntry } from '#shared/contract/history';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { askChoice } from '../../ui/dialogs';
import { variablesAt } from '../../state/variables';
import { send } from '../../actions/send';
import { openDraft, saveAsRequest } from '../../actions/close-tabs';
import { flushDocuments } from '../../state/documents';
import { isSameAddress, shownAddress } from './address';

/** Opens the request as it was, beside the response that it got. Gives the tab's id. */
export async function openExchange(exchange: string): Promise<string> {
  const { request, id } = await call('history.request', { id: exchange });
  return openDraft({ ...request, position: undefined }, { exchange, beside: id });
}

/** Asks first if the environment or the service now points elsewhere, as a call to production cannot be taken back. */
export async function sendAgain({ id: exchange, url }: HistoryEntry): Promise<void> {
  await flushDocuments();
  const target = await call('history.request', { id: exchange });
  const endpoint = target.request.endpoint ?? (await call('request.effective', { target })).endpoint;
  const now = shownAddress(endpoint, await variablesAt(target.id));
  if (now !== undefined && !isSameAddress(now, url)) {
    const text = `It was sent to ${url}\nIt would now go to ${now}`;
    if (!(await askChoice('Send to a different address?', text, ['Send']))) return;
  }
  await send(await openExchange(exchange));
}

export async function saveExchange(exchange: string): Promise<void> {
  const id = await saveAsRequest((await call('history.request', { id: exchange })).request);
  if (id) openTab(id, { exchange });
}
