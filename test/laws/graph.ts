// The meaning of a SOAP-encoded message, which Xerces cannot give. It is read with slimdom and none of Lather's code.
import { parseXmlDocument, type Element } from 'slimdom';

export type GraphValue =
  | { kind: 'nil' }
  | { kind: 'simple'; type?: string; text: string; element: Element; fields: Fields }
  | { kind: 'struct'; type?: string; fields: Fields }
  | { kind: 'array'; type?: undefined; itemType?: string; sizes: number[]; items: Map<number, GraphValue> };

/** The accessors of each name, in order. Attributes are among them, with `@` before the name. */
export type Fields = Map<string, GraphValue[]>;

const isEncoding = (namespace: string) => /soap\/encoding\/?$|soap-encoding$/.test(namespace ?? '');
const isInstance = (namespace: string) => /XMLSchema-instance\/?$/.test(namespace ?? '');
const isPlumbing = (namespace: string) =>
  isEncoding(namespace) || isInstance(namespace) || /xmlns\/$|soap\/envelope\/$|soap-envelope$/.test(namespace ?? '');
const olderNames = { 'ur-type': 'anyType', base64: 'base64Binary', timeInstant: 'dateTime', Struct: 'anyType' };

function attributeOf(element: Element, local: string, isNamespace: (namespace: string) => boolean) {
  return element.attributes.find((each) => each.localName === local && isNamespace(each.namespaceURI))?.value.trim();
}

/** A built-in type has the same name here whether XML Schema, of any year, or SOAP encoding names it. */
function typeName(namespace: string | null, local: string): string {
  const isBuiltIn = isEncoding(namespace) || /XMLSchema\/?$/.test(namespace ?? '');
  return isBuiltIn ? (olderNames[local] ?? local) : `{${namespace ?? ''}}${local}`;
}

export function resolved(at: Element, name: string): [namespace: string | null, local: string] {
  const [local, prefix = null] = name.trim().split(':').reverse();
  return [at.lookupNamespaceURI(prefix), local];
}

const numbersIn = (text: string) => text.match(/\d+/g)?.map(Number) ?? [];
const idOf = (element: Element) => element.getAttribute('id') ?? attributeOf(element, 'id', isEncoding);

class GraphReader {
  private readonly values = new Map<Element, GraphValue>();
  private readonly targets = new Map<string, Element>();

  constructor(root: Element) {
    for (const each of root.getElementsByTagName('*')) if (idOf(each) !== undefined) this.targets.set(idOf(each), each);
  }

  value(accessor: Element, inherited?: string): GraphValue {
    const reference =
      /^#(.*)/.exec(accessor.getAttribute('href') ?? '')?.[1] ?? attributeOf(accessor, 'ref', isEncoding);
    const element = reference === undefined ? accessor : this.targets.get(reference.replace(/^#/, ''));
    if (!element) throw new Error(`Nothing has the id ${reference}.`);
    if (this.values.has(element)) return this.values.get(element);
    if (['nil', 'null'].some((name) => /^(true|1)$/.test(attributeOf(element, name, isInstance))))
      return { kind: 'nil' };

    const given = attributeOf(element, 'type', isInstance);
    const byName = isEncoding(element.namespaceURI) ? typeName(element.namespaceURI, element.localName) : inherited;
    const named = given ? typeName(...resolved(element, given)) : byName;
    const type = named === 'anyType' ? undefined : named;
    const hasShape = ['arrayType', 'arraySize', 'itemType'].some((name) => attributeOf(element, name, isEncoding));
    if (hasShape || type === 'Array') return this.array(element);

    const fields: Fields = new Map();
    const value: GraphValue = element.firstElementChild
      ? { kind: 'struct', type, fields }
      : { kind: 'simple', type, text: element.textContent, element, fields };
    this.values.set(element, value);
    for (const { namespaceURI, localName, name, value: text } of element.attributes) {
      if (isPlumbing(namespaceURI) || name === 'id') continue;
      fields.set(`@${localName}`, [{ kind: 'simple', text, element, fields: new Map() }]);
    }
    this.addFields(fields, element.children);
    return value;
  }

  addFields(fields: Fields, accessors: Element[]): Fields {
    for (const each of accessors) fields.set(each.localName, [...(fields.get(each.localName) ?? []), this.value(each)]);
    return fields;
  }

  private array(element: Element): GraphValue {
    const encoding = (at: Element, name: string) => attributeOf(at, name, isEncoding);
    const [, name = encoding(element, 'itemType'), ranks, size = encoding(element, 'arraySize') ?? ''] =
      /^([^[]+)(.*)(\[[^[]*\])$/.exec(encoding(element, 'arrayType') ?? '') ?? [];
    const itemType = ranks ? 'Array' : name && typeName(...resolved(element, name));
    const sizes = numbersIn(size);
    const array: GraphValue = { kind: 'array', itemType, sizes, items: new Map() };
    this.values.set(element, array);
    const indexOf = (place: string) => numbersIn(place).reduce((index, each, at) => index * (sizes[at] ?? 0) + each, 0);
    let next = indexOf(encoding(element, 'offset') ?? '');
    for (const item of element.children) {
      const index = encoding(item, 'position') ? indexOf(encoding(item, 'position')) : next;
      array.items.set(index, this.value(item, itemType));
      next = index + 1;
    }
    // An open first dimension, as in [] or "* 2", follows from the number of items.
    if (sizes.length === 0 || size.startsWith('*')) sizes.unshift(next / sizes.reduce((all, each) => all * each, 1));
    return array;
  }
}

/** The headers and the parameters of a message, as the fields of one struct. */
export function graphOf(envelope: string, rpc = true): GraphValue {
  const root = parseXmlDocument(envelope).documentElement;
  const reader = new GraphReader(root);
  const rootsIn = (local: string) => {
    const children = root.children.find((each) => each.localName === local)?.children ?? [];
    return children.filter(
      (each) => attributeOf(each, 'root', isEncoding) !== '0' && !envelope.includes(`"#${idOf(each)}"`),
    );
  };
  const body = rootsIn('Body');
  const parameters = rpc
    ? (body[0]?.children ?? []).filter((each) => !/soap-rpc$/.test(each.namespaceURI ?? ''))
    : body;
  const struct = (accessors: Element[]): GraphValue[] => [
    { kind: 'struct', fields: reader.addFields(new Map(), accessors) },
  ];
  const [values] = struct(parameters);
  // SOAP 1.1 section 7.1: the name of a return value is not significant.
  if (rpc && parameters.length === 1 && body[0].localName.endsWith('Response') && values.kind === 'struct')
    values.fields = new Map([['return', [...values.fields.values()][0]]]);
  return {
    kind: 'struct',
    fields: new Map([
      ['Header', struct(rootsIn('Header'))],
      ['Body', [values]],
    ]),
  };
}
