import { lazy, remember } from '#shared/collections';
import type { TypeMapping } from '#shared/workspace/mapping';
import type { MappingRegistry } from '../mapping/registry';
import { child, report, type XmlAttribute, type XmlElement } from '../xml/element';
import { clark, isEncodingNamespace, namespaces, type QName } from '../xml/names';
import { encodedArray, missingType, withRanks } from '../xsd/built-in-types';
import { isOpen, isSameType, type Type } from '../xsd/model';
import { readArrayHeader } from './array-header';
import { decodeArray } from './decode-array';
import { attachedTo, checkSwaRef } from './decode-attachment';
import { decodeDataSet } from './decode-dataset';
import { decodeScripted } from './decode-scripted';
import { decodeSimple, decodeStruct } from './decode-struct';
import { declaredBy, nothingExpected, type Expectation } from './expectation';
import {
  elementsById,
  encodingStyleOf,
  isNil,
  isProtocolAttribute,
  referencedId,
  wcfReferents,
  xsiType,
} from './instance';
import { referenceIn } from './referents';
import type { Origin, ReferenceValue, StructValue, Value } from './value';

/** Gaps in sparse arrays are limited, because a tiny message could otherwise use a great deal of memory. */
const maxGaps = 1_000_000;
/** A message may nest deeper than the call stack allows, so levels below this depth are queued and decoded later. */
const maxRecursionDepth = 200;

export interface DecoderHooks {
  /** Swaps an item of a long list for something smaller. */
  condense?: (item: Value) => Value;
  /** Sees each value when it has been decoded. */
  observe?: (value: Value) => void;
  /** The ids of the parts that came beside the envelope, where they are known. */
  partIds?: ReadonlySet<string>;
  /** Reads as an older Lather did, for the snapshots that it stored. The Body's element then has its declared type. */
  olderReading?: { keepsWcfAttributes: boolean };
}

/** Turns the elements of one message into values. */
export class Decoder {
  readonly registry: MappingRegistry;
  private readonly ids: () => Map<string, XmlElement>;
  private readonly wcfReferents: () => ReturnType<typeof wcfReferents>;
  private readonly targets = new Map<XmlElement, Map<Type | undefined, ReferenceValue['target']>>();
  /** References are followed from here and not by recursion, so a long chain of them needs no stack. */
  private readonly pending: (() => void)[] = [];
  private readonly typesByName = new Map<string, Map<string, Type>>();
  private readonly arrayTypes = new Map<string, Type>();
  private readonly scripted = new Map<Value, TypeMapping>();
  private gaps = 0;
  private depth = 0;
  private hasPostponed = false;

  constructor(
    root: XmlElement,
    registry: MappingRegistry,
    readonly encoded: boolean,
    private readonly hooks: DecoderHooks = {},
  ) {
    this.registry = registry.forStyle(encoded);
    this.ids = lazy(() => elementsById(root));
    this.wcfReferents = lazy(() => wcfReferents(root));
  }

  /** Runs a decoding, then decodes all that it referred to. */
  run<Result>(decode: () => Result): Result {
    const result = decode();
    for (let next = this.pending.pop(); next; next = this.pending.pop()) next();
    return result;
  }

  accessor(element: XmlElement, surroundings: Expectation): Value {
    const expected = this.applyMapping(element, surroundings);
    const id = element.attributes.length > 0 ? this.referencedId(element) : undefined;
    return id === undefined ? this.value(element, expected) : this.reference(element, id, expected);
  }

  /** The element of a wrapped document, which is a struct whatever it holds. */
  wrapper(element: XmlElement, expected: Expectation): StructValue {
    if (this.hooks.olderReading) return decodeStruct(this, { element, ...expected });
    const origin: Origin = expected.type ? this.chooseType(element, expected) : { element, typedBy: expected.typedBy };
    return decodeStruct(this, origin, this.derivedName(origin.type, expected));
  }

  private referencedId(element: XmlElement): string | undefined {
    return this.encoded || !this.hooks.olderReading?.keepsWcfAttributes
      ? referenceIn(element, this.encoded)
      : undefined;
  }

  isProtocol(attribute: XmlAttribute): boolean {
    const isKept = this.hooks.olderReading?.keepsWcfAttributes && attribute.namespace === namespaces.serialization;
    return !isKept && isProtocolAttribute(attribute, this.encoded);
  }

  /** Runs the user's codecs on the values of their types. Until then, those values are as they were sent. */
  runScripts(): void {
    if (this.scripted.size > 0) decodeScripted(this.scripted, this.registry.limits);
  }

