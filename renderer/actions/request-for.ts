import { kindOf } from '#shared/workspace/ids';
import { call } from '../state/connection';
import { saveAsRequest } from './close-tabs';
import type { InspectedExchange } from '../state/inspected';

/**
 * The request that a check or a capture goes into. An exchange of the bridge has only a service or the workspace,
 * so it is saved as one first. Undefined if the user thinks better of that.
 */
export async function requestFor({ request, summary }: InspectedExchange): Promise<string | undefined> {
  if (kindOf(request) !== 'service' && kindOf(request) !== 'workspace') return request;
  return saveAsRequest((await call('history.request', { id: summary.id })).request);
}
