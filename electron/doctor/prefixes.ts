import { setAttributes, type TextEdit } from '../soap/xml/edits';
import type { XmlElement } from '../soap/xml/element';
import { escapeAttribute } from '../soap/xml/escape';
import type { QName } from '../soap/xml/names';
import { suggestPrefix, type AttributeNode, type TextValue } from '../soap/xml/writer';

function namespacesIn(value: TextValue | undefined): string[] {
  if (typeof value !== 'object') return [];
  return Array.isArray(value) ? value.flatMap(namespacesIn) : [value.namespace];
}

/** Finds the prefixes that a repair needs, and declares each new one once, on the Envelope. */
export class Prefixes {
  private readonly added = new Map<string, string>();

  constructor(private readonly root: XmlElement) {}

  at(element: XmlElement, namespace: string): string {
    for (const [prefix, bound] of element.scope) if (prefix && bound === namespace) return prefix;
    const known = this.added.get(namespace);
    if (known) return known;
    const wanted = suggestPrefix(namespace);
    let prefix = wanted;
    // The prefix must be declared nowhere in the message, so that no inner element can shadow it.
    const isTaken = (): boolean =>
      this.root.source.text.includes(`xmlns:${prefix}`) || [...this.added.values()].includes(prefix);
    for (let count = 2; isTaken(); count++) prefix = `${wanted}${count}`;
    this.added.set(namespace, prefix);
    return prefix;
  }

  set(element: XmlElement, attributes: readonly AttributeNode[], removed: readonly QName[] = []): TextEdit[] {
    const scope = new Map(element.scope);
    for (const { name, value } of attributes)
      for (const namespace of [name.namespace, ...namespacesIn(value)])
        if (namespace) scope.set(this.at(element, namespace), namespace);
    const changes = attributes.map(({ name, value }): [QName, TextValue | undefined] => [name, value]);
    return setAttributes(element, [...removed.map((name): [QName, undefined] => [name, undefined]), ...changes], scope);
  }

  /** The edits, with the declarations that they need. */
  declaredFor(edits: TextEdit[]): TextEdit[] {
    const at = this.root.start + this.root.name.length + 1;
    const text = Array.from(
      this.added,
      ([namespace, prefix]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`,
    ).join('');
    return text ? [{ start: at, end: at, text }, ...edits] : edits;
  }
}
