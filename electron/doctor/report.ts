import type { Diagnosis } from '#shared/contract/doctor';
import type { Finding } from '#shared/findings';
import { formatDuration, listOf, shorten } from '#shared/text';
import { Masker } from '../secrets/masker';
import type { HttpExchange } from '../transport/options';
import { messagesOf } from '../exchange/message-text';

const longestMessage = 200_000;

/** Escapes Markdown, so that text from a server cannot become links, images or HTML. */
const escapeMarkdown = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&|~#!@$]|:(?=\/\/)|(?<=www)\./g, '\\$&');

/** The fence is longer than any run of backticks inside it. */
function block(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${shorten(text, longestMessage).replace(/\r\n?/g, '\n').trimEnd()}\n${fence}`;
}

function describe({ rule, severity, message, line, part, breaks, reproducedOn, repair }: Finding): string {
  const basis = reproducedOn ? `reproduced on ${reproducedOn}` : 'documented';
  return [
    `- **${rule}** (${severity}; ${part ?? 'response'}, line ${line}): ${escapeMarkdown(message)}`,
    breaks && `  - Breaks ${escapeMarkdown(listOf(breaks, 'and'))} (${basis}).`,
    repair && `  - \`--repair ${rule}\`: ${escapeMarkdown(repair)}.`,
  ]
    .filter(Boolean)
    .join('\n');
}

const masker = new Masker([]).forSharing();

/** History entries from earlier versions of Lather may still have cookies and keys in their headers. */
function withMaskedHeaders<Part extends Pick<HttpExchange['request'], 'headers'>>(part: Part): Part {
  return { ...part, headers: masker.headers(part.headers) };
}

/** An exchange that has been masked, and its findings, as Markdown. */
export function markdownReport(
  title: string,
  http: HttpExchange,
  { stack, evidence, findings, mapTypes }: Diagnosis,
): string {
  const { response, timing, error } = http;
  const request = { ...withMaskedHeaders(http.request), url: masker.address(http.request.url) };
  const texts = messagesOf({ ...http, request, response: response && withMaskedHeaders(response) });
  const outcome = response
    ? `${response.status} ${response.statusText} in ${formatDuration(timing.total)}`
    : 'no answer';

  const sections = [
    `# ${escapeMarkdown(title)}`,
    escapeMarkdown(`${request.method} ${request.url}: ${outcome}. ${error?.message ?? ''}`.trim()),
    stack && `The server looks like ${escapeMarkdown(stack)}. ${escapeMarkdown(evidence.join(' '))}`,
    '## Findings',
    findings.map(describe).join('\n') || 'None.',
    mapTypes && `## Mappings for an Apache SOAP client\n\n${block(mapTypes, 'java')}`,
    `## Request\n\n${block(masker.quote(texts.request), 'http')}`,
    response && `## Response\n\n${block(masker.quote(texts.response), 'http')}`,
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
