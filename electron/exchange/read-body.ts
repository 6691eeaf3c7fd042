import { createHash } from 'node:crypto';
import type { Finding } from '#shared/findings';
import type { Limits } from '#shared/limits';
import type { SecurityReport } from '#shared/security';
import type { JsonValue } from '#shared/values';
import { decodeMessage, type DecodedMessage, type DecodeOptions } from '../soap/message/decode-message';
import { envelopeIn } from '../soap/message/envelope';
import { toJson } from '../soap/message/to-json';
import type { MimePart } from '../soap/mime/multipart';
import { idsOf } from '../soap/mime/named-part';
import { unpack } from '../soap/mime/unpack';
import type { Opened } from '../soap/security/open-message';
import { describeContent } from '../soap/xml/describe-content';
import { readMessageXml, type XmlDocument } from '../soap/xml/read-message';
import type { ExactOptions } from '../soap/message/exact-json';
import { exactMessage, exactValue } from '../soap/message/exact-message';

/** A message's body, taken apart and decoded as far as it can be. */
export interface Body {
  document: XmlDocument;
  charset: string;
  attachments: MimePart[];
  /** Absent when the body holds no envelope; `description` then says what it holds. */
  message?: DecodedMessage;
  description?: string;
  security?: SecurityReport;
  findings: Finding[];
}

export function readBody(
  bytes: Buffer,
  contentType: string | undefined,
  options: DecodeOptions & { limits: Limits; opened?: Opened },
): Body {
  const { text, charset, attachments, findings, damage } = unpack(bytes, contentType);
  const { text: decrypted = text, report: security } = options.opened ?? {};
  const document = readMessageXml(decrypted, { nestingLevels: options.limits.nestingLevels });
  const envelope = envelopeIn(document);
  if (!envelope)
    return {
      document,
      charset,
      attachments,
      findings: [],
      description: damage ?? describeContent(text, document.root).description,
    };
  const message = decodeMessage(envelope, { ...options, partIds: idsOf(attachments) });
  return {
    document,
    charset,
    attachments,
    message,
    security,
    findings: [...findings, ...(security?.findings ?? []), ...document.source.findings].sort((a, b) => a.line - b.line),
  };
}

/** A message as the command line prints it. */
export interface MessageJson {
  operation: string | null;
  values: JsonValue;
  headers: JsonValue;
  fault: {
    code: string;
    subcodes: string[];
    reason: string;
    actor: string | null;
    detail: JsonValue;
    detailText: string;
  } | null;
  attachments: { contentId: string; contentType: string; size: number; sha256: string }[];
  findings: Finding[];
  /** Only for a message that has a Security header. */
  security?: Omit<SecurityReport, 'findings'>;
}

export function faultJson(message: DecodedMessage | undefined, limits: Limits): MessageJson['fault'] {
  if (!message?.fault) return null;
  const { code, subcodes, reason, actor, detail, detailText } = message.fault;
  return { code, subcodes, reason, actor, detail: detail ? toJson(detail, { limits }) : null, detailText };
}

/** In the exact form an attachment brings its bytes. */
export function exactOptions(
  { attachments }: Pick<Body, 'attachments'>,
  limits: Limits,
): Pick<ExactOptions, 'limits' | 'attachment'> {
  const attachment = (id: string): JsonValue | undefined => {
    const part = attachments.find(({ contentId }) => contentId === id);
    return part && { $attachment: id, $contentType: part.contentType, $base64: part.bytes.toString('base64') };
  };
  return { limits, attachment };
}

function valuesJson(
  body: Body | undefined,
  limits: Limits,
  exact: boolean,
): Pick<MessageJson, 'values' | 'headers' | 'fault'> {
  const { message } = body ?? {};
  if (!body || !message) return { values: {}, headers: {}, fault: null };
  const fault = faultJson(message, limits);
  if (!exact)
    return { values: toJson(message.values, { limits }), headers: toJson(message.headers, { limits }), fault };
  const options = exactOptions(body, limits);
  const detail = message.fault?.detail ? exactValue(message.fault.detail, message, options) : null;
  return { ...exactMessage(message, options), fault: fault && { ...fault, detail } };
}

export function messageJson(body: Body | undefined, limits: Limits, exact = false): MessageJson {
  const { message, attachments = [], findings = [] } = body ?? {};
  return {
    operation: message?.operationName ?? null,
    ...valuesJson(body, limits, exact),
    attachments: attachments.map(({ contentId, contentType, bytes }) => ({
      contentId,
      contentType,
      size: bytes.length,
      sha256: createHash('sha256').update(bytes).digest('hex'),
    })),
    findings,
    security: body?.security && {
      signatures: body.security.signatures,
      decrypted: body.security.decrypted,
      timestamp: body.security.timestamp,
    },
  };
}
