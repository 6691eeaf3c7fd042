import { Annotator } from '../message/annotator';
import { readArrayHeader } from '../message/array-header';
import { partReferenceOf } from '../message/attachment-fields';
import { contentIdOf, idOf, isNil } from '../message/instance';
import { sampleNodes } from '../message/sample-message';
import { concreteTypes } from '../message/sample-ways';
import {
  applyEdits,
  childMargin,
  insertChild,
  marginOf,
  removeElement,
  replaceContent,
  replaceElement,
  replaceText,
  setAttributes,
  type TextEdit,
} from '../xml/edits';
import type { XmlElement } from '../xml/element';
import {
  isEncodingNamespace,
  isEnvelopeNamespace,
  isInstanceNamespace,
  namespaces,
  qname,
  sameName,
  type QName,
} from '../xml/names';
import { readMessageXml } from '../xml/read-message';
import { element, text, type ElementNode, type XmlNode } from '../xml/writer';
import { fieldsOf } from '../xsd/fields';
import {
  isOpen,
  isSameType,
  textTypeOf,
  type ComplexType,
  type ElementDeclaration,
  type Particle,
  type Type,
} from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { writeInside, type EditingContext } from './context';
import { fieldFor, inSchemaOrder } from './form-groups';
import { isSampleChild, isSampleValue } from './samples';

/** The place for a new child. */
export interface InsertionPoint {
  parent: XmlElement;
  after?: XmlElement;
}

