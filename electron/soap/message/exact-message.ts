import { isRecord, remember, setOwn } from '#shared/collections';
import type { JsonObject, JsonValue } from '#shared/values';
import { layoutOf } from '../wsdl/find-operation';
import { isEnvelopeNamespace, parseName, sameName } from '../xml/names';
import type { DecodedMessage } from './decode-message';
import { childrenOf, shapeOf } from './exact-content';
import { exactJson, type ExactOptions } from './exact-json';
import { fullKey } from './keys';
import type { Value } from './value';

type Options = Pick<ExactOptions, 'limits' | 'attachment' | 'keepsText' | 'omitsSoapAttributes'>;

/** A value of the message in the exact form. */
export function exactValue(value: Value, { registry, encoded }: DecodedMessage, options: Options = {}): JsonValue {
  return exactJson(value, { ...options, registry, encoded });
}

/** A message's values and headers in the exact form, as `--args` and `--soap-header` take them. */
export function exactMessage(
  message: DecodedMessage,
  options: Options = {},
): { values: JsonObject; headers: JsonObject } {
  return { values: exactValues(message, options), headers: exactHeaders(message, options) };
}

export function exactValues(message: DecodedMessage, options: Options = {}): JsonObject {
  const { values, envelope } = message;
  if (message.fault || !envelope.body) return {};
  const json = exactValue(values, message, options);
  if (!isRecord(json)) return { $value: json };
  // The Body's own attributes, such as the id that a signature names, are no parameters.
  const isBody = values.element === envelope.body;
  return isBody ? Object.fromEntries(Object.entries(json).filter(([key]) => !/^@|^\$xmlns$/.test(key))) : json;
}

export function exactHeaders(message: DecodedMessage, options: Options = {}): JsonObject {
  const { operation, direction } = message;
  const declared = (operation && direction && layoutOf(operation, direction)?.headers) ?? [];
  const byKey = new Map<string, JsonValue[]>();
  for (const [, block] of childrenOf(message.headers)) {
    const { element } = block;
    const namesake = declared.find((header) => header.element.name.local === element.local);
    const key = namesake && sameName(namesake.element.name, element) ? element.local : fullKey(element);
    remember(byKey, key, () => []).push(withShortSoapKeys(exactValue(block, message, options), block));
  }
  const headers: JsonObject = {};
  for (const [key, blocks] of byKey) {
    const [only = null] = blocks;
    const isArray = Array.isArray(only);
    if (blocks.length > 1)
      setOwn(
        headers,
        key,
        blocks.map((block) => (Array.isArray(block) ? { $value: block } : block)),
      );
    else setOwn(headers, key, isArray && key.startsWith('{') ? { $value: only } : only);
  }
  return headers;
}

/** `@mustUnderstand` and its kin need no namespace, unless the block has an attribute of its own with that name. */
function withShortSoapKeys(json: JsonValue, block: Value): JsonValue {
  if (!isRecord(json)) return json;
  const own = shapeOf(block).attributes.map(({ name }) => name);
  const entries = Object.entries(json).map(([key, member]): [string, JsonValue] => {
    const { namespace, local } = parseName(key.slice(1));
    if (!key.startsWith('@') || !/^(?:mustUnderstand|relay|actor|role)$/.test(local)) return [key, member];
    const ownName = own.find((name) => name.local === local);
    if (!namespace) return [ownName ? key : `@{}${local}`, member];
    return [isEnvelopeNamespace(namespace) && !ownName ? `@${local}` : key, member];
  });
  return Object.fromEntries(entries);
}
