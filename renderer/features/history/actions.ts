import type { HistoryEntry } from '#shared/contract/history';
import { call } from '../../state/connection';
import { openTab } from '../../state/tabs';
import { askChoice } from '../../ui/dialogs';
import { variablesAt } from '../../state/variables';
import { send } from '../../actions/send';
import { openDraft, saveAsRequest } from '../../actions/close-tabs';
import { saveChangedSettings } from '../../state/documents';
import { isSameAddress, maskedLike, shownAddress } from './address';

/** Opens the request as it was sent, beside its response. Returns the tab's id. */
export async function openExchange(exchange: string): Promise<string> {
  const { request, id } = await call('history.request', { id: exchange });
  return openDraft({ ...request, position: undefined }, { exchange, beside: id });
}

/**
 * Sends a request again. It asks first if the environment or the service now points to another address, because a call
 * to production cannot be taken back.
 */
export async function sendAgain({ id: exchange, url }: HistoryEntry): Promise<void> {
  await saveChangedSettings();
  const target = await call('history.request', { id: exchange });
  const endpoint = target.request.endpoint ?? (await call('request.effective', { target })).endpoint;
  const address = shownAddress(endpoint, await variablesAt(target.id));
  const currentUrl = address && maskedLike(address, url);
  if (currentUrl !== undefined && !isSameAddress(currentUrl, url)) {
    const text = `It was sent to ${url}\nIt would now go to ${currentUrl}`;
    const confirmed = await askChoice('Send to a different address?', text, ['Send']);
    if (!confirmed) return;
  }
  await send(await openExchange(exchange));
}

export async function saveExchange(exchange: string): Promise<void> {
  const { request } = await call('history.request', { id: exchange });
  const id = await saveAsRequest(request);
  if (id) openTab(id, { exchange });
}
