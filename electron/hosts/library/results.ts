import { isRecord, setOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { JsonObject, JsonValue } from '#shared/values';
import { partNamedInText } from '../../soap/message/attachment-fields';
import { toJson } from '../../soap/message/to-json';
import type { Value } from '../../soap/message/value';
import type { MimePart } from '../../soap/mime/multipart';
import type { SimpleType } from '../../soap/xsd/model';
import type { Attachment, Binary, NamedAttachment } from './api';
import type { ExactOptions } from '../../soap/message/exact-json';

/** The bytes behind each `{ $attachment }` in a result, which itself stays plain JSON. */
export const attachedBytes = new WeakMap<object, Uint8Array>();

export function bytesOf(value: Binary): Uint8Array {
  const named = typeof value === 'string' ? partNamedInText(value) : undefined;
  if (named !== undefined)
    throw new LatherError(
      'usage',
      `This value only names the attachment ${named}.`,
      'Find it by that id in responseOf(result).attachments.',
    );
  const bytes = typeof value === 'string' ? Buffer.from(value, 'base64') : attachedBytes.get(value);
  if (bytes) return bytes;
  throw new LatherError(
    'not-found',
    'No attachment came with this value.',
    "Pass the result's own value and not a copy. responseOf(result).attachments lists what came.",
  );
}

/** The value's JSON form, except that infinities and NaN are numbers, as the generated types promise. */
export function resultOf(root: Value, parts: readonly MimePart[], limits: Limits): JsonValue {
  const refine = (value: Value, json: JsonValue): JsonValue => {
    if (value.kind === 'simple') return withNonFiniteNumbers(json, value.textType);
    const part = value.kind === 'attachment' && parts.find(({ contentId }) => contentId === value.contentId);
    if (part && isRecord(json)) attachedBytes.set(json, part.bytes);
    return json;
  };
  return toJson(root, { limits, refine });
}

// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the place where the value is used gives the type
export function exact<Expected = never>(value: JsonValue | undefined): Expected {
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the encoder checks the value against the contract
  return value as Expected;
}

/** In the exact form too, an attachment's bytes travel with its value. */
export function exactOptionsOf(
  parts: readonly MimePart[],
  limits: Limits,
): Pick<ExactOptions, 'limits' | 'attachment'> {
  const attachment = (id: string): JsonValue | undefined => {
    const part = parts.find(({ contentId }) => contentId === id);
    if (!part) return undefined;
    const json = { $attachment: id };
    attachedBytes.set(json, part.bytes);
    return json;
  };
  return { limits, attachment };
}

function withNonFiniteNumbers(json: JsonValue, type: SimpleType | undefined): JsonValue {
  if (Array.isArray(json)) return json.map((item) => withNonFiniteNumbers(item, type?.itemType));
  const floating = (type?.builtIn === 'float' || type?.builtIn === 'double') && !type.facets.enumeration;
  return floating && typeof json === 'string' ? Number(json.replace('INF', 'Infinity')) : json;
}

export function objectOf(json: JsonValue | undefined): JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json) ? json : {};
}

/** Adds the parts that the WSDL binds to MIME, whose ids start with their names (WS-I Attachments Profile, 3.8). */
export function addBoundParts(
  result: Record<string, JsonValue | Attachment>,
  names: readonly string[],
  parts: readonly NamedAttachment[],
): void {
  for (const name of names) {
    const only = names.length === 1 && parts.length === 1 ? parts[0] : undefined;
    const part = parts.find(({ contentId }) => contentId.startsWith(`${name}=`)) ?? only;
    if (part) setOwn(result, name, part);
  }
}
