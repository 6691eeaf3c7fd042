import { defaultEncoding } from '#shared/encoding';
import { placeholdersIn } from '#shared/templates';
import type { Variables } from '../settings/expand';
import { declaredAt } from '../soap/editing/context';
import type { MappingRegistry } from '../soap/mapping/registry';
import { isNil, xsiType } from '../soap/message/instance';
import type { MessageLayout } from '../soap/wsdl/model';
import { applyEdits, setAttributes, type TextEdit } from '../soap/xml/edits';
import { attribute, descendants, type XmlElement } from '../soap/xml/element';
import { escapeAttribute } from '../soap/xml/escape';
import { namespaces, parseName, qname, sameName, type QName } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { suggestPrefix, type TextValue } from '../soap/xml/writer';
import { admits, derivesFrom, isOpen, isSameType, type ElementDeclaration, type Type } from '../soap/xsd/model';
import { readCarried, type Carried } from './carried';

/** The contract of the message that values are copied into. */
export interface Destination {
  registry: MappingRegistry;
  layout: () => MessageLayout | undefined;
}

/**
 * Where a copied value is the whole content of an element, this gives the element what the value's own start tag said, as
 * far as the contract allows it there. A QName gets its prefix declared, in an attribute too.
 */
export function restoreCarried(xml: string, variables: Variables | undefined, destination: Destination): string {
  if (!variables || !xml.includes('{{') || !placeholdersIn(xml).some(({ name }) => readCarried(name, variables)))
    return xml;
  const { root } = readMessageXml(xml);
  const edits = root ? [...descendants(root)].flatMap((element) => editsOf(element, variables, destination)) : [];
  return applyEdits(xml, edits);
}

function soleVariable(text: string): string | undefined {
  const [first] = placeholdersIn(text.trim());
  return first?.start === 0 && first.end === text.trim().length ? first.name : undefined;
}

function editsOf(element: XmlElement, variables: Variables, destination: Destination): TextEdit[] {
  const scope = new Map(element.scope);
  const edits: TextEdit[] = [];
  const prefixed = ({ namespace, local }: QName, written: string): string => {
    if (!namespace) return local;
    let prefix = written.includes(':') ? written.slice(0, written.indexOf(':')) : suggestPrefix(namespace);
    while (scope.has(prefix) && scope.get(prefix) !== namespace) prefix += '_';
    const nameEnd = element.start + element.name.length + 1;
    if (!scope.has(prefix))
      edits.push({ start: nameEnd, end: nameEnd, text: ` xmlns:${prefix}="${escapeAttribute(namespace)}"` });
    scope.set(prefix, namespace);
    return `${prefix}:${local}`;
  };

  const content = element.children.length === 0 ? soleVariable(element.text) : undefined;
  for (const variable of new Set([content, ...element.attributes.map(({ value }) => soleVariable(value))])) {
    const names = variable === undefined ? undefined : readCarried(variable, variables)?.names;
    if (variable === undefined || !names) continue;
    const written = variables.get(variable)?.value?.trim().split(/\s+/) ?? [];
    const text = names.map((name, index) => prefixed(parseName(name), written[index] ?? '')).join(' ');
    edits.push(...usesIn(element, variable).map((use) => ({ ...use, text })));
  }
  const carried = content === undefined ? undefined : readCarried(content, variables);
  return carried ? [...edits, ...setAttributes(element, attributesFor(element, carried, destination), scope)] : edits;
}

/** Where the variable stands in the element's start tag, and in its text if it has no children. */
function usesIn(element: XmlElement, variable: string): { start: number; end: number }[] {
  const end = element.children.length > 0 ? element.contentStart : element.end;
  const uses = placeholdersIn(element.source.text.slice(element.start, end)).filter(({ name }) => name === variable);
  return uses.map((use) => ({ start: element.start + use.start, end: element.start + use.end }));
}

function attributesFor(element: XmlElement, carried: Carried, destination: Destination): [QName, TextValue][] {
  const { registry } = destination;
  const layout = destination.layout();
  const { headers = [], encoded = false } = layout ?? {};
  const { declaration, type: present } = declaredAt(element, {
    version: '1.1',
    registry,
    encoding: defaultEncoding,
    encoded,
    layout,
    headers,
  });
  if (!declaration) return [];
  const named = xsiType(element) ? undefined : typeToName(carried, declaration, registry);
  const type = named ?? present;

  const added: [QName, TextValue][] = named?.name ? [[qname(namespaces.xsi, 'type'), named.name]] : [];
  if (carried.nil && declaration.nillable && !isNil(element)) added.push([qname(namespaces.xsi, 'nil'), 'true']);
  for (const { name: written, text, names } of carried.attributes ?? []) {
    const name = parseName(written);
    // The template is expanded afterwards, and a server's text must not be read as variables.
    const isInert = !text.includes('{{');
    const isFree = attribute(element, name.local, name.namespace) === undefined;
    if (isFree && isInert && allows(type, name)) added.push([name, names?.map(parseName) ?? text]);
  }
  return added;
}

function typeToName({ type }: Carried, declaration: ElementDeclaration, registry: MappingRegistry): Type | undefined {
  const named = type === undefined ? undefined : registry.resolve(type);
  return named && !isSameType(named, declaration.type) && derivesFrom(named, declaration.type) ? named : undefined;
}

function allows(type: Type, name: QName): boolean {
  if (type.kind === 'simple') return false;
  if (isOpen(type) || type.attributes.some((use) => sameName(use.name, name))) return true;
  return type.attributeWildcard !== undefined && admits(type.attributeWildcard, name.namespace);
}
