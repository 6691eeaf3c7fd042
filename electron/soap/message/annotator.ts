import type { EncodingOptions } from '#shared/encoding';
import type { SoapVersion } from '#shared/values';
import {
  isEncodingNamespace,
  isSchemaNamespace,
  namespaces,
  qname,
  schemaNamespaceByYear,
  type QName,
} from '../xml/names';
import { element, type AttributeNode, type ElementNode } from '../xml/writer';
import { anyType, vectorType } from '../xsd/built-in-types';
import { isSameType, type ComplexType, type Type } from '../xsd/model';
import { encodingNamespaces, soapName } from './envelope';

const namesIn1999 = new Map([
  ['anyType', 'ur-type'],
  ['dateTime', 'timeInstant'],
  ['duration', 'timeDuration'],
  ['anyURI', 'uriReference'],
]);

interface Compound {
  node: ElementNode;
  referrers: ElementNode[];
}

/**
 * Writes the attributes that types and SOAP encoding add to an element, following the encoding options.
 * Samples and encoded values both go through it, so that they cannot disagree.
 */
export class Annotator {
  readonly encodingNamespace: string;
  private readonly schemaNamespace: string;
  private readonly compounds = new Map<ElementNode, Compound>();
  /** A position stays with the item when its value moves out to an independent element. */
  private readonly positions = new Map<ElementNode, AttributeNode>();

  constructor(
    readonly version: SoapVersion,
    readonly encoded: boolean,
    readonly options: EncodingOptions,
  ) {
    this.encodingNamespace = encodingNamespaces[version];
    this.schemaNamespace = schemaNamespaceByYear[encoded ? options.schemaYear : 2001];
  }

  nil(): AttributeNode {
    const modern = this.schemaNamespace === namespaces.xsd;
    return { name: qname(`${this.schemaNamespace}-instance`, modern ? 'nil' : 'null'), value: modern ? 'true' : '1' };
  }

  encodingStyle(style = this.encodingNamespace): AttributeNode {
    return { name: soapName(this.version, 'encodingStyle'), value: style };
  }

  /** `xsi:type`, where the style calls for it or where it is `needed` because the type is not the declared one. */
  type(type: Type, needed: boolean): AttributeNode[] {
    const name = needed || (this.encoded && this.options.xsiType === 'write') ? this.nameOf(type) : undefined;
    return name ? [{ name: qname(`${this.schemaNamespace}-instance`, 'type'), value: name }] : [];
  }

  array(type: ComplexType, itemType: Type, sizes: readonly number[]): AttributeNode[] {
    if (isSameType(type, vectorType)) return this.type(type, true);
    const encoding = (local: string): QName => qname(this.encodingNamespace, local);
    const marked =
      this.encoded && this.options.xsiType === 'write' ? this.type({ ...anyType, name: encoding('Array') }, true) : [];

    let item = itemType;
    let ranks = '';
    const seen = new Set<Type>();
    while (item.kind === 'complex' && item.array && !isSameType(item, vectorType) && !seen.has(item)) {
      seen.add(item);
      ranks = `[${','.repeat(item.array.dimensions - 1)}]${ranks}`;
      item = item.array.itemType;
    }
    const name = this.nameOf(item) ?? this.nameOf(anyType) ?? encoding('Array');
    if (this.version === '1.1')
      return [...marked, { name: encoding('arrayType'), value: { ...name, suffix: `${ranks}[${sizes.join(',')}]` } }];
    // SOAP 1.2 has no notation for an array of arrays: the inner ones describe themselves.
    const described = ranks ? [] : [{ name: encoding('itemType'), value: name }];
    return [...marked, ...described, { name: encoding('arraySize'), value: sizes.join(' ') }];
  }

  /** Records where an item of a sparse array stands. */
  position(item: ElementNode, coordinates: readonly number[]): void {
    this.positions.set(item, { name: qname(this.encodingNamespace, 'position'), value: `[${coordinates.join(',')}]` });
  }

  offset(coordinates: readonly number[]): AttributeNode {
    return { name: qname(this.encodingNamespace, 'offset'), value: `[${coordinates.join(',')}]` };
  }

  /** Records a struct or an array. Only those are written as independent elements. */
  compound(node: ElementNode): void {
    if (this.encoded && !this.compounds.has(node)) this.compounds.set(node, { node, referrers: [] });
  }

  refer(referrer: ElementNode, target: ElementNode): void {
    this.compounds.get(target)?.referrers.push(referrer);
  }

  /** Links the references, and gives the independent elements that must follow the call in the Body. */
  finish(independent = this.options.references === 'multi-ref'): ElementNode[] {
    const hoisted: ElementNode[] = [];
    let count = 0;
    for (const { node, referrers } of this.compounds.values()) {
      // SOAP 1.2 has no independent elements: a value stays where it first occurs.
      const hoist = independent && this.version === '1.1';
      if (!hoist && referrers.length === 0) continue;
      const { identity, reference } = this.linkAttributes(`id${count}`);
      count++;
      for (const referrer of referrers) referrer.attributes = [reference];
      if (!hoist) {
        node.attributes.unshift(identity);
        continue;
      }
      const root = { name: qname(this.encodingNamespace, 'root'), value: '0' };
      const attributes = [identity, root, this.encodingStyle(), ...node.attributes];
      hoisted.push({ ...element('multiRef', attributes, node.children), prefixes: node.prefixes });
      node.attributes = [reference];
      node.children = [];
    }
    for (const [item, position] of this.positions) item.attributes.push(position);
    this.positions.clear();
    this.compounds.clear();
    return hoisted;
  }

  /** The attribute that gives a value its id, and the attribute that refers to it. */
  private linkAttributes(id: string): { identity: AttributeNode; reference: AttributeNode } {
    if (this.version === '1.1') {
      return {
        identity: { name: qname('', 'id'), value: id },
        reference: { name: qname('', 'href'), value: `#${id}` },
      };
    }
    return {
      identity: { name: qname(this.encodingNamespace, 'id'), value: id },
      reference: { name: qname(this.encodingNamespace, 'ref'), value: id },
    };
  }

  private nameOf(type: Type): QName | undefined {
    const name = type.name ?? (type.kind === 'simple' ? qname(namespaces.xsd, type.builtIn) : undefined);
    if (name && isEncodingNamespace(name.namespace)) return qname(this.encodingNamespace, name.local);
    if (!name || !isSchemaNamespace(name.namespace)) return name;
    if (this.schemaNamespace === namespaces.xsd) return qname(namespaces.xsd, name.local);
    if (name.local === 'base64Binary') return qname(this.encodingNamespace, 'base64');
    const renamed =
      name.local === 'anyType' && this.options.schemaYear === 2000 ? undefined : namesIn1999.get(name.local);
    return qname(this.schemaNamespace, renamed ?? name.local);
  }
}
