import { lazy } from '#shared/collections';
import type { NamespaceScope, XmlElement } from '../xml/element';
import { escapeAttribute, escapeText } from '../xml/escape';
import { readMessageXml } from '../xml/read-message';
import { elementsById, referencedId, serializationAttribute, wcfReferents } from './instance';

/** The id that an element refers to: as SOAP encoding does, or in a literal message with WCF's `z:Ref`. */
export function referenceIn(element: XmlElement, encoded: boolean): string | undefined {
  return encoded ? referencedId(element) : serializationAttribute(element, 'Ref');
}

/** Gives a function that finds the element to which another refers, for code that reads XML and not values. */
export function referentsIn(root: XmlElement, encoded: boolean): (referrer: XmlElement) => XmlElement | undefined {
  const encodedIds = lazy(() => elementsById(root));
  const wcfIds = lazy(() => wcfReferents(root));
  return (referrer) => {
    const id = referenceIn(referrer, encoded);
    if (id === undefined) return undefined;
    return encoded ? encodedIds().get(id) : wcfIds()(referrer, id);
  };
}

/** Shared references can multiply, so past these bounds they are left as they are. */
const mostCopied = 100_000;
const deepestCopy = 200;

function declarations(scope: NamespaceScope, outer: NamespaceScope): string {
  const changed = [...new Map([['', ''], ...scope])].filter(
    ([prefix, namespace]) => prefix !== 'xml' && (outer.get(prefix) ?? '') !== namespace,
  );
  return changed.map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`).join('');
}

/**
 * A copy of a message for searching, in which each reference that is not a loop holds what it refers to. Undefined if
 * the message has no references.
 */
export function withReferentsInPlace(root: XmlElement, encoded: boolean): XmlElement | undefined {
  const referentOf = referentsIn(root, encoded);
  const enclosing = new Set<XmlElement>();
  let copied = 0;
  const write = (element: XmlElement, outer: NamespaceScope, isCopy: boolean): string => {
    const referent = referentOf(element);
    const follows = referent && !enclosing.has(referent) && copied < mostCopied && enclosing.size < deepestCopy;
    const source = follows ? referent : element;
    if (follows || isCopy) copied++;
    // An attribute's prefix may mean something else at the reference.
    const attributes = source.attributes
      .filter(({ name, namespace }) => !namespace || element.scope.get(name.split(':')[0] ?? '') === namespace)
      .map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`);
    const isNew = !enclosing.has(source);
    enclosing.add(source);
    const children = source.children.map((child) => write(child, element.scope, isCopy || source !== element));
    if (isNew) enclosing.delete(source);
    const tag = element.name + declarations(element.scope, outer) + attributes.join('');
    return `<${tag}>${escapeText(source.text)}${children.join('')}</${element.name}>`;
  };
  const xml = write(root, new Map(), false);
  return copied > 0 ? readMessageXml(xml, { nestingLevels: Infinity }).root : undefined;
}
