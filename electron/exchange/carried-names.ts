import { placeholdersIn } from '#shared/templates';
import type { Variables } from '../settings/expand';
import { xsiType } from '../soap/message/instance';
import type { Value } from '../soap/message/value';
import { applyEdits, setAttributes, type TextEdit } from '../soap/xml/edits';
import { descendants, resolveName, type XmlElement } from '../soap/xml/element';
import { escapeAttribute } from '../soap/xml/escape';
import { clark, isNcName, localPart, namespaces, parseName, qname } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';

// A variable holds text, but a QName's text means nothing without its namespace, nor a derived struct's fields without
// its type. So a capture keeps these in a second variable, and they are put back where the first is used.

const nameSuffix = '.$qname';
const typeSuffix = '.$type';

/** The second variables of a captured value. One that an earlier capture set is emptied. */
export function namesCarriedBy(variable: string, value: Value | undefined, variables?: Variables): [string, string][] {
  const isName = value?.kind === 'simple' && value.textType?.builtIn === 'QName';
  const name = isName ? resolveName(value.element.scope, value.text) : undefined;
  const type = value?.kind === 'struct' ? value.derived : undefined;
  const carried: [string, string][] = [
    [variable + nameSuffix, name?.namespace ? clark(name) : ''],
    [variable + typeSuffix, type ? clark(type) : ''],
  ];
  return carried.filter(([key, text]) => text !== '' || variables?.has(key));
}

/** Declares the prefix, or adds the `xsi:type`, of each captured value that is a whole text or attribute in `xml`. */
export function withCarriedNames(xml: string, variables: Variables | undefined): string {
  const carries = (name: string): boolean =>
    Boolean(variables?.get(name + nameSuffix)?.value) || Boolean(variables?.get(name + typeSuffix)?.value);
  if (!variables || !xml.includes('{{') || !placeholdersIn(xml).some(({ name }) => carries(name))) return xml;
  const { root } = readMessageXml(xml);
  const edits = root ? [...descendants(root)].flatMap((element) => editsOf(element, variables)) : [];
  return applyEdits(xml, edits);
}

function soleVariable(text: string): string | undefined {
  const [first] = placeholdersIn(text.trim());
  return first?.start === 0 && first.end === text.trim().length ? first.name : undefined;
}

function editsOf(element: XmlElement, variables: Variables): TextEdit[] {
  const scope = new Map(element.scope);
  const edits: TextEdit[] = [];
  const content = element.children.length === 0 ? soleVariable(element.text) : undefined;
  for (const variable of [content, ...element.attributes.map(({ value }) => soleVariable(value))]) {
    const written = variable === undefined ? '' : (variables.get(variable)?.value?.trim() ?? '');
    const name = parseName(variables.get(`${variable}${nameSuffix}`)?.value ?? '');
    // A script or a table may have given the variable another value since.
    if (!name.namespace || localPart(written) !== name.local) continue;
    if (resolveName(scope, written)?.namespace === name.namespace) continue;
    let prefix = written.includes(':') ? written.slice(0, written.indexOf(':')) : 'q';
    while (scope.has(prefix) || !isNcName(prefix)) prefix = isNcName(prefix) ? `${prefix}_` : 'q';
    scope.set(prefix, name.namespace);
    const nameEnd = element.start + element.name.length + 1;
    edits.push({ start: nameEnd, end: nameEnd, text: ` xmlns:${prefix}="${escapeAttribute(name.namespace)}"` });
    edits.push(...usesIn(element, variable).map((use) => ({ ...use, text: `${prefix}:${name.local}` })));
  }
  const type = content === undefined ? undefined : variables.get(content + typeSuffix)?.value;
  if (!type || xsiType(element)) return edits;
  return [...edits, ...setAttributes(element, [[qname(namespaces.xsi, 'type'), parseName(type)]], scope)];
}

/** Where the variable stands in the element's start tag, and in its text if it has no children. */
function usesIn(element: XmlElement, variable: string | undefined): { start: number; end: number }[] {
  const own = element.source.text.slice(
    element.start,
    element.children.length > 0 ? element.contentStart : element.end,
  );
  const uses = placeholdersIn(own).filter(({ name }) => name === variable);
  return uses.map(({ start, end }) => ({ start: element.start + start, end: element.start + end }));
}
