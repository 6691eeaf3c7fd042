import { headerValue } from '#shared/http';
import { parseContentType, quoted } from '../soap/mime/content-type';
import type { RepairEdits } from './rule';
import type { ExaminedMessage } from './examined-message';

export interface Actions {
  /** The SOAPAction header, as it is written. */
  header?: string;
  /** The action in the place where the message's version of SOAP expects it, without quotes. */
  sent?: string;
  /** The action that the contract declares. */
  expected?: string;
}

export const unquoted = (value: string): string => value.trim().replace(/^"(.*)"$/s, '$1');

/** Undefined for anything but a request whose HTTP head is known. */
export function actionsOf({ direction, http, message: { envelope, operation } }: ExaminedMessage): Actions | undefined {
  if (direction !== 'request' || !http) return undefined;
  const header = headerValue(http.headers, 'SOAPAction');
  const { parameters } = parseContentType(headerValue(http.headers, 'Content-Type'));
  // MTOM keeps the envelope's own type, action included, in start-info.
  const parameter = parameters.get('action') ?? parseContentType(parameters.get('start-info')).parameters.get('action');
  const fromHeader = header === undefined ? undefined : unquoted(header);
  const sent = envelope.version === '1.2' ? parameter : fromHeader;
  return { header, sent, expected: operation?.action };
}

/** Puts an action where the message's version of SOAP has it. */
export function withAction({ http, message: { envelope } }: ExaminedMessage, action: string): RepairEdits {
  if (envelope.version === '1.1') return { headers: [['SOAPAction', quoted(action)]] };
  const type = headerValue(http?.headers ?? [], 'Content-Type') ?? 'application/soap+xml';
  const rest = type.replace(/;\s*([\w-]+)\s*=\s*(?:"(?:[^"\\]|\\.)*"|[^;]*)/g, (whole, name: string) =>
    /^action$/i.test(name) ? '' : whole,
  );
  return {
    headers: [
      ['Content-Type', `${rest}; action=${quoted(action)}`],
      ['SOAPAction', undefined],
    ],
  };
}
