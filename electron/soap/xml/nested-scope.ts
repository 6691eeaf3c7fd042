import type { NamespaceScope } from './element';

/** An element's own declarations over a large outer scope. Copying that for each element would take quadratic memory. */
export class NestedScope implements NamespaceScope {
  readonly size: number;

  constructor(
    private readonly outer: NamespaceScope,
    private readonly own: NamespaceScope,
  ) {
    this.size = outer.size + [...own.keys()].filter((prefix) => !outer.has(prefix)).length;
  }

  get(prefix: string): string | undefined {
    return this.own.get(prefix) ?? this.outer.get(prefix);
  }

  has(prefix: string): boolean {
    return this.get(prefix) !== undefined;
  }

  forEach(visit: (namespace: string, prefix: string, scope: NamespaceScope) => void): void {
    for (const [prefix, namespace] of this) visit(namespace, prefix, this);
  }

  entries(): MapIterator<[string, string]> {
    return this.flat().entries();
  }

  keys(): MapIterator<string> {
    return this.flat().keys();
  }

  values(): MapIterator<string> {
    return this.flat().values();
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }

  private flat(): Map<string, string> {
    const all = this.outer instanceof NestedScope ? this.outer.flat() : new Map(this.outer);
    for (const [prefix, namespace] of this.own) all.set(prefix, namespace);
    return all;
  }
}
