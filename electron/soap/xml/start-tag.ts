import type { NamespaceScope, XmlAttribute } from './element';
import { NestedScope } from './nested-scope';

export const noAttributes: readonly XmlAttribute[] = [];

/** Gives the namespace to use for a prefix that nothing declares. */
export type UndeclaredPrefix = (prefix: string) => string;

export type RawAttribute = readonly [name: string, value: string];

function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}

/** Up to this many prefixes, a copy of the outer scope is quicker to use than a `NestedScope`. */
const mostCopied = 16;

export function scopeWithin(outer: NamespaceScope, attributes: readonly RawAttribute[]): NamespaceScope {
  let scope: Map<string, string> | undefined;
  for (const [name, value] of attributes) {
    if (!isDeclaration(name)) continue;
    scope ??= new Map(outer.size > mostCopied ? [] : outer);
    scope.set(name.slice('xmlns:'.length), value);
  }
  if (!scope) return outer;
  return outer.size > mostCopied ? new NestedScope(outer, scope) : scope;
}

export function namespaceOfElement(name: string, scope: NamespaceScope, undeclared: UndeclaredPrefix): string {
  const colon = name.indexOf(':');
  if (colon < 0) return scope.get('') ?? '';
  const prefix = name.slice(0, colon);
  return scope.get(prefix) ?? undeclared(prefix);
}

export function resolveAttributes(
  attributes: readonly RawAttribute[],
  scope: NamespaceScope,
  undeclared: UndeclaredPrefix,
): readonly XmlAttribute[] {
  if (attributes.length === 0) return noAttributes;
  const resolved: XmlAttribute[] = [];
  for (const [name, value] of attributes) {
    if (isDeclaration(name)) continue;
    const colon = name.indexOf(':');
    const namespace = colon < 0 ? '' : namespaceOfElement(name, scope, undeclared);
    resolved.push({ namespace, local: name.slice(colon + 1), name, value });
  }
  return resolved;
}
