import type { RequestFile } from '#shared/workspace/files';
import type { Call } from '../exchange/call';
import { maskExchange } from '../exchange/mask-exchange';
import type { Exchange } from '../exchange/pipeline';
import type { Masker } from '../exchange/secrets';
import type { Recorded } from '../workspace/history';

/** A secret that was typed into the request itself must not reach the history either. */
function maskRequest(request: RequestFile, masker: Masker): RequestFile {
  const hide = (_key: string, value: unknown): unknown => (typeof value === 'string' ? masker.text(value) : value);
  return {
    ...request,
    endpoint: request.endpoint && masker.text(request.endpoint),
    httpHeaders: request.httpHeaders?.map((header) => ({ ...header, value: masker.text(header.value) })),
    soapHeaders: request.soapHeaders?.map((header) => ({ ...header, xml: masker.xml(header.xml) })),
    checks: request.checks?.map((check) => ({
      ...JSON.parse(JSON.stringify(check), hide),
      type: check.type,
      ...('is' in check && { is: check.is }),
    })),
    envelope: masker.xml(request.envelope),
  };
}

interface About extends Pick<Recorded, 'request' | 'requestId' | 'checks' | 'verdict'> {
  id: string;
  time: number;
}

/** An exchange as it may be kept. */
export async function recordExchange(
  exchange: Exchange,
  { operation }: Pick<Call, 'operation'>,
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
    failed: exchange.error !== undefined || exchange.body?.message?.fault !== undefined,
    duration: http.timing.total,
  };
  return {
    entry,
    request: maskRequest(request, masker),
    requestId,
    masked: http !== exchange.http,
    opened,
    checks,
    verdict,
    http,
  };
}
