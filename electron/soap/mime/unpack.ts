import type { Finding } from '#shared/findings';
import { contentIdFromUrl } from '../message/instance';
import { decodeXmlBytes } from '../xml/charset';
import { Source } from '../xml/source';
import { parseContentType } from './content-type';
import { bareContentId, guessBoundary, parseMultipart, type MimePart } from './multipart';
import { isDime, readDime, toPart } from './read-dime';
import { partReferencesIn } from '../xml/scan';

export interface Unpacked {
  /** The envelope, or whatever stands in its place. */
  text: string;
  charset: string;
  attachments: MimePart[];
  findings: Finding[];
  /** Completes "This is …" for a DIME message that is damaged. */
  damage?: string;
}

interface Parts {
  /** The part that holds the envelope. It is absent if the body is not made of parts. */
  root?: MimePart;
  parts: MimePart[];
  problem?: Finding;
  damage?: string;
}

/** Takes a body apart, whether it is a plain envelope, SOAP with Attachments, MTOM or DIME. */
export function unpack(body: Buffer, contentType?: string): Unpacked {
  const isRecords = isDime(body, contentType);
  const { root, parts, problem, damage } = isRecords ? dimeParts(body) : mimeParts(body, contentType);
  const charset = parseContentType(root?.contentType ?? contentType).parameters.get('charset');
  const decoded = decodeXmlBytes(root?.bytes ?? (isRecords ? Buffer.alloc(0) : body), charset || undefined);
  const findings = [decoded.finding ?? [], problem ?? [], missingParts(decoded.text, parts)].flat();
  const attachments = parts.filter((part) => part !== root);
  return { text: decoded.text, charset: decoded.charset, attachments, findings, damage };
}

function dimeParts(body: Buffer): Parts {
  const { payloads, damage } = readDime(body);
  const parts = payloads.map(toPart);
  if (!damage) return { root: parts[0], parts };
  const { isCutShort, how } = damage;
  const state = isCutShort ? 'cut short' : 'malformed';
  const rule = isCutShort ? 'truncated' : 'malformed-dime';
  const problem = { rule, severity: 'error', message: `The DIME message is ${state}: ${how}.`, line: 1 } as const;
  return { root: parts[0], parts, problem, damage: `DIME that is ${state} (${how})` };
}

function mimeParts(body: Buffer, contentType: string | undefined): Parts {
  const { mediaType, parameters } = parseContentType(contentType);
  const labelled = mediaType.startsWith('multipart/') ? parameters.get('boundary') : undefined;
  const boundary = labelled && body.includes(`--${labelled}`) ? labelled : guessBoundary(body);
  const { parts = [], complete = true } = boundary ? parseMultipart(body, boundary) : {};
  const start = bareContentId(parameters.get('start') ?? '');
  const root =
    parts.find((part) => start && part.contentId === start) ??
    parts.find((part) => /xop\+xml|soap\+xml|text\/xml/.test(part.contentType)) ??
    parts[0];
  const message = 'The MIME body has no closing boundary, so its last part may be cut short.';
  return { root, parts, problem: complete ? undefined : { rule: 'truncated', severity: 'error', message, line: 1 } };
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
