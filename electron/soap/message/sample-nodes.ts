import type { NamespaceScope } from '../xml/element';
import type { QName } from '../xml/names';
import type { ElementNode, TextValue, XmlNode } from '../xml/writer';
import { atomsOf, checkValue, valueKey } from '../xsd/check-value';
import type { AttributeUse, ElementDeclaration, SimpleType } from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { isNameType } from '../xsd/value-space';
import { schemaValue } from './schema-value';
import { partReferenceOf, sampleReference } from './attachment-fields';

/** A value in a sample, which may still change so that keys and references hold. */
export class SampleValue {
  constructor(
    readonly type: SimpleType,
    public text: string,
    readonly isFixed: boolean,
    /** The prefixes in force where the schema writes the text, if it does. */
    private readonly scope: NamespaceScope | undefined,
    private readonly write: (value: TextValue) => void,
  ) {
    this.set(text);
  }

  get key(): string {
    return valueKey(this.type, this.text);
  }

  set(text: string): void {
    this.text = text;
    const atoms = atomsOf(this.type, text);
    if (!atoms.some(({ type }) => isNameType(type))) return this.write(text);
    const listedIn = ({ facets }: SimpleType, value: string): NamespaceScope | undefined =>
      facets.enumerationScopes?.[facets.enumeration?.indexOf(value) ?? -1];
    const items = atoms.map((atom) => {
      const scope = this.scope ?? listedIn(this.type, text) ?? listedIn(atom.type, atom.text);
      return isNameType(atom.type) ? schemaValue({ ...atom.type, builtIn: 'QName' }, atom.text, scope) : atom.text;
    });
    this.write(items.length === 1 ? (items[0] ?? '') : items);
  }
}

/** The first value of an element or an attribute: the one that its declaration gives, or else its type's sample. */
export function valueFor(
  type: SimpleType,
  declaration: AttributeUse | ElementDeclaration,
  write: (value: TextValue) => void,
): SampleValue {
  const { fixed, default: usual, scope } = declaration;
  const given = fixed ?? (usual && checkValue(type, usual) === undefined ? usual : undefined);
  const namesPart = partReferenceOf(type) === 'text' && checkValue(type, sampleReference) === undefined;
  if (given === undefined)
    return new SampleValue(type, namesPart ? sampleReference : sampleValue(type), false, undefined, write);
  return new SampleValue(type, given, fixed !== undefined, scope, write);
}

/** An element or an attribute of a sample, as the rules for keys and IDs see it. */
export class SampleNode {
  children: SampleNode[] = [];
  attributes: SampleNode[] = [];
  value: SampleValue | undefined;
  isNillable = false;
  /** Whether this element, or one around it, has an identity constraint. */
  isConstrained = false;
  /** Replaces the element's content by nil, where its declaration allows that. */
  writeNil?: () => void;
  /** The element as it is written, once it has content. */
  xml: ElementNode | undefined;
  /** Set if the node is optional. It takes the node out of the XML. */
  erase: (() => void) | undefined;
  private isErased = false;

  constructor(
    readonly name: QName,
    private readonly parent?: SampleNode,
  ) {}

  get isGone(): boolean {
    return this.isErased || (this.parent?.isGone ?? false);
  }

  /** The children from `first` on can be left out, but only together. `written` is their XML, with the comments about it. */
  markOptional(first: number, written: readonly XmlNode[]): void {
    const members = this.children.slice(first);
    const erase = (): void => {
      if (this.xml) this.xml.children = this.xml.children.filter((each) => !written.includes(each));
      for (const member of members) member.isErased = true;
      this.children = this.children.filter((each) => !each.isErased);
    };
    for (const member of members) member.erase ??= erase;
  }

  /** Leaves out this node, or else the nearest optional one around it inside `scope`. It says whether there was one. */
  leaveOut(scope?: SampleNode): boolean {
    const { parent } = this;
    if (this === scope || !parent) return false;
    if (!this.erase) return parent.leaveOut(scope);
    this.erase();
    this.isErased = true;
    parent.children = parent.children.filter((each) => each !== this);
    parent.attributes = parent.attributes.filter((each) => each !== this);
    return true;
  }

  /** Makes this element nil, or else the nearest one around it that may be. */
  makeNil(): void {
    if (!this.writeNil) return this.parent?.makeNil();
    this.writeNil();
    for (const child of this.children) child.isErased = true;
    this.children = [];
  }

  /** This node and all the elements and attributes below it. */
  all(): SampleNode[] {
    const nodes: SampleNode[] = [this];
    for (const node of nodes) nodes.push(...node.attributes, ...node.children);
    return nodes;
  }
}
