import { STATUS_CODES } from 'node:http';
import type { ErrorData } from '#shared/errors';
import type { SoapVersion } from '#shared/values';
import { writeEnvelope } from '../soap/message/envelope';
import { faultNode } from '../soap/message/fault';
import type { HttpResponse } from '../transport/options';

function statusFor(code: ErrorData['code']): number {
  if (code === 'limit') return 413;
  if (code === 'timeout') return 504;
  return 502;
}

/** The reply when there is no answer from the target. It is a SOAP fault, because clients show those to their users. */
export function ownFault({ code, message, hint }: ErrorData, version: SoapVersion): HttpResponse {
  const status = statusFor(code);
  const reason = `The Lather bridge could not complete the call. ${message} ${hint}`.trim();
  const body = Buffer.from(
    writeEnvelope(version, [], [faultNode(version, status === 413 ? 'sender' : 'receiver', reason)]),
  );
  const mediaType = version === '1.1' ? 'text/xml' : 'application/soap+xml';
  return {
    status,
    statusText: STATUS_CODES[status] ?? '',
    headers: [
      ['Content-Type', `${mediaType}; charset=utf-8`],
      ['Content-Length', String(body.length)],
    ],
    body,
  };
}
