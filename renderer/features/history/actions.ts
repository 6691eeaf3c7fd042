import { call } from '../../app/connection';
import { openTab } from '../../app/tabs';
import { send } from '../request/send';
import { openDraft, saveAsRequest } from '../workspace/closing';

/** Opens the request as it was, beside the response that it got. Gives the tab's id. */
export async function openExchange(exchange: string): Promise<string> {
  const { request, id } = await call('history.request', { id: exchange });
  return openDraft({ ...request, position: undefined }, { exchange, beside: id });
}

export async function sendAgain(exchange: string): Promise<void> {
  await send(await openExchange(exchange));
}

export async function saveExchange(exchange: string): Promise<void> {
  const id = await saveAsRequest((await call('history.request', { id: exchange })).request);
  if (id) openTab(id, { exchange });
}
