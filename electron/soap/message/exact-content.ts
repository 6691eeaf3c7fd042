import { remember } from '#shared/collections';
import type { MappingRegistry } from '../mapping/registry';
import {
  attribute as attributeNamed,
  contentEnd,
  descendants,
  lineage,
  type XmlAttribute,
  type XmlElement,
} from '../xml/element';
import { characterData } from '../xml/escape';
import {
  clark,
  isEncodingNamespace,
  isEnvelopeNamespace,
  isInstanceNamespace,
  namespaces,
  sameName,
} from '../xml/names';
import { anyType } from '../xsd/built-in-types';
import { fieldsOf, type Field } from '../xsd/fields';
import { admits, isOpen, isSameType, type AttributeUse, type ComplexType, type Type } from '../xsd/model';
import { arrange } from './arrange';
import { declarationsInOrder } from './declarations';
import { isNil, isProtocolAttribute } from './instance';
import { attributeOfKey, elementOfKey, fullKey } from './keys';
import type { Value } from './value';

/** How a message was read, which is also how its exact form will be written. */
export interface Reading {
  registry: MappingRegistry;
  encoded: boolean;
  /** Leaves out `mustUnderstand` and its kin, which say nothing about a message that a header is copied to. */
  omitsSoapAttributes?: boolean;
}

export interface Member {
  /** The key that names exactly this element. */
  key: string;
  value: Value;
  field?: Field;
  /** Writing it from its value would judge it by another declaration, so it is kept as XML. */
  isVerbatim: boolean;
}

/** How the children and the text of an element are to be written in the exact form. */
export interface ContentPlan {
  /** In the order of the message. */
  members: Member[];
  /** Set where only `$content` can hold them. */
  reason?: 'text' | 'order' | 'declaration';
}

const noContent: ComplexType = { kind: 'complex', attributes: [] };

/** The type whose attributes and fields the value has. */
export function shapeOf({ type, declared }: Value): ComplexType {
  const shape = type ?? declared ?? anyType;
  return shape.kind === 'complex' ? shape : noContent;
}

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** Whether an element with no children has text that counts. In an empty struct, white space is layout. */
export function holdsLoneText(value: Value, { encoded }: Reading): boolean {
  const { element } = value;
  const shape = shapeOf(value);
  const isEmptyStruct =
    value.kind === 'struct' && isOpen(shape) && element.attributes.every((each) => isProtocolAttribute(each, encoded));
  return shape.mixed && !isEmptyStruct ? element.text !== '' : !isBlank(element.text);
}

/** The attributes that belong to the value, each with the key that names exactly it. */
export function attributesOf(
  value: Value,
  { registry, encoded, omitsSoapAttributes }: Reading,
): { key: string; attribute: XmlAttribute; use?: AttributeUse; global?: AttributeUse }[] {
  const shape = shapeOf(value);
  const isOwn = (attribute: XmlAttribute): boolean => {
    const { namespace, local } = attribute;
    if (namespace === namespaces.serialization) return local !== 'Id' && local !== 'Ref';
    if (isEnvelopeNamespace(namespace)) return local !== 'encodingStyle' && !omitsSoapAttributes;
    if (isEncodingNamespace(namespace)) return !encoded && value.kind !== 'array';
    if (namespace === namespaces.xsi)
      return !/^(?:type|nil|null|schemaLocation|noNamespaceSchemaLocation)$/.test(local);
    const isPosition = encoded && namespace === '' && local === 'position' && attribute.value.startsWith('[');
    const isLink = value.kind === 'attachment' && namespace === '' && local === 'href';
    // An href that leads out of the message is not a reference that was followed.
    if (namespace === '' && local === 'href' && !attribute.value.startsWith('#')) return !isLink;
    return !isProtocolAttribute(attribute, encoded) && !isPosition && !isLink;
  };
  return value.element.attributes.filter(isOwn).map((attribute) => {
    const plain = attributeOfKey(attribute.local, shape, registry.schemas);
    const isPlain = sameName(plain.name, attribute) && !plain.guess;
    const use = shape.attributes.find(({ name }) => sameName(name, attribute));
    const global = use ? undefined : registry.schemas?.attribute(attribute);
    return { key: `@${isPlain ? attribute.local : fullKey(attribute)}`, attribute, use, global };
  });
}

/** The decoded children, each with its key in the plain form, in the order of the message. */
export function childrenOf(value: Value): [string, Value][] {
  if (value.kind !== 'struct') return [];
  const children: [string, Value][] = [];
  for (const [key, member] of value.fields) {
    if (key.startsWith('@') || key === '#text') continue;
    for (const item of member.kind === 'array' && member.repeated ? member.items : [member])
      if (item) children.push([key, item]);
  }
  return children.sort(([, a], [, b]) => a.element.start - b.element.start);
}

export function planContent(value: Value, reading: Reading): ContentPlan {
  const { registry, encoded } = reading;
  const shape = shapeOf(value);
  const fields = fieldsOf(shape);
  const children = childrenOf(value);
  const elements = children.map(([, child]) => child.element);
  const isFree = isOpen(shape) || fields.wildcards.length > 0;
  const byPlace = isFree && !encoded ? declarationsInOrder(shape, elements, registry.schemas) : undefined;

  const keys = new Map<string, Pick<Member, 'key' | 'field'>>();
  const members = children.map(([plainKey, child], position): Member => {
    const { key, field } = remember(keys, clark(child.element), () => keyOf(child.element, plainKey, shape, reading));
    const byName = field?.element ?? registry.schemas?.element(child.element);
    const declaration = byPlace?.[position];
    const isAsRead = !byPlace || child.typedBy === 'mapping' || isSame(declaration?.type, child.declared);
    const isVerbatim = !isAsRead || (byPlace !== undefined && !declaration && mayBeInvalid(child.element, shape));
    return {
      key,
      value: child,
      field,
      isVerbatim: isVerbatim || (byPlace !== undefined && !isSame(byName?.type, declaration?.type)),
    };
  });

  if (hasPlacedText(value, shape, elements, encoded)) return { members, reason: 'text' };
  if (members.some(({ isVerbatim }) => isVerbatim)) return { members, reason: 'declaration' };
  return { members, reason: keepsOrder(members, shape, encoded) ? undefined : 'order' };
}

