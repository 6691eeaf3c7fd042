import { isRecord, setOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { defaultLimits, raiseLimitHint, type Limits } from '#shared/limits';
import type { JsonObject, JsonValue } from '#shared/values';
import { placeOf, type XmlElement } from '../xml/element';
import { innerXml, outerXml } from '../xml/fragment';
import { namespaces, qname, sameName } from '../xml/names';
import { anyType } from '../xsd/built-in-types';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, type SimpleType, type Type } from '../xsd/model';
import { hiddenSizes } from './array-header';
import { partNamedInText, partReferenceOf } from './attachment-fields';
import { holdsArray } from './encode-struct';
import {
  attributesOf,
  declaresInclude,
  groupByKey,
  holdsLoneText,
  holdsTextAmongChildren,
  isNilWithContent,
  isSpecialKey,
  planContent,
  shapeOf,
  textsAround,
} from './exact-content';
import type { Member, Reading } from './exact-content';
import { exactText, prefixesIn } from './exact-text';
import { arrayTypeOf, arrayTypeToName, isFreePlace, namedType, typeToName } from './exact-type';
import { isNil, serializationAttribute } from './instance';
import { sharedValues } from './shared-values';
import { toJson } from './to-json';
import { dereference, stringKeyed, type ArrayValue, type ReferenceValue, type Value } from './value';
import { mayHoldNames } from './text-types';

export interface ExactOptions extends Reading {
  limits?: Limits;
  /** Numbers and booleans stay text, as they were written, for a caller that writes them back at once. */
  keepsText?: boolean;
  /** Only what is inside the outermost value will be used, so nothing can refer to that value itself. */
  isContentOnly?: boolean;
  /** The JSON of an attachment, for callers that have its bytes. */
  attachment?: (contentId: string) => JsonValue | undefined;
}

/** A value in the exact form of docs/values.md: the encoder writes it back with the same meaning. */
export function exactJson(root: Value, options: ExactOptions): JsonValue {
  const converter = new ExactConverter(root, options);
  if (root.kind === 'array' && root.repeated && !root.scripted)
    return root.items.map((item) => (item ? converter.value(item) : null));
  return converter.value(root);
}

/** An element's content: a whole value, or keys that stand beside its attributes. */
type Content = { whole: JsonValue; textKey?: '#text' } | { members: JsonObject };

const refName = qname(namespaces.serialization, 'Ref');

class ExactConverter {
  private readonly shared: Map<XmlElement, string>;
  private readonly typed = new Map<XmlElement, Value>();
  private readonly written = new Set<XmlElement>();
  private readonly limits: Limits;
  private depth = 0;

  constructor(
    root: Value,
    private readonly options: ExactOptions,
  ) {
    this.shared = options.encoded ? sharedValues(root, this.typed) : new Map();
    this.limits = options.limits ?? defaultLimits;
  }

  value(given: Value, declared = given.declared): JsonValue {
    const value = this.withKnownType(this.unlessPlainLink(dereference(given)));
    const { element } = value;
    if (value.scripted || (value.typedBy === 'dataset' && isRow(value))) return toJson(value, { limits: this.limits });
    if (value.kind === 'simple' && value.isPart) return this.text(value.text, value.textType, element);
    if (value.kind === 'reference') return { $ref: `#${value.id}` };
    const id = this.depth === 0 && this.options.isContentOnly ? undefined : this.idOf(element);
    if (id !== undefined && this.written.has(element))
      return given.kind === 'reference' ? this.reference(given, id) : { $ref: `#${id}` };
    if (id !== undefined) this.written.add(element);

    if (this.depth > this.limits.nestingLevels) {
      const message = `References nest the values more than ${this.limits.nestingLevels} levels deep.`;
      throw new LatherError('limit', message, raiseLimitHint('nestingLevels'), placeOf(element));
    }
    this.depth++;
    const json = this.described(value, declared, id);
    this.depth--;
    return json;
  }

  /** In a literal message, an `href` that names no part of the message is an ordinary attribute. */
  private unlessPlainLink(value: Value): Value {
    const isLink = value.kind === 'attachment' && !this.options.encoded && value.element.children.length === 0;
    if (!isLink || this.options.attachment?.(value.contentId) !== undefined) return value;
    return value.type?.kind === 'simple' ? value : { ...value, kind: 'struct', fields: new Map() };
  }

