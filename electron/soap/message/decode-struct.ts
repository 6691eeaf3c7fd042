import { listOf, shorten } from '#shared/text';
import { report, type XmlElement } from '../xml/element';
import { describeNamespace, sameName, type QName } from '../xml/names';
import { normalizeSpace } from '../xsd/check-value';
import { fieldNamed, fieldsIgnoringCase, fieldsOf, type Field, type Fields } from '../xsd/fields';
import { lexicalSpace } from '../xsd/lexical';
import { admits, isOpen, textTypeOf, typeLabel, type ElementDeclaration, type SimpleType } from '../xsd/model';
import type { Decoder } from './decoder';
import { expecting, nothingExpected } from './expectation';
import { isRpcResult, isUnread } from './instance';
import type { Origin, SimpleValue, StructValue, Value } from './value';

/** Text that is not of its type stays text, with a finding: a wrong value is never turned into 0 or false. */
export function decodeSimple(
  { element, type, typedBy, declared }: Origin,
  name: string,
  text: string,
  textType: SimpleType | undefined,
): SimpleValue {
  if (textType && !hasFormOf(textType, text)) {
    const message = `${name} is "${shorten(text)}", which is not ${lexicalSpace(textType.builtIn).expectation} (${typeLabel(textType)}).`;
    report(element, 'invalid-value', 'warning', message, element.local);
    return { kind: 'simple', element, type, typedBy, declared, text, textType: undefined };
  }
  return { kind: 'simple', element, type, typedBy, declared, text, textType };
}

/** Only what decides the JSON form is checked here. The rest is validation's work. */
export function hasFormOf(type: SimpleType, text: string): boolean {
  const space = lexicalSpace(type.builtIn);
  const converted = space.order === 'decimal' || space.order === 'float' || type.builtIn === 'boolean';
  return !converted || space.accepts(text) || space.accepts(normalizeSpace(type, text));
}

export function decodeStruct(
  decoder: Decoder,
  origin: Origin,
  derived?: QName,
  text = origin.element.text,
): StructValue {
  const { element, type } = origin;
  const complex = type?.kind === 'complex' ? type : undefined;
  const values = new Map<string, Value>();

  for (const attribute of element.attributes) {
    if (decoder.isProtocol(attribute)) continue;
    const use =
      complex?.attributes.find(({ name }) => sameName(name, attribute)) ??
      complex?.attributes.find(({ name }) => name.local === attribute.local);
    const at = { element, type: use?.type, typedBy: use ? 'wsdl' : 'none' } as const;
    const key = values.has(`@${attribute.local}`) ? attribute.name : attribute.local;
    values.set(`@${key}`, { ...decodeSimple(at, attribute.name, attribute.value, use?.type), isPart: true });
  }

  const fields = complex && !isOpen(complex) ? fieldsOf(complex) : undefined;
  decodeChildren(decoder, element.children, fields, values);
  for (const field of fields?.repeating ?? []) {
    const { local } = field.element.name;
    if (!values.has(local))
      values.set(local, { kind: 'array', element, ...expecting(field.element), items: [], repeated: true });
  }

  const textType = type && element.children.length === 0 ? textTypeOf(type) : undefined;
  if (textType || /[^ \t\r\n]/.test(element.text)) {
    const at = { element, type: textType, typedBy: textType ? origin.typedBy : 'none' } as const;
    values.set('#text', { ...decodeSimple(at, element.local, textType ? text : element.text, textType), isPart: true });
  }
  return { kind: 'struct', element, type, typedBy: origin.typedBy, declared: origin.declared, fields: values, derived };
}

export interface ChildOptions {
  /** Fields that were matched by something other than their names. */
  assigned?: Map<XmlElement, Field>;
  literalXml?: boolean;
}

export function decodeChildren(
  decoder: Decoder,
  children: readonly XmlElement[],
  fields: Fields | undefined,
  values: Map<string, Value>,
  { assigned, literalXml }: ChildOptions = {},
): void {
  for (const child of children) {
    if (isRpcResult(child) || isUnread(child)) continue;
    const field = assigned?.get(child) ?? (fields && matchField(decoder, fields, child));
    const matchesWildcard = !field && fields?.wildcards.some((wildcard) => admits(wildcard, child.namespace));
    const declaration = field?.element ?? (matchesWildcard ? decoder.registry.schemas?.element(child) : undefined);
    const isExempt = !field && declaration && fields && isSkippedMisfit(fields, declaration, child);
    const expected = declaration && !isExempt ? expecting(declaration) : nothingExpected;
    const value = decoder.accessor(child, literalXml ? { ...expected, literalXml } : expected);

    const key = field?.element.name.local ?? child.local;
    const earlier = values.get(key);
    if (earlier?.kind === 'array' && earlier.repeated) earlier.items.push(decoder.condense(value));
    else if (!earlier && (field?.max ?? 1) <= 1) values.set(key, value);
    else {
      const { element, type, typedBy } = earlier ?? value;
      values.set(key, {
        kind: 'array',
        element,
        type,
        typedBy,
        items: earlier ? [earlier, value] : [value],
        repeated: true,
      });
    }
  }
}

/** A text that a wildcard skips need not be of the type that its name has elsewhere. */
function isSkippedMisfit({ wildcards }: Fields, { type }: ElementDeclaration, child: XmlElement): boolean {
  const isSkipped = wildcards.every((each) => each.processContents === 'skip' || !admits(each, child.namespace));
  return isSkipped && type.kind === 'simple' && !hasFormOf(type, child.text);
}

/**
 * Looks for the exact name, then for the local name in another namespace, then ignores case. It never guesses between
 * two candidates.
 */
function matchField(decoder: Decoder, fields: Fields, child: XmlElement): Field | undefined {
  const exact = fieldNamed(fields, child);
  if (exact) return exact;
  const [sameLocalName] = fields.byName.get(child.local) ?? [];
  if (sameLocalName) {
    const { name } = sameLocalName.element;
    // In SOAP encoding stacks differ on qualifying accessors, and all of them read either form.
    if (!decoder.encoded && name.local === child.local && !sameLocalName.element.mapped) {
      const cause = `${child.local} is in ${describeNamespace(child.namespace)}, but the contract puts it in ${describeNamespace(name.namespace)}.`;
      report(
        child,
        'wrong-namespace',
        'warning',
        `${cause} ASMX and JAX-WS silently read such an element as 0 or null.`,
      );
    }
    return sameLocalName;
  }
  if (fields.wildcards.some((wildcard) => admits(wildcard, child.namespace))) return undefined;

  const candidates = fieldsIgnoringCase(fields, child.local);
  const names = candidates.map((field) => field.element.name.local);
  // If a sibling spells the name exactly, the field belongs to that sibling.
  if (candidates.length === 1 && !child.parent?.children.some((sibling) => sibling.local === names[0])) {
    report(
      child,
      'field-case',
      'warning',
      `${child.local} matches ${names[0]} only when case is ignored. Most stacks do not ignore it.`,
      child.local,
    );
    return candidates[0];
  }
  if (candidates.length > 1) {
    report(
      child,
      'field-case',
      'warning',
      `${child.local} could be ${listOf(names)} if case is ignored, so it is matched with neither.`,
      child.local,
    );
  } else {
    report(
      child,
      'unexpected-element',
      'warning',
      `${child.local} is not declared in ${child.parent?.local}.`,
      child.local,
    );
  }
  return undefined;
}
