import { shorten } from '#shared/text';
import { resolveName, type XmlAttribute, type XmlElement } from './element';
import { clark, isInstanceNamespace, sameName } from './names';

/** Whether a text is the expected one. With `wildcards`, each `*` in the expected text matches any characters. */
export function matchesText(expected: string, actual: string, wildcards: boolean): boolean {
  const [first = '', ...rest] = wildcards ? expected.split('*') : [expected];
  const last = rest.pop();
  if (last === undefined) return actual === first;
  if (!actual.startsWith(first)) return false;
  let from = first.length;
  for (const piece of rest) {
    const at = actual.indexOf(piece, from);
    if (at < 0) return false;
    from = at + piece.length;
  }
  return actual.length - last.length >= from && actual.endsWith(last);
}

function comparableValue({ namespace, local, value }: XmlAttribute, owner: XmlElement): string {
  const [, written = '', ranks = ''] = /^([^[]*)(.*)$/s.exec(value) ?? [];
  const holdsName = (isInstanceNamespace(namespace) && local === 'type') || local === 'arrayType';
  const name = holdsName ? resolveName(owner.scope, written) : undefined;
  return name ? clark(name) + ranks : value;
}

/**
 * The first way in which elements are not the expected ones, or undefined if there is none. Prefixes, layout, comments
 * and the order of attributes play no part. With `wildcards`, an element that holds only `*` may hold anything.
 */
export function firstMismatch(
  expected: readonly XmlElement[],
  actual: readonly XmlElement[],
  wildcards: boolean,
  within = '',
): string | undefined {
  for (const [index, wanted] of expected.entries()) {
    const found = actual[index];
    const path = `${within}/${wanted.local}`;
    if (!found) return `${path} is missing.`;
    if (!sameName(wanted, found)) return `${clark(found)} stands where ${within}/${clark(wanted)} is expected.`;
    const mismatch =
      attributeMismatch(wanted, found, wildcards, path) ?? contentMismatch(wanted, found, wildcards, path);
    if (mismatch) return mismatch;
  }
  const extra = actual[expected.length];
  return extra && `${within}/${extra.local} is not expected.`;
}

function attributeMismatch(
  wanted: XmlElement,
  found: XmlElement,
  wildcards: boolean,
  path: string,
): string | undefined {
  for (const attribute of wanted.attributes) {
    const other = found.attributes.find((each) => sameName(each, attribute));
    if (!other) return `${path}/@${attribute.local} is missing.`;
    const anything = wildcards && attribute.value === '*';
    if (!anything && !matchesText(comparableValue(attribute, wanted), comparableValue(other, found), wildcards))
      return `${path}/@${attribute.local} is "${shorten(other.value)}", not "${shorten(attribute.value)}".`;
  }
  const extra = found.attributes.find((each) => !wanted.attributes.some((other) => sameName(each, other)));
  return extra && `${path}/@${extra.local} is not expected.`;
}

function contentMismatch(wanted: XmlElement, found: XmlElement, wildcards: boolean, path: string): string | undefined {
  if (wildcards && wanted.children.length === 0 && wanted.text.trim() === '*') return undefined;
  const hasChildren = wanted.children.length + found.children.length > 0;
  const wantedText = hasChildren ? wanted.text.trim() : wanted.text;
  const foundText = hasChildren ? found.text.trim() : found.text;
  if (!matchesText(wantedText, foundText, wildcards))
    return `${path} is "${shorten(foundText)}", not "${shorten(wantedText)}".`;
  return firstMismatch(wanted.children, found.children, wildcards, path);
}
