import type { Attribute, Element, Particle, Type, Wildcard } from './model';
import type { Random } from './random';
import {
  apache,
  encodingNamespaces,
  localOf,
  nameIn,
  namespaceOf,
  tag,
  withPrefixes,
  xsd,
  type Attributes,
  type Tag,
} from './tags';

export const prefixes = {
  [xsd]: 'xs',
  'urn:a': 'a',
  'urn:b': 'b',
  'urn:x': 'other1',
  'urn:y': 'other2',
  [apache]: 'apache',
  [encodingNamespaces['1.1']]: 'enc',
};
/** No schema describes these. */
export const foreignNamespaces = ['urn:x', 'urn:y'];

/** An element of XML Schema. Names in its attributes get the prefixes that the WSDL declares. */
export function xs(local: string, attributes: Attributes = {}, ...children: (Tag | undefined)[]): Tag {
  const result = tag(`xs:${local}`, attributes, ...children);
  for (const attribute of result.attributes) attribute[1] = withPrefixes(attribute[1], (each) => prefixes[each] ?? '');
  return result;
}

/** Names that mean something to JavaScript, to SOAP encoding or to Lather's JSON. */
const awkwardNames =
  'item Item id href ref type nil value key return __proto__ constructor length Body é a.b-c _x0020_';

/** The schemas of one WSDL while they are being made, and how their parts are written. */
export class Schemas {
  readonly namespaces: string[];
  readonly types: Type[] = [];
  readonly elements: Element[] = [];
  readonly attributes: Attribute[] = [];
  private readonly documents = new Map<string, { settings: Attributes; components: Tag[] }>();
  private readonly unusedNames: string[];
  private count = 0;

  constructor(readonly random: Random) {
    this.namespaces = ['urn:a', ...(random.percent(60) ? ['urn:b'] : []), ...(random.percent(20) ? [''] : [])];
    this.unusedNames = random.shuffled(awkwardNames.split(' '));
    for (const namespace of this.namespaces) {
      const settings = {
        targetNamespace: namespace || undefined,
        elementFormDefault: random.pick(['qualified', 'qualified', 'unqualified', undefined]),
        attributeFormDefault: random.percent(15) ? 'qualified' : undefined,
        blockDefault: random.percent(5) ? random.pick(['extension', 'restriction', 'substitution']) : undefined,
      };
      this.documents.set(namespace, { settings, components: [] });
    }
  }

  fresh(stem: string): string {
    return `${stem}${++this.count}`;
  }

  globalName(stem: string, namespace = this.random.pick(this.namespaces)): string {
    return nameIn(namespace, this.fresh(stem));
  }

  localName(kind: 'element' | 'attribute', home: string): string {
    const qualified = this.isQualified(kind, home) !== this.random.percent(12);
    const local = (this.random.percent(15) && this.unusedNames.pop()) || this.fresh(kind[0]);
    return nameIn(qualified ? home : '', local);
  }

  /** Adds a component to the schema of its name's namespace. */
  define(name: string, component: Tag): void {
    component.attributes.unshift(['name', localOf(name)]);
    this.documents.get(namespaceOf(name)).components.push(component);
  }

  defineElement(element: Element, head?: Element): Element {
    element.global = true;
    this.elements.push(element);
    this.define(element.name, this.declaration(element, { substitutionGroup: head?.name }));
    return element;
  }

  particle({ term, min, max }: Particle, home: string): Tag {
    const most = max === Infinity ? 'unbounded' : max;
    const occurs = { minOccurs: min === 1 ? undefined : min, maxOccurs: max === 1 ? undefined : most };
    if (term.kind === 'wildcard') return this.wildcard('any', term, occurs);
    if (term.kind === 'element') {
      if (term.global) return xs('element', { ref: term.name, ...occurs });
      return this.declaration(term, { ...this.nameAndForm('element', term.name, home), ...occurs });
    }
    if (term.name) return xs('group', { ref: term.name, ...occurs });
    return xs(term.kind, occurs, ...term.particles.map((each) => this.particle(each, home)));
  }

  attribute({ name, type, global, use, fixed, default: byDefault }: Attribute, home: string): Tag {
    const usage = { use, fixed, default: byDefault };
    if (global) return xs('attribute', { ref: name, ...usage });
    return xs('attribute', { ...this.nameAndForm('attribute', name, home), type: type.name, ...usage }, inline(type));
  }

  wildcard(local: string, { namespace, processContents }: Wildcard, occurs: Attributes = {}): Tag {
    return xs(local, { namespace, processContents, ...occurs });
  }

  tags(): Tag[] {
    return [...this.documents].map(([own, { settings, components }]) => {
      const others = this.namespaces.filter((each) => each !== own);
      return xs(
        'schema',
        settings,
        ...others.map((each) => xs('import', { namespace: each || undefined })),
        ...components,
      );
    });
  }

  private declaration(element: Element, more: Attributes): Tag {
    const { type, nillable, abstract, block, fixed, constraints = [] } = element;
    // An element with no type has anyType, or the type of its substitution group's head.
    const typeName = type.kind === 'any' && this.random.percent(40) ? undefined : type.name;
    const settings = { nillable: nillable || undefined, abstract: abstract || undefined, block };
    const attributes = { ...more, type: typeName, ...settings, fixed, default: element.default };
    return xs('element', attributes, inline(type), ...constraints);
  }

  private isQualified(kind: string, home: string): boolean {
    return this.documents.get(home).settings[`${kind}FormDefault`] === 'qualified';
  }

  private nameAndForm(kind: string, name: string, home: string): Attributes {
    const qualified = namespaceOf(name) !== '';
    const form = qualified ? 'qualified' : 'unqualified';
    return { name: localOf(name), form: qualified === this.isQualified(kind, home) ? undefined : form };
  }
}

/** The definition of a type that has no name to be referred to by. */
export const inline = (type: Type): Tag | undefined => (type.name ? undefined : type.definition);