const isSame = (a: Type | undefined, b: Type | undefined): boolean => (a && b ? isSameType(a, b) : a === b);

/** Content that a wildcard skips may name any type and break its rules. */
function mayBeInvalid(element: XmlElement, parent: ComplexType): boolean {
  const isSkipped = fieldsOf(parent).wildcards.some(
    (wildcard) => wildcard.processContents === 'skip' && admits(wildcard, element.namespace),
  );
  const isAnnotated = ({ attributes }: XmlElement): boolean =>
    attributes.some(({ namespace }) => isInstanceNamespace(namespace));
  return isSkipped && [...descendants(element)].some(isAnnotated);
}

function keyOf(
  element: XmlElement,
  plainKey: string,
  shape: ComplexType,
  reading: Reading,
): Pick<Member, 'key' | 'field'> {
  const fields = fieldsOf(shape);
  const { schemas } = reading.registry;
  const plain = elementOfKey(plainKey, fields, schemas);
  const hasNamesake = (fields.byName.get(plainKey)?.length ?? 0) > 1;
  if (sameName(plain.name, element) && !plain.guess && !hasNamesake) return { key: plainKey, field: plain.field };
  const full = elementOfKey(fullKey(element), fields, schemas);
  // An element that was matched in spite of its spelling has a finding, and keeps the contract's name.
  const isPlaced = full.field ? !full.guess : fields.wildcards.some((wildcard) => admits(wildcard, element.namespace));
  const wasMatched = plain.field && !(isPlaced && sameName(full.name, element));
  return wasMatched ? { key: plainKey, field: plain.field } : { key: fullKey(element), field: full.field };
}

/** Where nothing declares the content, white space alone is layout if it breaks lines, and else parts words. */
export function holdsTextAmongChildren(element: XmlElement, shape: ComplexType, encoded: boolean): boolean {
  const { text } = element;
  if (!isBlank(text)) return true;
  if (text === '' || !shape.mixed) return false;
  if (!isOpen(shape)) return true;
  const space = lineage(element)
    .map((each) => attributeNamed(each, 'space', namespaces.xml))
    .findLast(Boolean);
  const holdsParameters = element.parent?.local === 'Body' || element.local === 'Body';
  return space === 'preserve' || (!encoded && !holdsParameters && !text.includes('\n'));
}

/** `#text` is written before the children, so any other text needs its place. */
function hasPlacedText(
  { element }: Value,
  shape: ComplexType,
  children: readonly XmlElement[],
  encoded: boolean,
): boolean {
  return (
    holdsTextAmongChildren(element, shape, encoded) &&
    children.length > 0 &&
    textsAround(element, children).slice(1).some(Boolean)
  );
}

/** The text before each child, and then that after the last. */
export function textsAround(element: XmlElement, children: readonly XmlElement[]): string[] {
  const starts = [element.contentStart, ...children.map(({ end }) => end)];
  return starts.map((start, index) =>
    characterData(element.source.text.slice(start, children[index]?.start ?? contentEnd(element))),
  );
}

/** Whether the members come back in this order, with no guess, when they are listed by key. */
function keepsOrder(members: readonly Member[], shape: ComplexType, encoded: boolean): boolean {
  const byKey = groupByKey(members);
  const isRun = (group: Member[]): boolean => group.length > 1 && (group[0]?.field?.max ?? 1) <= 1;
  // In SOAP encoding the order of fields means nothing, but an array in JSON would be a SOAP array.
  if (encoded) return ![...byKey.values()].some(isRun);
  if ([...byKey.values()].some((group) => isRun(group) && group[0]?.field)) return false;
  const listed = [...byKey.values()]
    .flat()
    .map((member) => ({ name: member.field?.element.name ?? member.value.element, member }));
  const { items, isGuess } = shape.particle ? arrange(shape.particle, listed, true) : { items: listed, isGuess: false };
  return !isGuess && items.every(({ member }, position) => member === members[position]);
}

export function groupByKey(members: readonly Member[]): Map<string, Member[]> {
  const byKey = new Map<string, Member[]>();
  for (const member of members) remember(byKey, member.key, () => []).push(member);
  return byKey;
}

/** Whether an element says that it is nil and has content all the same, as one that nothing declares may. */
export function isNilWithContent({ element, declared }: Value): boolean {
  const hasText = declared ? !isBlank(element.text) : element.text !== '';
  return (hasText || element.children.length > 0) && isNil(element);
}

/** Whether a map's key would mean something else as a key of a JSON object. */
export const isSpecialKey = (key: string): boolean => /^(?:[$@#]|__proto__$)/.test(key);

/** Some contracts declare xop:Include as an element of their own, which then need not name a part. */
export function declaresInclude(value: Value, { encoded }: Reading): boolean {
  const shape = shapeOf(value);
  return !encoded && value.element.children.length > 0 && shape.particle !== undefined && !isOpen(shape);
}
