import type { Finding } from '#shared/findings';
import { contentIdFromUrl } from '../message/instance';
import { decodeXmlBytes } from '../xml/charset';
import { Source } from '../xml/source';
import { parseContentType } from './content-type';
import { bareContentId, guessBoundary, parseMultipart, type MimePart } from './multipart';
import { partReferencesIn } from '../xml/scan';

export interface Unpacked {
  /** The envelope, or whatever stands in its place. */
  text: string;
  charset: string;
  attachments: MimePart[];
  findings: Finding[];
}

/** Takes a body apart, whether it is a plain envelope, SOAP with Attachments or MTOM. */
export function unpack(body: Buffer, contentType?: string): Unpacked {
  const { mediaType, parameters } = parseContentType(contentType);
  const labelled = mediaType.startsWith('multipart/') ? parameters.get('boundary') : undefined;
  const boundary = labelled && body.includes(`--${labelled}`) ? labelled : guessBoundary(body);
  const { parts = [], complete = true } = boundary ? parseMultipart(body, boundary) : {};
  const start = bareContentId(parameters.get('start') ?? '');
  const root =
    parts.find((part) => start && part.contentId === start) ??
    parts.find((part) => /xop\+xml|soap\+xml|text\/xml/.test(part.contentType)) ??
    parts[0];

  const charset = (root ? parseContentType(root.contentType).parameters : parameters).get('charset');
  const decoded = decodeXmlBytes(root?.bytes ?? body, charset || undefined);
  const findings = decoded.finding ? [decoded.finding] : [];
  if (!complete) {
    findings.push({
      rule: 'truncated',
      severity: 'error',
      message: 'The MIME body has no closing boundary, so its last part may be cut short.',
      line: 1,
    });
  }
  findings.push(...missingParts(decoded.text, parts));
  const attachments = parts.filter((part) => part !== root);
  return { text: decoded.text, charset: decoded.charset, attachments, findings };
}

function missingParts(text: string, parts: readonly MimePart[]): Finding[] {
  if (!text.includes('cid:')) return [];
  const present = new Set(parts.map((part) => part.contentId));
  const source = new Source(text);
  for (const { text: url, start } of partReferencesIn(text)) {
    const id = contentIdFromUrl(url);
    if (id && !present.has(id) && !present.has(url.slice('cid:'.length)))
      source.report(
        start,
        'missing-attachment',
        'warning',
        `The message refers to the attachment ${id}, but has no such part.`,
      );
  }
  return source.findings;
}
