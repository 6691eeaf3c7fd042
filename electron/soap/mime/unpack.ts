import type { Finding } from '#shared/findings';
import { decodeXmlBytes } from '../xml/charset';
import { parseContentType } from './content-type';
import { bareContentId, guessBoundary, parseMultipart, type MimePart } from './multipart';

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
  const { finding, ...decoded } = decodeXmlBytes(root?.bytes ?? body, charset || undefined);
  const findings = finding ? [finding] : [];
  if (!complete) {
    findings.push({
      rule: 'truncated',
      severity: 'error',
      message: 'The MIME body has no closing boundary, so its last part may be cut short.',
      line: 1,
    });
  }
  return { ...decoded, attachments: parts.filter((part) => part !== root), findings };
}
