import type { Call } from '../exchange/call';
import type { Exchange } from '../exchange/pipeline';
import { maskExchange } from '../secrets/exchanges';
import { maskFile } from '../secrets/files';
import type { Masker } from '../secrets/masker';
import type { Recorded } from '../workspace/history';

interface About extends Pick<Recorded, 'request' | 'requestId' | 'checks' | 'verdict'> {
  id: string;
  time: number;
}

/** An exchange as it may be kept. */
export async function recordExchange(
  exchange: Exchange,
  { operation, kind }: Pick<Call, 'operation' | 'kind'>,
  masker: Masker,
  { id, time, request, requestId, checks, verdict }: About,
): Promise<Recorded> {
  const opened = exchange.opened && {
    ...exchange.opened,
    text: exchange.opened.text && masker.xml(exchange.opened.text),
  };
  const http = await maskExchange(exchange.http, masker);
  const entry = {
    id,
    time,
    name: request.name,
    operation: operation?.name,
    url: http.request.url,
    status: http.response?.status,
    failed:
      exchange.error !== undefined ||
      (kind === 'http' && (http.response?.status ?? 0) >= 400) ||
      exchange.body?.message?.fault !== undefined,
    duration: http.timing.total,
  };
  // A credential that was typed into the request itself must not reach the history either.
  const { masked, hidden } = maskFile(request, masker);
  return {
    entry,
    request: masked,
    hidden,
    requestId,
    masked: http !== exchange.http,
    opened,
    checks,
    verdict,
    http,
  };
}
