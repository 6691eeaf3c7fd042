import { createHash } from 'node:crypto';
import { isRecord } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { JsonValue } from '#shared/values';
import type { CheckOf } from '#shared/workspace/checks';
import { decodeMessage, type DecodedMessage } from '../soap/message/decode-message';
import { toJson } from '../soap/message/to-json';
import type { Value } from '../soap/message/value';
import type { MimePart } from '../soap/mime/multipart';
import { partOf } from '../soap/mime/named-part';
import { resolveName } from '../soap/xml/element';
import { clark, namespaces } from '../soap/xml/names';

export type Snapshot = Pick<CheckOf<'snapshot'>, 'values' | 'fault'>;

function snapshotWith(
  { values, fault }: DecodedMessage,
  partFor: (value: Value) => MimePart | undefined,
  limits: Limits,
): Snapshot {
  const refine = (value: Value, json: JsonValue): JsonValue => {
    if (value.kind === 'reference' && isRecord(json) && '$ref' in json)
      return { $ref: value.target.value ? 'a loop' : 'nothing' };
    const part = partFor(value);
    if (part) return { $sha256: createHash('sha256').update(part.bytes).digest('hex') };
    const name =
      value.kind === 'simple' && value.textType?.builtIn === 'QName' && resolveName(value.element.scope, value.text);
    return name ? clark(name) : json;
  };
  if (!fault) return { values: toJson(values, { limits, refine }) };
  const { code, subcodes, reason, detail } = fault;
  return { fault: { code, subcodes, reason, detail: detail ? toJson(detail, { limits, refine }) : null } };
}

/** A message's values without what a server may choose anew each time: prefixes, ids and the names of parts. */
export function snapshotOf(message: DecodedMessage, attachments: readonly MimePart[], limits: Limits): Snapshot {
  return snapshotWith(message, (value) => partOf(value, attachments), limits);
}

/** Whether a snapshot has WCF's marks of references as if they were attributes of its values. */
export const hasWcfAttributes = ({ values, fault }: Snapshot): boolean =>
  /"@(?:\w+:)?(?:Id|Ref|Size)":/.test(JSON.stringify([values, fault]));

/**
 * The snapshot that an older Lather took of this message, which users still have. It has WCF's references as
 * attributes, a swaRef as its text, and no type for the Body's element. Undefined if the message has none of these.
 */
export function olderSnapshotOf(
  message: DecodedMessage,
  attachments: readonly MimePart[],
  limits: Limits,
  stored: Snapshot,
): Snapshot | undefined {
  const { envelope, registry, operation, direction, values } = message;
  const keepsWcfAttributes = hasWcfAttributes(stored) && envelope.source.text.includes(namespaces.serialization);
  if (!keepsWcfAttributes && values.typedBy !== 'xsi:type' && attachments.length === 0) return undefined;
  const older = decodeMessage(envelope, {
    registry,
    operations: operation && [operation],
    direction,
    olderReading: { keepsWcfAttributes },
  });
  return snapshotWith(older, (value) => (value.kind === 'attachment' ? partOf(value, attachments) : undefined), limits);
}
