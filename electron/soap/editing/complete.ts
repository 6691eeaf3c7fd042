import type { Completion } from '#shared/contract/editing';
import { Annotator } from '../message/annotator';
import { marginOf } from '../xml/edits';
import { descendants, type XmlElement } from '../xml/element';
import { escapeAttribute, escapeText } from '../xml/escape';
import { clark, isEnvelopeNamespace, localPart, namespaces, qname, sameName, type QName } from '../xml/names';
import { readMessageXml } from '../xml/read-message';
import { element, suggestPrefix, text } from '../xml/writer';
import { matchContent } from '../xsd/content-model';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, typeLabel, type ElementDeclaration, type SimpleType, type Type } from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { declaredAt, itemDeclaration, writeInside, type EditingContext } from './context';
import { variantsOf } from './form-row';

/** What may be typed at the cursor. Only the text before the cursor is read, because the rest is often broken. */
export function complete(xml: string, offset: number, context: EditingContext): Completion[] {
  const before = xml.slice(0, offset);
  const tagStart = before.lastIndexOf('<');
  const tag = tagStart < 0 ? '' : before.slice(tagStart);
  if (/^<[/!?]/.test(tag) && !tag.includes('>')) return [];
  if (/^<[^\s>]*$/.test(tag)) return elements(openElement(before.slice(0, tagStart)), tagStart, context);

  const inTag =
    /^(<[^\s>]+(?:\s+[^\s=>]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s+(?:([^\s=>]+)\s*=\s*["']([^"']*)|([^\s=>/]*))$/.exec(tag);
  if (inTag) {
    const [, finishedPart = '', name, typedValue = '', typedName = ''] = inTag;
    const owner = openElement(`${before.slice(0, tagStart)}${finishedPart}>`);
    if (!owner) return [];
    return name === undefined
      ? attributes(owner, offset - typedName.length, context)
      : attributeValues(owner, name, offset - typedValue.length, context);
  }

  const contentStart = before.lastIndexOf('>') + 1;
  const parent = openElement(before.slice(0, contentStart));
  const textType = parent && textTypeOf(declaredAt(parent, context).type);
  if (textType) return values(textType, contentStart, escapeText);
  const partialName = /(?<![\w:.-])[\w:.-]*$/.exec(before)?.[0] ?? '';
  return elements(parent, offset - partialName.length, context);
}

/** The element that is still open where the text ends. */
function openElement(before: string): XmlElement | undefined {
  const { root } = readMessageXml(`${before}<cursor/>`);
  return root && [...descendants(root)].find(({ start }) => start === before.length)?.parent;
}

function allowedChildren(parent: XmlElement, type: Type, context: EditingContext): ElementDeclaration[] {
  if (type.kind === 'simple') return [];
  if (type.array) return [itemDeclaration(parent, type, context)];
  if (!type.particle) return [];
  const earlier = parent.children.slice(0, -1);
  const { matched, expected } = matchContent(type.particle, earlier);
  const inOrder = expected.flatMap((term) => (term.kind === 'element' ? term.element : []));
  const remaining = fieldsOf(type).list.filter(
    (field) => earlier.filter(({ local }) => local === field.element.name.local).length < field.max,
  );
  const allowed = matched === earlier.length && !context.encoded ? inOrder : remaining.map((field) => field.element);
  const withSubstitutes = allowed
    .flatMap((each) => [each, ...(each.substitutes?.() ?? [])])
    .filter((each) => !each.abstract);
  return [...new Map(withSubstitutes.map((each) => [clark(each.name), each])).values()];
}

function elements(parent: XmlElement | undefined, start: number, context: EditingContext): Completion[] {
  if (!parent) return [];
  const annotator = new Annotator(context.version, context.encoded, context.encoding);
  const cursor = parent.children.at(-1);
  return allowedChildren(parent, declaredAt(parent, context).type, context).map(({ name, type, documentation }) => {
    const isValue = !isEnvelopeNamespace(name.namespace) && !(context.layout?.rpc && parent.local === 'Body');
    const typed =
      type.kind === 'complex' && type.array
        ? annotator.array(type, type.array.itemType, [0])
        : annotator.type(type, false);
    const required =
      type.kind === 'complex'
        ? type.attributes
            .filter((use) => use.required)
            .map((use) => ({ name: use.name, value: use.fixed ?? sampleValue(use.type) }))
        : [];
    const written = writeInside(
      parent,
      [element(name, [...(isValue ? typed : []), ...required], [text('')])],
      context,
      cursor && marginOf(cursor),
    );
    const label = /^<([^\s>]+)/.exec(written)?.[1] ?? name.local;
    return {
      label,
      kind: 'element',
      text: written,
      start,
      cursor: written.lastIndexOf('</'),
      detail: typeLabel(type),
      documentation: documentation ?? type.documentation,
    };
  });
}

/** The name with a prefix that is in force, and the declaration to add if there is none. */
function prefixed({ namespace, local }: QName, owner: XmlElement): { name: string; declaration: string } {
  if (!namespace) return { name: local, declaration: '' };
  const known = [...owner.scope].find(([prefix, bound]) => prefix && bound === namespace)?.[0];
  let prefix = known ?? suggestPrefix(namespace);
  while (known === undefined && owner.scope.has(prefix)) prefix += '_';
  return { name: `${prefix}:${local}`, declaration: known ? '' : ` xmlns:${prefix}="${escapeAttribute(namespace)}"` };
}

function attributes(owner: XmlElement, start: number, context: EditingContext): Completion[] {
  const { declaration, type } = declaredAt(owner, context);
  const uses = type.kind === 'complex' ? type.attributes : [];
  const offered: { name: QName; value?: string; detail?: string; documentation?: string }[] = uses.map((use) => ({
    name: use.name,
    value: use.fixed,
    detail: typeLabel(use.type),
    documentation: use.documentation,
  }));
  if (declaration?.nillable) offered.push({ name: qname(namespaces.xsi, 'nil'), value: 'true' });
  if (declaration && (context.encoded || variantsOf(declaration).some((each) => each.type !== declaration.type)))
    offered.push({ name: qname(namespaces.xsi, 'type') });
  return offered
    .filter(({ name }) => !owner.attributes.some((each) => sameName(each, name)))
    .map(({ name, value = '', detail, documentation }) => {
      const written = prefixed(name, owner);
      const attribute = `${written.name}="${escapeAttribute(value)}"`;
      return {
        label: written.name,
        kind: 'attribute',
        text: attribute + written.declaration,
        start,
        cursor: attribute.length - 1,
        detail,
        documentation,
      };
    });
}

function attributeValues(owner: XmlElement, written: string, start: number, context: EditingContext): Completion[] {
  const { declaration, type } = declaredAt(owner, context);
  const use =
    type.kind === 'complex'
      ? type.attributes.find(
          ({ name }) => name.local === written || (name.namespace && name.local === localPart(written)),
        )
      : undefined;
  if (use) return values(use.type, start, escapeAttribute);
  if (/:nil$/.test(written)) return ['true', 'false'].map((label) => ({ label, kind: 'value', text: label, start }));
  if (!/:type$/.test(written) || !declaration) return [];
  return variantsOf(declaration).flatMap(({ declaration: variantDeclaration, type: { name, documentation } }) => {
    if (!name || variantDeclaration !== declaration) return [];
    const value = prefixed(name, owner);
    // The quote that ends the value is already there, and will end the declaration.
    return {
      label: value.name,
      kind: 'value',
      text: value.declaration ? `${value.name}"${value.declaration.slice(0, -1)}` : value.name,
      start,
      documentation,
    };
  });
}

function values(type: SimpleType, start: number, escape: (value: string) => string): Completion[] {
  const offered =
    type.facets.enumeration ??
    (type.builtIn === 'boolean'
      ? ['true', 'false']
      : type.memberTypes?.flatMap((member) => member.facets.enumeration ?? []));
  return (offered ?? []).map((label) => ({
    label,
    kind: 'value',
    text: escape(label),
    start,
    detail: typeLabel(type),
  }));
}
