import { listOf } from '#shared/text';
import { checkedMarkup, readFragment } from '../xml/fragment';
import { isEnvelopeNamespace, isNcName, localPart, namespaces, sameName, type QName } from '../xml/names';
import { suggestion } from '../xml/suggestion';
import { text, type ElementNode } from '../xml/writer';
import { anySimpleType } from '../xsd/built-in-types';
import { fieldsOf, type Field, type Fields } from '../xsd/fields';
import { admits, isOpen, textTypeOf, typeLabel, type ComplexType, type Type } from '../xsd/model';
import { arrange } from './arrange';
import { declarationsInOrder } from './declarations';
import { encodeText } from './encode-text';
import type { Encoder } from './encoder';
import { isDescribing } from './input-parts';
import { isInputObject, type InputObject, type InputValue } from './input-value';
import { attributeOfKey, elementOfKey } from './keys';
import { schemaValue } from './schema-value';
import { listItemType } from './text-types';

const noContent: ComplexType = { kind: 'complex', attributes: [] };
const asComplex = (type: Type): ComplexType => (type.kind === 'complex' ? type : noContent);
const pathOf = (path: string, key: string): string => (path ? `${path}.${key}` : key);

export function fillStruct(encoder: Encoder, node: ElementNode, type: Type, value: InputObject, path: string): void {
  const complex = asComplex(type);
  const children: ElementNode[] = [];
  addAttributes(encoder, node, type, value, path);
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined || isDescribing(key) || key.startsWith('@')) continue;
    if (key === '$content') addContent(encoder, node, type, member, path);
    else if (value.$content !== undefined)
      encoder.misfit(pathOf(path, key), 'stands beside "$content", which gives the whole content', 'Move it there.');
    else if (key === '#text') addText(encoder, node, type, member, path);
    else for (const child of elementsOf(encoder, node, complex, key, member, pathOf(path, key))) children.push(child);
  }

  const isLiteral = !encoder.annotator.encoded;
  const arranged = complex.particle
    ? arrange(complex.particle, children, isLiteral)
    : { items: children, isGuess: false };
  if (arranged.isGuess) {
    const names = arranged.items.slice(0, 8).map(({ name }) => name.local);
    const order = `${names.join(', ')}${children.length > names.length ? ' and so on' : ''}`;
    encoder.warn(
      path || node.name.local,
      `can be put in several orders, and is sent as ${order}. To choose, use "$content"`,
    );
  }
  for (const child of arranged.items) node.children.push(child);
  // An empty text keeps the writer from adding white space, which would be part of mixed content.
  if (complex.mixed && (!isOpen(complex) || (isLiteral && path !== '')) && node.children.length > 0)
    node.children.push(text(''));
}

function namesOf(fields: Fields): string {
  const names = fields.list.map((field) => field.element.name.local);
  return listOf(names, 'and', 20) || 'no fields';
}

function addText(encoder: Encoder, node: ElementNode, type: Type, value: InputValue, path: string): void {
  const textType = textTypeOf(type);
  if (textType || asComplex(type).mixed) encoder.addText(node, textType ?? anySimpleType, value, path);
  else {
    const hint = `It has ${namesOf(fieldsOf(asComplex(type)))}.`;
    encoder.misfit(path || node.name.local, `must be an object (${typeLabel(type)}), not a single value`, hint);
  }
}

function isUsableName(encoder: Encoder, { local }: QName, path: string): boolean {
  if (isNcName(local)) return true;
  const hint = local.includes(':')
    ? `Write a namespace as in "{urn:example}${localPart(local)}".`
    : 'A name starts with a letter or _ and has no spaces or colons.';
  encoder.misfit(path, 'cannot be the name of an XML element or attribute', hint);
  return false;
}

/** The element that a key names. Undefined if the type has no place for it. */
function elementNamed(
  encoder: Encoder,
  parent: ElementNode,
  type: ComplexType,
  key: string,
  path: string,
): { name: QName; field?: Field } | undefined {
  const fields = fieldsOf(type);
  const meaning = elementOfKey(key, fields, encoder.registry.schemas);
  if (!meaning.field && !isOpen(type) && fields.wildcards.length === 0) {
    const hint = suggestion(key, [...fields.byName.keys()]) ?? `${parent.name.local} has ${namesOf(fields)}.`;
    encoder.misfit(path, `is not a field of ${parent.name.local}`, hint);
    return undefined;
  }
  if (!isUsableName(encoder, meaning.name, path)) return undefined;
  if (meaning.guess) encoder.warn(path, meaning.guess);
  if (meaning.field?.element.abstract)
    encoder.warn(path, 'is abstract. Name one of the elements that may stand for it');
  return meaning;
}