  /** The type of this name, or one that stands in for it and constrains nothing. */
  typeNamed(name: QName): Type {
    const inNamespace = remember(this.typesByName, name.namespace, () => new Map<string, Type>());
    return remember(inNamespace, name.local, () => this.registry.type(name) ?? missingType(name));
  }

  /** Each is made once, because a reference's target is decoded once for each type, and a cycle would never end. */
  itemTypeNamed(name: QName, ranks: string): Type {
    const type = this.typeNamed(name);
    if (ranks === '') return type;
    return remember(this.arrayTypes, clark(name) + ranks, () => withRanks(() => type, ranks));
  }

  /** An item with a part that is still to be decoded cannot be condensed. */
  condense(item: Value): Value {
    return this.hasPostponed ? item : (this.hooks.condense?.(item) ?? item);
  }

  allowGaps(count: number): boolean {
    const allowed = this.gaps + count <= maxGaps;
    if (allowed) this.gaps += count;
    return allowed;
  }

  private applyMapping(element: XmlElement, expected: Expectation): Expectation {
    const mapping = this.registry.element(element);
    if (!mapping) return expected;
    const type = mapping.as ? this.registry.resolve(mapping.as) : undefined;
    if (mapping.as && !type) {
      report(
        element,
        'unknown-type',
        'warning',
        `The mapping of ${element.local} names the type ${mapping.as}, which is not known.`,
      );
    }
    const nilAsEmpty = mapping.nilAsEmpty ?? expected.nilAsEmpty;
    return type ? { type, typedBy: 'mapping', forced: true, nilAsEmpty } : { ...expected, nilAsEmpty };
  }

  private reference(element: XmlElement, id: string, expected: Expectation): ReferenceValue {
    const referent = this.encoded ? this.ids().get(id) : this.wcfReferents()(element, id);
    const { type, typedBy } = expected;
    const reference = { kind: 'reference', id, element, type, typedBy, declared: declaredBy(expected) } as const;
    if (!referent) {
      report(element, 'dangling-reference', 'error', `${element.local} refers to #${id}, but no element has that id.`);
      return { ...reference, target: {} };
    }
    const byType = remember(this.targets, referent, () => new Map<Type | undefined, ReferenceValue['target']>());
    const target = remember(byType, expected.type, () => {
      const shared: ReferenceValue['target'] = {};
      this.pending.push(() => {
        const nextId = this.referencedId(referent);
        shared.value =
          nextId === undefined ? this.value(referent, expected) : this.reference(referent, nextId, expected);
      });
      return shared;
    });
    return { ...reference, target };
  }

  private value(element: XmlElement, expected: Expectation): Value {
    if (this.depth >= maxRecursionDepth) return this.postponed(element, expected);
    this.depth++;
    const value = this.wireValue(element, expected);
    this.depth--;
    this.hooks.observe?.(value);
    return this.withCodec(value);
  }

  private postponed(element: XmlElement, expected: Expectation): Value {
    const value: Value = { kind: 'nil', element, type: expected.type, typedBy: expected.typedBy };
    this.hasPostponed = true;
    this.pending.push(() => this.withCodec(Object.assign(value, this.wireValue(element, expected))));
    return value;
  }

  private withCodec(value: Value): Value {
    const mapping = this.registry.scriptMapping(value.type);
    if (mapping && value.kind !== 'nil' && value.kind !== 'attachment') this.scripted.set(value, mapping);
    return value;
  }

  private wireValue(element: XmlElement, expected: Expectation): Value {
    const origin = this.chooseType(element, expected);
    const { type } = origin;
    const complex = type?.kind === 'complex' ? type : undefined;
    const plain = element.attributes.length === 0;
    if (!plain && isNil(element)) return this.nil(origin, expected);

    const contentId =
      plain && element.children.length !== 1 ? undefined : attachedTo(origin, this.encoded, this.hooks.partIds);
    if (contentId !== undefined) return { kind: 'attachment', ...origin, contentId };
    if (complex?.content === 'literal-xml' || this.isLiteralXml(element, expected)) return { kind: 'xml', ...origin };
    if (complex?.content === 'map') return this.map(origin);

    const open = !type || isOpen(type);
    const header = open || complex?.array ? readArrayHeader(element) : undefined;
    if (header || complex?.array) return decodeArray(this, origin, header, expected);

    const dataSet =
      element.children.length > 0 && element.children.length <= 2 && child(element, 'diffgram', namespaces.diffgram);
    if (dataSet) return decodeDataSet(this, origin, dataSet);

    const hasAttributes = !plain && element.attributes.some((attribute) => !this.isProtocol(attribute));
    const derived = this.derivedName(type, expected);
    const text = element.text || (expected.whenEmpty ?? '');
    if (element.children.length === 0 && !hasAttributes) {
      if (type?.kind === 'simple' && type.builtIn === 'anyURI') checkSwaRef(origin, this.hooks.partIds);
      if (type?.kind === 'simple') return decodeSimple(origin, element.local, text, type);
      if (complex?.simpleContent && !derived) return decodeSimple(origin, element.local, text, complex.simpleContent);
      const namedStruct = complex?.name && !complex.missing && complex.name.namespace !== namespaces.xsd;
      if (open && !(namedStruct && element.text.trim() === ''))
        return decodeSimple(origin, element.local, text, undefined);
    }
    return decodeStruct(this, origin, derived, text);
  }

