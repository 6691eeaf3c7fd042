import { remember } from '#shared/collections';
import { attribute, report, type XmlElement } from '../xml/element';
import { formatName } from '../xml/names';
import { referenceIn } from '../xsd/references';

/** The top-level parts of a set of WSDL documents: messages, port types, interfaces, bindings and services. */
export class Components {
  private readonly byKind = new Map<string, Map<string, XmlElement[]>>();

  constructor(private readonly roots: readonly XmlElement[]) {}

  all(kind: string): XmlElement[] {
    return this.roots.flatMap((root) => root.children.filter((node) => node.local === kind));
  }

  /** What an attribute of the node refers to. A right name in a wrong namespace is accepted, with a finding. */
  referencedBy(node: XmlElement, attributeName: string, kind: string): XmlElement | undefined {
    const written = attribute(node, attributeName);
    return written ? this.named(node, written, kind) : undefined;
  }

  named(node: XmlElement, written: string, kind: string): XmlElement | undefined {
    const name = referenceIn(node, written);
    const sameNamed = this.index(kind).get(name.local) ?? [];
    const exact = sameNamed.find((each) => targetNamespaceOf(each) === name.namespace);
    if (exact || sameNamed.length !== 1) return exact;
    const message = `The ${kind} ${formatName(name)} is referred to in the wrong namespace. Lather uses the one of that name.`;
    report(node, 'wrong-reference', 'warning', message);
    return sameNamed[0];
  }

  private index(kind: string): Map<string, XmlElement[]> {
    return remember(this.byKind, kind, () => {
      const byName = new Map<string, XmlElement[]>();
      for (const node of this.all(kind)) remember(byName, nameOf(node), () => []).push(node);
      return byName;
    });
  }
}

export function nameOf(node: XmlElement): string {
  return attribute(node, 'name')?.trim() ?? '';
}

export function targetNamespaceOf(component: XmlElement): string {
  return (component.parent && attribute(component.parent, 'targetNamespace')?.trim()) ?? '';
}

/** Gives each name back once as it is, and after that as `name#2`, `name#3`. */
export function uniqueNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  };
}