function elementsOf(
  encoder: Encoder,
  parent: ElementNode,
  type: ComplexType,
  key: string,
  value: InputValue,
  path: string,
): ElementNode[] {
  // Decoding writes an empty array for a repeating field that is absent, whichever field of that name it is.
  const isAbsent = Array.isArray(value) && value.length === 0;
  if (
    isAbsent &&
    fieldsOf(type)
      .byName.get(key)
      ?.some(({ max }) => max > 1)
  )
    return [];
  const { name, field } = elementNamed(encoder, parent, type, key, path) ?? {};
  if (!name) return [];
  const declared = field?.element ?? encoder.registry.schemas?.element(name);
  if (!Array.isArray(value)) return [encoder.element(name, declared, value, path)];
  const mayRepeat = !field || fieldsOf(type).wildcards.some((wildcard) => admits(wildcard, name.namespace));
  const isOneValue = encoder.annotator.encoded || (declared && holdsArray(declared.type, value));
  const repeats = (field?.max ?? 1) > 1 || (mayRepeat && !isOneValue);
  if (!repeats) return [encoder.element(name, declared, value, path)];
  return value.map((item, index) => encoder.element(name, declared, item, `${path}[${index}]`));
}

/** Whether the array is the content of one element of this type, where it could also be a run of elements. */
export function holdsArray(type: Type, items: readonly InputValue[]): boolean {
  const textType = textTypeOf(type);
  if (textType && listItemType(textType)) return items.every((item) => !Array.isArray(item) && !isInputObject(item));
  return type.kind === 'complex' && type.array !== undefined;
}

type Piece = { text: string } | { xml: string; names: QName[] } | { name: QName; value: InputValue; path: string };

/** `$content` gives texts and elements in their order. Each element is declared by its place in the content model. */
function addContent(encoder: Encoder, node: ElementNode, type: Type, content: InputValue, path: string): void {
  const pieces = (Array.isArray(content) ? content : [null]).flatMap((item, index): Piece[] => {
    const itemPath = `${pathOf(path, '$content')}${Array.isArray(content) ? `[${index}]` : ''}`;
    if (typeof item === 'string' && (textTypeOf(type) || asComplex(type).mixed)) return [{ text: item }];
    if (typeof item === 'string') {
      encoder.misfit(itemPath, `is a text, but ${node.name.local} holds only elements`, 'Write {"name": value}.');
      return [];
    }
    if (!isInputObject(item)) {
      encoder.misfit(itemPath, 'is not a text or an element', 'Write an array such as ["Do ", {"b": "not"}, " pay"].');
      return [];
    }
    return Object.entries(item).flatMap(([key, value]): Piece[] => {
      if (key === '$xml' && typeof value === 'string')
        return [{ xml: value, names: [...readFragment(value, itemPath).children] }];
      const named =
        value === undefined ? undefined : elementNamed(encoder, node, asComplex(type), key, `${itemPath}.${key}`);
      return named && value !== undefined ? [{ name: named.name, value, path: `${itemPath}.${key}` }] : [];
    });
  });
  const names = pieces.flatMap(namesIn);
  const declarations = declarationsInOrder(asComplex(type), names, encoder.registry.schemas);
  let position = 0;
  for (const piece of pieces) {
    if ('text' in piece) addText(encoder, node, type, piece.text, path);
    else if ('xml' in piece) node.children.push(checkedMarkup(piece.xml, path));
    else node.children.push(encoder.element(piece.name, declarations[position], piece.value, piece.path));
    position += namesIn(piece).length;
  }
}

function namesIn(piece: Piece): QName[] {
  if ('name' in piece) return [piece.name];
  return 'names' in piece ? piece.names : [];
}

/** Adds the members of `value` that start with `@`, and the required attributes that have a fixed value. */
export function addAttributes(encoder: Encoder, node: ElementNode, type: Type, value: InputObject, path: string): void {
  const complex = asComplex(type);
  const given: QName[] = [];
  for (const [key, member] of Object.entries(value)) {
    if (!key.startsWith('@') || member === undefined) continue;
    const memberPath = pathOf(path, key);
    const { name, use, guess } = attributeOfKey(key.slice(1), complex, encoder.registry.schemas);
    if (!isUsableName(encoder, name, memberPath)) continue;
    if (key === '@xmlns') encoder.warn(memberPath, 'moves the names inside it that have no namespace into its own');
    // WCF and SOAP put their own attributes on elements whose types do not declare them.
    const isProtocol = name.namespace === namespaces.serialization || isEnvelopeNamespace(name.namespace);
    const isInstance = name.namespace === namespaces.xsi && name.local === 'nil';
    if (!use && !complex.anyAttribute && !isProtocol && !isInstance) {
      const known =
        listOf(
          complex.attributes.map((each) => `@${each.name.local}`),
          'and',
        ) || 'no attributes';
      encoder.misfit(memberPath, `is not an attribute of ${node.name.local}`, `${node.name.local} has ${known}.`);
      continue;
    }
    if (guess) encoder.warn(memberPath, guess);
    given.push(name);
    // Null leaves out an attribute that would be filled in.
    if (member === null) continue;
    if (node.attributes.some((each) => sameName(each.name, name)))
      encoder.misfit(memberPath, 'is given twice', 'An element has each attribute once.');
    else
      node.attributes.push({ name, value: encodeText(encoder, node, use?.type ?? anySimpleType, member, memberPath) });
  }
  for (const { name, type: valueType, required, fixed, scope } of complex.attributes) {
    if (!required || fixed === undefined) continue;
    if ([...given, ...node.attributes.map((each) => each.name)].some((each) => sameName(each, name))) continue;
    node.attributes.push({ name, value: schemaValue(valueType, fixed, scope) });
  }
}
