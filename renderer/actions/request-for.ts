import { kindOf } from '#shared/workspace/ids';
import { call } from '../state/connection';
import { saveAsRequest } from './close-tabs';
import type { InspectedExchange } from '../state/inspected';

/**
 * The request that a check or a capture goes into. An exchange from the bridge belongs to no request, so it is saved
 * as one first. The result is undefined if the user cancels that.
 */
export async function requestFor({ request, summary }: InspectedExchange): Promise<string | undefined> {
  if (kindOf(request) !== 'service' && kindOf(request) !== 'workspace') return request;
  return saveAsRequest((await call('history.request', { id: summary.id })).request);
}