  /** The precedence: a mapping of the element, `xsi:type`, then the array's item type or the contract. */
  private chooseType(element: XmlElement, expected: Expectation): Origin {
    const declared = expected.type && this.registry.amended(expected.type);
    const specific = declared !== undefined && !isOpen(declared);
    const fromSurroundings = {
      element,
      type: declared,
      declared: declaredBy(expected),
      typedBy: declared && (specific || declared.name?.local !== 'anyType') ? expected.typedBy : 'none',
    } as const;
    const name =
      (element.attributes.length > 0 ? xsiType(element) : undefined) ??
      (specific ? undefined : this.typeInName(element));
    if (!name) return fromSurroundings;

    const type = this.typeNamed(name);
    // A mapping to a base type still lets the message name a type derived from it.
    const mayBeDerived = type.kind === 'complex' && type.base && declared?.kind === 'complex' && !declared.array;
    if (expected.forced && !mayBeDerived) return fromSurroundings;
    const generic = isOpen(type) || type === encodedArray;
    if (type.kind === 'complex' && type.missing && specific) {
      report(
        element,
        'unknown-type',
        'warning',
        `The xsi:type ${clark(name)} is not known, so ${element.local} is read as declared.`,
      );
    }
    if (generic && specific && (type !== encodedArray || (declared.kind === 'complex' && declared.array)))
      return fromSurroundings;
    return { element, type, declared: fromSurroundings.declared, typedBy: 'xsi:type' };
  }

  /** SOAP 1.1 section 5.1: an element may be named after its type, as `soapenc:int` and ASMX's independent elements are. */
  private typeInName(element: XmlElement): QName | undefined {
    if (isEncodingNamespace(element.namespace)) return element;
    const mayBeIndependent = this.encoded && element.namespace && element.parent?.local === 'Body';
    return mayBeIndependent && this.registry.type(element) ? element : undefined;
  }

  private derivedName(type: Type | undefined, expected: Expectation): QName | undefined {
    const declared = declaredBy(expected);
    if (type?.kind !== 'complex' || !type.name || !declared || isSameType(type, declared)) return undefined;
    return isEncodingNamespace(type.name.namespace) || type.name.namespace === namespaces.xsd ? undefined : type.name;
  }

  private isLiteralXml(element: XmlElement, expected: Expectation): boolean {
    const style = element.attributes.length > 0 ? encodingStyleOf(element) : undefined;
    if (expected.forced) return false;
    return style === undefined ? expected.literalXml === true : style === namespaces.literalXml;
  }

  private nil(origin: Origin, expected: Expectation): Value {
    const { element, type } = origin;
    if (expected.nilAsEmpty ?? this.registry.typeMapping(type?.name)?.nilAsEmpty) {
      return { kind: 'array', ...origin, typedBy: 'mapping', items: [] };
    }
    if (type?.kind === 'complex' && type.array) {
      const message =
        `${element.local} is nil, and may mean an empty array. ` +
        'ATL Server writes nil for both; Apache SOAP clients expect an array of size 0 and fail here.';
      report(element, 'nil-array', 'warning', message, element.local);
    }
    return { kind: 'nil', ...origin };
  }

  private map(origin: Origin): Value {
    const entries = origin.element.children.map((item) => {
      const id = referencedId(item);
      const pair = (id === undefined ? undefined : this.ids().get(id)) ?? item;
      const part = (name: string): Value => {
        const element = child(pair, name);
        return element ? this.accessor(element, nothingExpected) : { kind: 'nil', element: pair, typedBy: 'none' };
      };
      return { key: part('key'), value: part('value') };
    });
    return { kind: 'map', ...origin, entries };
  }
}