  /** A shared value is written once, so it takes along the type that another of its places gives it. */
  private withKnownType(value: Value): Value {
    const isUntyped = value.typedBy === 'none' && this.shared.has(value.element) && !('isPart' in value);
    const typed = isUntyped ? this.typed.get(value.element) : undefined;
    return typed ? { ...typed, typedBy: 'xsi:type' } : value;
  }

  private idOf(element: XmlElement): string | undefined {
    return this.options.encoded ? this.shared.get(element) : serializationAttribute(element, 'Id');
  }

  private text(text: string, type: SimpleType | undefined, { scope }: XmlElement): JsonValue {
    const isAsWritten = this.options.keepsText && type && !mayHoldNames(type);
    // An empty text may stand for the contract's default, and stays empty.
    return isAsWritten || (text === '' && !type?.itemType) ? text : exactText(text, type, scope);
  }

  private reference(reference: ReferenceValue, id: string): JsonObject {
    const isDeclared = shapeOf(reference).attributes.some(({ name }) => sameName(name, refName));
    return isDeclared && isNil(reference.element) ? { $ref: `#${id}`, $value: null } : { $ref: `#${id}` };
  }

  /** The content, with the type, the id, the prefixes and the attributes where there are any. */
  private described(value: Value, declared: Type | undefined, id: string | undefined): JsonValue {
    const { element } = value;
    const isArray = value.kind === 'array' && !isNil(element);
    const arrayType = isArray ? arrayTypeOf(value, declared, this.options) : undefined;
    const content: Content =
      isArray && arrayType ? { whole: this.items(value, arrayType) } : this.content(value, declared);
    const bare = 'whole' in content ? content.whole : content.members;

    const attributes: JsonObject = {};
    const hasText = value.kind === 'simple' || (value.kind === 'struct' && element.children.length === 0);
    const prefixes = hasText ? prefixesIn(element.text, textTypeIn(value), element.scope) : [];
    for (const { key, attribute, use, global } of attributesOf(value, this.options)) {
      setOwn(attributes, key, this.text(attribute.value, use?.type, element));
      prefixes.push(...prefixesIn(attribute.value, use?.type, element.scope, global?.type));
    }
    const about: JsonObject = {};
    if (id !== undefined) about.$id = id;
    if (prefixes.length > 0) about.$xmlns = Object.fromEntries(prefixes);
    const sizes = isArray ? hiddenSizes(element) : undefined;
    if (sizes) about.$sizes = sizes;
    const hasAttributes = Object.keys(attributes).length > 0;
    const withContent = (): JsonObject => {
      if ('members' in content) return { ...about, ...attributes, ...content.members };
      const key = hasAttributes ? (content.textKey ?? '$value') : '$value';
      return { ...about, ...attributes, [key]: content.whole };
    };
    const isBare = 'whole' in content && !hasAttributes && Object.keys(about).length === 0;
    const json = isBare ? bare : withContent();
    const type = arrayType
      ? arrayTypeToName(arrayType, declared, json)
      : typeToName(value, declared, json, this.options);
    return type === undefined ? json : { $type: type, ...withContent() };
  }

  private content(value: Value, declared: Type | undefined): Content {
    const { element } = value;
    if (isNilWithContent(value)) return { members: { [`@{${namespaces.xsi}}nil`]: 'true', $xml: innerXml(element) } };
    if (value.kind === 'nil' || isNil(element)) return { whole: null };
    if (value.kind === 'xml' || value.typedBy === 'dataset') return { members: { $xml: innerXml(element) } };
    if (value.kind === 'map') return { whole: this.map(value.entries) };
    if (value.kind === 'attachment') {
      const bytes = this.options.attachment?.(value.contentId);
      if (bytes === undefined && declaresInclude(value, this.options)) return { members: { $xml: innerXml(element) } };
      return { whole: bytes ?? { $attachment: value.contentId } };
    }
    if (element.children.length > 0) return { members: this.children(value) };

    const textType = textTypeIn(value);
    const named = partReferenceOf(textType) === 'text' ? partNamedInText(element.text) : undefined;
    const part = named === undefined ? undefined : this.options.attachment?.(named);
    if (isRecord(part)) return { whole: part };
    if (textType && takesDefault(value)) return { whole: '', textKey: '#text' };
    if (textType) return { whole: this.text(element.text, textType, element), textKey: '#text' };
    const hasText = holdsLoneText(value, this.options);
    // In a free place the encoder gives a bare text the type xsd:string.
    const wouldBeTyped = isFreePlace(declared) && !namedType(value) && (declared !== undefined || this.options.encoded);
    if (value.kind === 'simple' && !wouldBeTyped) return { whole: element.text, textKey: '#text' };
    const isUntypedEmpty = value.kind === 'simple' && this.options.encoded;
    return { members: { ...this.children(value), ...(hasText || isUntypedEmpty ? { '#text': element.text } : {}) } };
  }

