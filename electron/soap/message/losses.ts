import { isDeepStrictEqual } from 'node:util';
import { remember } from '#shared/collections';
import type { JsonValue } from '#shared/values';
import { lineage, report, type XmlElement } from '../xml/element';
import { isEnvelopeNamespace, namespaces } from '../xml/names';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, type ComplexType, type SimpleType } from '../xsd/model';
import { hiddenSizes } from './array-header';
import {
  attributesOf,
  declaresInclude,
  holdsLoneText,
  holdsTextAmongChildren,
  isBlank,
  isNilWithContent,
  isSpecialKey,
  planContent,
  shapeOf,
  textsAround,
  type Reading,
} from './exact-content';
import { exactText, needsCare, prefixesIn } from './exact-text';
import { arrayTypeOf, arrayTypeToName, isFreePlace, namedType, typeToName } from './exact-type';
import { isNil } from './instance';
import { sharedValues } from './shared-values';
import { slotsOf } from './slots';
import { simpleToJson } from './to-json';
import { stringKeyed, type ArrayValue, type StructValue, type Value } from './value';

/** A message repeats its forms, and a few examples say enough. */
const mostFindings = 20;

const regularTypes = new WeakMap<ComplexType, boolean>();

/** Whether the names of a type's children settle their namespaces and their order. */
function isRegular(type: ComplexType): boolean {
  return remember(regularTypes, type, () => {
    const { wildcards, byName } = fieldsOf(type);
    if (type.mixed || wildcards.length > 0) return false;
    const tree = type.particle && slotsOf(type.particle);
    const hasOnePlace = [...byName.values()].every(
      ([field, another]) => field && !another && !field.head && tree?.takersOf(field.element.name).length === 1,
    );
    return hasOnePlace && !tree?.repeatsGroups;
  });
}

/** In a literal message, `href="cid:…"` on anything but a binary field may be no attachment at all. */
const isOrdinaryLink = ({ element, type }: Value, { encoded, registry }: Reading): boolean =>
  !encoded && registry.schemas !== undefined && type?.kind !== 'simple' && element.children.length === 0;

const hasGaps = (array: ArrayValue): boolean =>
  array.items.some((item) => !item || (item.kind === 'array' && item.element === array.element && hasGaps(item)));

/** As much of a value's plain JSON as decides which type an array of such values is sent with. */
function outlineOf(value: Value | undefined): JsonValue {
  if (!value || value.kind === 'nil') return null;
  if (value.kind === 'simple') return simpleToJson(value.text, value.textType);
  return value.kind === 'array' ? value.items.map(outlineOf) : {};
}

/** Reports where the plain JSON form holds less than the message. It sees every value, so its first tests are cheap. */
export class Losses {
  private readonly reported = new Set<string>();

  constructor(private readonly reading: Reading) {}

  readonly observe = (value: Value): void => {
    const { element } = value;
    if (this.reported.size > mostFindings) return;
    if (element.attributes.length > 0) this.checkAttributes(value);
    if (value.kind === 'simple') this.checkSimple(value, value.text, value.textType);
    else if (value.kind === 'struct') this.checkStruct(value);
    else if (value.kind === 'array') this.checkArray(value);
    else if (value.kind === 'map') this.checkMap(value);
    else if (value.kind === 'nil' && isNilWithContent(value))
      this.report(element, `the content of the nil ${element.local}`);
    else if (value.kind === 'attachment' && isOrdinaryLink(value, this.reading))
      this.report(element, `what ${element.local} holds beside its href`);
    else if (value.kind === 'attachment' && declaresInclude(value, this.reading))
      this.report(element, `the xop:Include that the contract declares in ${element.local}`);
    else if (value.kind === 'nil' && namedType(value) && !this.reading.encoded) this.checkType(value, null);
  };

  /** Call it when all references have been followed. */
  checkReferences(root: Value): void {
    for (const element of sharedValues(root).keys())
      this.report(
        element,
        `that several places hold the very same ${element.local === 'multiRef' ? 'value' : element.local}`,
      );
  }

  private report(element: XmlElement, what: string): void {
    if (this.reported.size > mostFindings || this.reported.has(what)) return;
    this.reported.add(what);
    const lost = this.reported.size > mostFindings ? `${what}, and may lose more after this place` : what;
    report(element, 'lossy-json', 'info', `The plain JSON form does not keep ${lost}. The exact form (--exact) does.`);
  }

  /** With no contract for an element, names and types are simply as on the wire, which is said once in the manual. */
  private isUnderContract({ element, declared }: Value): boolean {
    if (declared) return true;
    if (!this.reading.registry.schemas) return false;
    return !lineage(element).some(
      ({ namespace, local }) => isEnvelopeNamespace(namespace) && /^(?:Header|Fault)$/.test(local),
    );
  }

