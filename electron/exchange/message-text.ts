import { headerValue, type HeaderList } from '#shared/http';
import { plural } from '#shared/text';
import { looksLikeDime } from '../soap/mime/dime-records';
import { unpack } from '../soap/mime/unpack';
import type { HttpExchange } from '../transport/options';
import { headOf } from '../transport/request';

function bodyText({ body, headers }: { body: Buffer; headers: HeaderList }): string {
  try {
    const { text, attachments } = unpack(body, headerValue(headers, 'Content-Type'));
    const kind = looksLikeDime(body) ? 'DIME record' : 'MIME part';
    return [
      text,
      ...attachments.map(({ contentId, bytes }) => `[${kind} <${contentId}>: ${plural(bytes.length, 'byte')}]`),
    ].join('\n\n');
  } catch {
    // A malformed body is no failure of the report, which says so in its place.
    return `[${plural(body.length, 'byte')} that cannot be read]`;
  }
}

/** Both messages of an exchange that has been masked, as text for a report. */
export function messagesOf({ request, response }: HttpExchange): { request: string; response: string } {
  // In a callback it is the service that asks, and Lather that answers.
  if (request.statusLine !== undefined && response)
    return {
      request: headOf({ ...request, headers: response.headers, statusLine: undefined }).toString() + bodyText(response),
      response: headOf(request).toString() + bodyText(request),
    };
  const head = response && [
    `${response.status} ${response.statusText}`,
    ...response.headers.map((header) => header.join(': ')),
  ];
  return {
    request: headOf(request).toString() + bodyText(request),
    response: head ? `${head.join('\n')}\n\n${bodyText(response)}` : '',
  };
}