const href = qname('', 'href');
/** Tells an address from base64, which has neither a colon nor the braces of a variable. */
const isAddress = (value: string): boolean => /:|\{\{/.test(value);

/** The small edits that the form makes to the text. Each touches only the element concerned. */
export class FormEdits {
  private readonly annotator: Annotator;

  constructor(private readonly context: EditingContext) {
    this.annotator = new Annotator(context.version, context.encoded, context.encoding);
  }

  /** A new element with its required content, or with the text or the nil given. */
  add(
    { parent, after }: InsertionPoint,
    declaration: ElementDeclaration,
    content?: string | null,
    type?: Type,
  ): TextEdit[] {
    const node = this.sample(declaration, type);
    const isLink = partReferenceOf(type ?? declaration.type) === 'href';
    if (content !== undefined) node.children = content ? [text(content)] : [];
    if (content !== undefined && isLink) node.attributes = node.attributes.filter(({ name }) => !sameName(name, href));
    if (content && isLink) {
      node.attributes.push({ name: href, value: content });
      node.children = [];
    }
    if (content === null)
      node.attributes = [
        ...node.attributes.filter(({ name }) => !isEncodingNamespace(name.namespace)),
        this.annotator.nil(),
      ];
    return [...this.resize(parent, 1), insertChild(parent, after, writeInside(parent, [node], this.context))];
  }

  /** Gives the element new content, and keeps its start tag. */
  fill(target: XmlElement, nodes: readonly XmlNode[]): TextEdit {
    const lineAt = (margin: string | undefined): string => (margin === undefined ? '' : `\n${margin}`);
    const xml = writeInside(target, nodes, this.context);
    return replaceContent(target, lineAt(childMargin(target)) + xml + lineAt(marginOf(target)));
  }

  remove(target: XmlElement): TextEdit[] {
    return [...(target.parent ? this.resize(target.parent, -1) : []), removeElement(target)];
  }

  /** With `isLink`, the element is a DataHandler, which has the address of its part in `href`. */
  setValue(target: XmlElement, value: string, isLink = false): TextEdit[] {
    const address = isLink && (isAddress(value) || target.text.trim() === '') ? value : undefined;
    const changes: [QName, string | undefined][] = this.withoutNil(target);
    if (isLink) changes.push([href, address]);
    if (address !== undefined && target.text === '') return setAttributes(target, changes);
    return [...setAttributes(target, changes), replaceText(target, address === undefined ? value : '')];
  }

  setNil(target: XmlElement): TextEdit[] {
    const { name, value } = this.annotator.nil();
    const encodingAttributes = target.attributes.filter(
      ({ namespace, local }) =>
        (isEncodingNamespace(namespace) && /^(array|item|ref$)/.test(local)) ||
        (namespace === namespaces.serialization && local !== 'Id') ||
        (local === 'href' && (this.context.encoded || contentIdOf(target) !== undefined)),
    );
    const changes = setAttributes(target, [
      ...encodingAttributes.map((each): [QName, undefined] => [each, undefined]),
      [name, value],
    ]);
    return target.contentStart === target.end ? changes : [...changes, replaceContent(target, '')];
  }

  /** Puts a fresh sample in the element's place: for a nil that gets content again, or a substitute. */
  replace(target: XmlElement, declaration: ElementDeclaration, type?: Type): TextEdit[] {
    return target.parent
      ? [replaceElement(target, writeInside(target.parent, [this.sample(declaration, type)], this.context))]
      : [];
  }

  /**
   * Changes the element's type. What the user wrote is kept if the new type has a place for it. The old type's sample
   * values are dropped, and the new type's required fields are added.
   */
  retype(target: XmlElement, declaration: ElementDeclaration, old: Type, type: Type): TextEdit[] {
    const isBare = target.children.length === 0 && idOf(target) === undefined;
    const holdsElements = type.kind === 'complex' && !textTypeOf(type) && !isOpen(type) && target.text.trim() === '';
    if (type.kind === 'simple' || isNil(target) || (isBare && !holdsElements))
      return this.replace(target, declaration, type);
    const [stated] = this.annotator.type(type, !isSameType(type, declaration.type));
    const written = target.attributes.find(
      ({ namespace, local }) => local === 'type' && isInstanceNamespace(namespace),
    );
    const typeName = written ?? stated?.name ?? qname(namespaces.xsi, 'type');
    if (isOpen(type)) return setAttributes(target, [[typeName, stated?.value]]);
    return [
      ...setAttributes(target, [[typeName, stated?.value], ...retypedAttributes(target, old, type)]),
      ...this.retypedChildren(target, old, type),
    ];
  }

  private retypedChildren(target: XmlElement, old: Type, type: ComplexType): TextEdit[] {
    const fields = fieldsOf(type);
    const kept = target.children.filter((each) => fieldFor(fields, each) && !isSampleChild(each, old, this.context));
    const content = inSchemaOrder(type, kept).map((each) => {
      const field = fieldFor(fields, each);
      return { field: field?.head ?? field, xml: this.carried(target, each, type) ?? '' };
    });
    for (const [rank, field] of fields.list.entries()) {
      if (field.min === 0 || content.some((each) => each.field === field)) continue;
      const before = content.findLastIndex((each) => each.field && fields.list.indexOf(each.field) < rank);
      content.splice(before + 1, 0, { field, xml: writeInside(target, [this.sample(field.element)], this.context) });
    }

    const margin = childMargin(target);
    const joined = (start: number, end?: number): string =>
      content
        .slice(start, end)
        .map(({ xml }) => xml)
        .join(margin === undefined ? '' : `\n${margin}`);
    if (target.children.length === 0) return content.length > 0 ? [insertChild(target, undefined, joined(0))] : [];
    // The content takes the places of old children, so that the comments between them stay. The last place takes the rest.
    const places = kept.length > 0 ? kept : target.children.slice(0, Math.min(1, content.length));
    return target.children.map((child) => {
      const index = places.indexOf(child);
      if (index < 0) return removeElement(child);
      return replaceElement(child, joined(index, child === places.at(-1) ? undefined : index + 1));
    });
  }

  /**
   * The XML of a child under the new type. If that type puts it in another namespace, only the child's text is kept.
   */
  private carried(parent: XmlElement, child: XmlElement, type: ComplexType): string | undefined {
    const declaration = fieldFor(fieldsOf(type), child)?.element;
    if (!declaration) return undefined;
    if (declaration.name.namespace === child.namespace) return child.source.text.slice(child.start, child.end);
    const node = this.sample(declaration);
    if (textTypeOf(declaration.type) && child.children.length === 0 && !isNil(child))
      node.children = [text(child.text)];
    return writeInside(parent, [node], this.context);
  }

  /** Swaps the elements of the branch in use for the required ones of another. */
  chooseBranch({ parent, after }: InsertionPoint, present: readonly XmlElement[], branch: Particle): TextEdit[] {
    const makeRequired = (particle: Particle): Particle => {
      const min = Math.max(1, particle.min);
      if (particle.kind === 'element' || particle.kind === 'any') return { ...particle, min };
      const anyRequired = particle.kind !== 'choice' && particle.particles.some((each) => each.min > 0);
      return {
        ...particle,
        min,
        particles: particle.particles.map((each, index) => (index === 0 && !anyRequired ? makeRequired(each) : each)),
      };
    };
    const holder = element('holder');
    this.sampled((sampler) => {
      sampler.fill(holder, { kind: 'complex', attributes: [], particle: makeRequired(branch) });
      return [];
    });
    const xml = writeInside(parent, holder.children, this.context);
    const [first, ...rest] = present;
    return first ? [replaceElement(first, xml), ...rest.map(removeElement)] : [insertChild(parent, after, xml)];
  }

  private sample(declaration: ElementDeclaration, type?: Type): ElementNode {
    // Header and Body are not values, so they have no type.
    if (isEnvelopeNamespace(declaration.name.namespace)) return element(declaration.name);
    const nodes = this.sampled((sampler) => sampler.element(declaration, type && (concreteTypes(type)[0] ?? type)));
    return nodes.find((node) => node.kind === 'element') ?? element(declaration.name);
  }

  private sampled(write: Parameters<typeof sampleNodes>[3]): XmlNode[] {
    const { version, encoded, registry, encoding } = this.context;
    return sampleNodes(
      version,
      encoded,
      { registry, encoding: { ...encoding, emptyArray: 'size-0' }, requiredOnly: true },
      write,
    );
  }

  private withoutNil(target: XmlElement): [QName, undefined][] {
    return target.attributes
      .filter(({ namespace, local }) => isInstanceNamespace(namespace) && /^(nil|null)$/.test(local))
      .map((each) => [each, undefined]);
  }

  /** Updates the size that an encoded array declares. */
  private resize(array: XmlElement, by: number): TextEdit[] {
    const stated = array.attributes.find(
      ({ namespace, local }) => isEncodingNamespace(namespace) && /^array(Type|Size)$/.test(local),
    );
    if (!stated || readArrayHeader(array)?.sizes.length !== 1) return [];
    const size = String(array.children.length + by);
    return setAttributes(array, [
      [stated, stated.local === 'arraySize' ? size : stated.value.replace(/\[[^[]*$/, `[${size}]`)],
    ]);
  }
}

/** The old type's attributes go if they are samples or have no place in the new type, and required ones are added. */
function retypedAttributes(target: XmlElement, old: Type, type: ComplexType): [QName, string | undefined][] {
  const changes: [QName, string | undefined][] = [];
  for (const attribute of target.attributes) {
    const oldUse = old.kind === 'complex' ? old.attributes.find(({ name }) => sameName(name, attribute)) : undefined;
    if (!oldUse) continue;
    const use = type.attributes.find(({ name }) => sameName(name, attribute));
    if (use && !isSampleValue(attribute.value, oldUse.type, oldUse)) continue;
    changes.push([attribute, use?.required ? (use.fixed ?? use.default ?? sampleValue(use.type)) : undefined]);
  }
  for (const use of type.attributes) {
    if (use.required && !target.attributes.some((each) => sameName(each, use.name)))
      changes.push([use.name, use.fixed ?? use.default ?? sampleValue(use.type)]);
  }
  return changes;
}

/** Undefined if the edits would leave text that is not XML, as a control character in a value does. */
export function editedText(original: string, edits: readonly TextEdit[]): string | undefined {
  const edited = applyEdits(original, edits);
  return readMessageXml(edited).wellFormed ? edited : undefined;
}