  private checkAttributes(value: Value): void {
    const { element } = value;
    for (const { key, attribute, use, global } of attributesOf(value, this.reading)) {
      if (isEnvelopeNamespace(attribute.namespace) || attribute.namespace === namespaces.serialization) continue;
      const name = `@${attribute.local} of ${element.local}`;
      if (value.kind !== 'struct') this.report(element, `the attribute ${name}`);
      else if (!this.isUnderContract(value)) continue;
      else if (key.startsWith('@{')) this.report(element, `the namespace of ${name}`);
      else if (global && prefixesIn(attribute.value, undefined, element.scope, global.type).length > 0)
        this.report(element, `what the prefix in ${name} stands for`);
      else this.checkText(element, name, attribute.value, use?.type);
    }
  }

  private checkSimple(value: Value, text: string, type: SimpleType | undefined): void {
    const { element, declared } = value;
    const isAsDeclared = type !== undefined && value.type === declared;
    if (isAsDeclared && !needsCare(type)) return;
    if ((!type && !declared && !text.includes(':')) || !this.isUnderContract(value)) return;
    this.checkText(element, element.local, text, type);
    if (isAsDeclared) return;
    if (namedType(value)) this.checkType(value, simpleToJson(text, type));
    else if (declared && isFreePlace(declared) && !this.reading.encoded)
      this.report(element, `that ${element.local} has no type`);
  }

  private checkText(element: XmlElement, name: string, text: string, type: SimpleType | undefined): void {
    if (prefixesIn(text, type, element.scope).length > 0) this.report(element, `what the prefix in ${name} stands for`);
    else if (
      type &&
      needsCare(type) &&
      !isDeepStrictEqual(exactText(text, type, element.scope), simpleToJson(text, type))
    )
      this.report(element, text.includes(':') ? `what the prefix in ${name} stands for` : `how ${name} is spelt`);
  }

  private checkType(value: Value, json: Parameters<typeof typeToName>[2]): void {
    if (this.isUnderContract(value) && typeToName(value, value.declared, json, this.reading) !== undefined)
      this.report(value.element, `the type of ${value.element.local}`);
  }

  private checkArray(value: ArrayValue): void {
    const { element, declared } = value;
    if (hasGaps(value)) this.report(element, `which items of ${element.local} are left out and which are nil`);
    if (!this.reading.encoded) return;
    if (hiddenSizes(element)) this.report(element, `the sizes of the empty array ${element.local}`);
    const type = arrayTypeOf(value, declared, this.reading);
    if (
      type !== declared &&
      this.isUnderContract(value) &&
      arrayTypeToName(type, declared, outlineOf(value)) !== undefined
    )
      this.report(element, `the type of the array ${element.local}`);
  }

  private checkMap(value: Extract<Value, { kind: 'map' }>): void {
    const { element, declared } = value;
    const keys = [...(stringKeyed(value.entries)?.keys() ?? [])];
    if (keys.some(isSpecialKey) || (isFreePlace(declared) && this.isUnderContract(value)))
      this.report(element, `that ${element.local} is a map`);
  }

  private checkStruct(value: StructValue): void {
    const { element } = value;
    const shape = shapeOf(value);
    if (value.typedBy === 'dataset' && element.children.length > 0)
      return this.report(element, `the schema and the row states of the DataSet ${element.local}`);
    if (value.typedBy === 'xsi:type' && !value.derived && value.type !== value.declared) this.checkType(value, {});
    if (element.children.length === 0) {
      const textType = value.type && textTypeOf(value.type);
      if (element.attributes.length > 0 && isNil(element)) this.report(element, `that ${element.local} is nil`);
      else if (!textType && holdsLoneText(value, this.reading) && isBlank(element.text))
        this.report(element, `the white space in ${element.local}`);
      else if (this.isUnderContract(value)) this.checkText(element, element.local, element.text, textType);
    } else if (!isRegular(shape)) {
      if (this.isUnderContract(value)) this.checkChildren(value);
      else this.checkUntypedChildren(value);
    }
  }

  private checkChildren(value: StructValue): void {
    const { element } = value;
    const { members, reason } = planContent(value, this.reading);
    const renamed = members.find(({ key }) => key.startsWith('{'));
    if (renamed) this.report(renamed.value.element, `the namespace of ${renamed.value.element.local}`);
    if (reason === 'text') this.report(element, `where the text in ${element.local} stands`);
    else if (reason === 'order') this.report(element, `the order of the elements in ${element.local}`);
    else if (reason && !renamed) this.report(element, `which declaration each element in ${element.local} has`);
    else if (isBlank(element.text) && holdsTextAmongChildren(element, shapeOf(value), this.reading.encoded))
      this.report(element, `the white space in ${element.local}`);
  }

  private checkUntypedChildren({ element, fields }: StructValue): void {
    const { children } = element;
    if (fields.has('#text') && textsAround(element, children).slice(1).some(Boolean))
      this.report(element, `where the text in ${element.local} stands`);
    const isSplit = (child: XmlElement, position: number): boolean => {
      const run = child.local === children[position - 1]?.local ? undefined : fields.get(child.local);
      return run?.kind === 'array' && run.repeated === true && run.element.start !== child.start;
    };
    if (children.some(isSplit)) this.report(element, `the order of the elements in ${element.local}`);
  }
}
