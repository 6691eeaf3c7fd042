import { setOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { defaultLimits, megabyte, raiseLimitHint, type Limits } from '#shared/limits';
import type { JsonObject, JsonValue } from '#shared/values';
import { placeOf, type XmlElement } from '../xml/element';
import { releaseChildren } from '../xml/element-table';
import { innerXml } from '../xml/fragment';
import { clark } from '../xml/names';
import { checkValue, listItems } from '../xsd/check-value';
import { lexicalSpace } from '../xsd/lexical';
import type { SimpleType } from '../xsd/model';
import { stringKeyed, type ReferenceValue, type Value } from './value';

const numberTypes = new Set([
  'int',
  'short',
  'byte',
  'unsignedInt',
  'unsignedShort',
  'unsignedByte',
  'float',
  'double',
]);

export const isJsonNumber = (builtIn: string): boolean => numberTypes.has(builtIn);

export function simpleToJson(text: string, type: SimpleType | undefined): JsonValue {
  if (!type || type.builtIn === 'string') return text;
  const { itemType, memberTypes, builtIn } = type;
  if (itemType)
    return listItems(text).map((item) =>
      simpleToJson(item, lexicalSpace(itemType.builtIn).accepts(item) ? itemType : undefined),
    );
  if (memberTypes)
    return simpleToJson(
      text,
      memberTypes.find((member) => checkValue(member, text) === undefined),
    );
  if (type.facets.enumeration) return text;
  if (builtIn === 'boolean') return /true|1/.test(text);
  if (numberTypes.has(builtIn)) return Number.isFinite(Number(text)) ? Number(text) : text.trim();
  return lexicalSpace(builtIn).order === 'decimal' ? text.trim() : text;
}

export interface JsonOptions {
  limits?: Limits;
  /** Replaces the JSON of a value, for callers that need more than the contract's form. */
  refine?: (value: Value, json: JsonValue) => JsonValue;
}

/** A value in a cycle is expanded again for each reference to it, so the work is limited as well as the size. */
const maxExpansions = 2_000_000;

const noFields = new Map<string, Value>();

/**
 * For a caller that wants only JSON: gives a function that swaps a struct for its JSON form. Applied to each item of a
 * long list as it is decoded, it saves holding a million values that are each read once.
 */
export function condenser(): (item: Value) => Value {
  const convert = converter({});
  return (item) => {
    if (item.kind !== 'struct') return item;
    const json = convert(item, 0);
    releaseChildren(item.element);
    const { element, typedBy, declared } = item;
    return { kind: 'struct', element, typedBy, declared, fields: noFields, json };
  };
}

/** A value in the JSON form of docs/values.md. */
export function toJson(root: Value, options: JsonOptions = {}): JsonValue {
  return converter(options)(root, 0);
}

function converter({ limits = defaultLimits, refine }: JsonOptions): (value: Value, depth: number) => JsonValue {
  const enclosing = new Set<XmlElement>();
  const shared = new Map<Value, { json: JsonValue; size: number }>();
  let size = 0;
  let loops = 0;
  let repeats = 0;
  let references = 0;

  const follow = (reference: ReferenceValue, depth: number): JsonValue => {
    const target = reference.target.value;
    if (!target || enclosing.has(target.element)) {
      loops++;
      return { $ref: `#${reference.id}` };
    }
    const known = shared.get(target);
    if (known) size += known.size;
    if (size > limits.messageMegabytes * megabyte || repeats > maxExpansions) {
      const message = `The references in this message multiply: written out, it would be larger than ${limits.messageMegabytes} MB.`;
      throw new LatherError(
        'limit',
        message,
        `Browse it in the inspector, which follows references one at a time. ${raiseLimitHint('messageMegabytes')}`,
        placeOf(reference.element),
      );
    }
    if (known) return known.json;
    const sizeBefore = size;
    const loopsBefore = loops;
    references++;
    const json = convert(target, depth + 1);
    references--;
    if (loops === loopsBefore) shared.set(target, { json, size: size - sizeBefore });
    else repeats++;
    return json;
  };

  const object = (members: Iterable<[string, Value]>, depth: number, json: JsonObject = {}): JsonObject => {
    for (const [name, member] of members) setOwn(json, name, convert(member, depth + 1));
    return json;
  };

  const contents = (value: Value, depth: number): JsonValue => {
    switch (value.kind) {
      case 'nil':
        return null;
      case 'simple':
        size += value.text.length;
        return simpleToJson(value.text, value.textType);
      case 'struct':
        return value.json ?? object(value.fields, depth, value.derived ? { $type: clark(value.derived) } : {});
      case 'array':
        size += value.items.length;
        return value.items.map((item) => (item ? convert(item, value.repeated ? depth : depth + 1) : null));
      case 'map': {
        const byKey = stringKeyed(value.entries);
        return byKey ? object(byKey, depth) : value.entries.map((entry) => object(Object.entries(entry), depth));
      }
      case 'xml':
        size += value.element.end - value.element.start;
        return { $xml: innerXml(value.element) };
      case 'attachment':
        return { $attachment: value.contentId };
      case 'reference':
        return follow(value, depth - 1);
    }
  };

  const convert = (value: Value, depth: number): JsonValue => {
    if (depth > limits.nestingLevels && references > 0) {
      const message = `References nest the values more than ${limits.nestingLevels} levels deep.`;
      throw new LatherError('limit', message, raiseLimitHint('nestingLevels'), placeOf(value.element));
    }
    size += 16;
    const { element } = value;
    // Only an element with attributes can have an id, and a run of repeats shares its first member's element.
    const encloses =
      value.kind !== 'simple' &&
      element.attributes.length > 0 &&
      !(value.kind === 'array' && value.repeated) &&
      !enclosing.has(element);
    if (encloses) enclosing.add(element);
    const json = contents(value, depth);
    if (encloses) enclosing.delete(element);
    return refine ? refine(value, json) : json;
  };

  return convert;
}