  private children(value: Value): JsonObject {
    const { element } = value;
    const shape = shapeOf(value);
    const { members, reason } = planContent(value, this.options);
    const hasText = holdsTextAmongChildren(element, shape, this.options.encoded);
    if (reason) return { $content: this.inOrder(element, members, hasText) };

    const json: JsonObject = {};
    for (const [key, group] of groupByKey(members)) {
      const items = group.map((member) => this.value(member.value));
      // Several texts could be read as the items of one list.
      const type = group[0]?.value.declared ?? group[0]?.value.type;
      if (items.length > 1 && (group[0]?.field?.max ?? 1) === 1 && type && holdsArray(type, items))
        items[0] = { $value: items[0] ?? null };
      const [only = null] = items;
      setOwn(json, key, items.length > 1 || (group[0]?.field?.max ?? 1) > 1 ? items : only);
    }
    for (const {
      element: { name },
    } of fieldsOf(shape).repeating) {
      const isAbsent = value.kind === 'struct' && !members.some((member) => member.value.element.local === name.local);
      if (isAbsent && !Object.hasOwn(json, name.local)) setOwn(json, name.local, []);
    }
    if (hasText && members.length > 0) json['#text'] = element.text;
    return json;
  }

  private inOrder(element: XmlElement, members: readonly Member[], hasText: boolean): JsonValue[] {
    const texts = hasText
      ? textsAround(
          element,
          members.map(({ value }) => value.element),
        )
      : [];
    const elements = members.map(({ key, value, isVerbatim }): JsonObject => {
      // A name with no prefix in a text may rest on the default namespace.
      if (isVerbatim) return { $xml: outerXml(value.element, Boolean(value.element.scope.get(''))) };
      return Object.fromEntries([[key, this.value(value)]]);
    });
    const pieces = elements.flatMap((each, position) => [texts[position] ?? '', each]);
    return [...pieces, texts[elements.length] ?? ''].filter((piece) => piece !== '');
  }

  private items(array: ArrayValue, type: Type): JsonValue[] {
    const itemType = (type.kind === 'complex' && type.array?.itemType) || anyType;
    return Array.from(array.items, (item) => {
      if (!item) return { $absent: true };
      const isRowOfArray = item.kind === 'array' && item.element === array.element;
      return isRowOfArray ? this.items(item, type) : this.value(item, itemType);
    });
  }

  /** An object would lose the order of keys that look like numbers, and other keys have a meaning of their own. */
  private map(entries: readonly { key: Value; value: Value }[]): JsonValue {
    const pairs = entries.map((entry) => ({
      key: this.value(entry.key, anyType),
      value: this.value(entry.value, anyType),
    }));
    const named = pairs.flatMap(({ key, value }): [string, JsonValue][] =>
      typeof key === 'string' && !isSpecialKey(key) && !/^\d+$/.test(key) ? [[key, value]] : [],
    );
    return named.length === pairs.length && stringKeyed(entries) ? Object.fromEntries(named) : pairs;
  }
}

const textTypeIn = ({ type }: Value): SimpleType | undefined => type && textTypeOf(type);

function takesDefault(value: Value): boolean {
  const read = value.kind === 'struct' ? value.fields.get('#text') : value;
  return value.element.text === '' && read?.kind === 'simple' && read.text !== '';
}

/** A DataSet holds a diffgram, and its rows are inside one. */
const isRow = ({ element }: Value): boolean =>
  !element.children.some(({ namespace }) => namespace === namespaces.diffgram);
