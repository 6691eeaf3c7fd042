import type { Finding, Severity } from '#shared/findings';
import { namespaces, type QName } from './names';
import type { Source } from './source';

/** Prefix to namespace, with `''` for the default. An element that declares nothing shares its parent's. */
export type NamespaceScope = ReadonlyMap<string, string>;

export const rootScope: NamespaceScope = new Map([['xml', namespaces.xml]]);

export interface XmlAttribute extends QName {
  /** As written, prefix included. */
  readonly name: string;
  readonly value: string;
}

/** A namespace-resolved element. Both readers give this, so nothing else depends on a parser. */
export interface XmlElement extends QName {
  /** As written, prefix included. */
  readonly name: string;
  /** Without namespace declarations, which are in `scope`. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** The character data directly inside, exactly as the document means it. */
  readonly text: string;
  readonly scope: NamespaceScope;
  readonly parent: XmlElement | undefined;
  readonly source: Source;
  /** Offsets in the source: of `<`, just after the start tag, and just after the end tag. */
  readonly start: number;
  readonly contentStart: number;
  readonly end: number;
}

export function attribute(element: XmlElement, local: string, namespace = ''): string | undefined {
  for (const candidate of element.attributes) {
    if (candidate.local === local && candidate.namespace === namespace) return candidate.value;
  }
  return undefined;
}

/** An attribute by local name, in any namespace that `accepts`. */
export function attributeIn(
  element: XmlElement,
  local: string,
  accepts: (namespace: string) => boolean = () => true,
): string | undefined {
  for (const candidate of element.attributes) {
    if (candidate.local === local && accepts(candidate.namespace)) return candidate.value;
  }
  return undefined;
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && /^\s*(true|1)\s*$/.test(value);
}

export function child(element: XmlElement | undefined, local: string, namespace?: string): XmlElement | undefined {
  return element?.children.find((each) => each.local === local && (namespace ?? each.namespace) === each.namespace);
}

export function childrenNamed(element: XmlElement | undefined, local: string, namespace?: string): XmlElement[] {
  const matches = (each: XmlElement): boolean =>
    each.local === local && (namespace ?? each.namespace) === each.namespace;
  return element?.children.filter(matches) ?? [];
}

/** The element and all below it, in document order. */
export function* descendants(element: XmlElement): Generator<XmlElement> {
  const pending = [element];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (let index = next.children.length - 1; index >= 0; index--) {
      const below = next.children[index];
      if (below) pending.push(below);
    }
  }
}

/** The element and those around it, outermost first. */
export function lineage(element: XmlElement): XmlElement[] {
  const chain = [];
  for (let step: XmlElement | undefined = element; step; step = step.parent) chain.push(step);
  return chain.reverse();
}

/** The innermost element that has started at `offset` and not yet ended. `place` translates offsets first. */
export function elementAt(
  root: XmlElement,
  offset: number,
  place = (original: number): number => original,
): XmlElement {
  let current = root;
  for (;;) {
    const inner = current.children.findLast((each) => place(each.start) <= offset);
    if (!inner || place(inner.end - 1) < offset) return current;
    current = inner;
  }
}

/** Resolves a QName written in content or in an attribute. Undefined when its prefix is not declared. */
export function resolveName(scope: NamespaceScope, prefixed: string): QName | undefined {
  const text = prefixed.trim();
  const colon = text.indexOf(':');
  if (colon < 0) return { namespace: scope.get('') ?? '', local: text };
  const namespace = scope.get(text.slice(0, colon));
  return namespace === undefined ? undefined : { namespace, local: text.slice(colon + 1) };
}

export function isSelfClosing(element: XmlElement): boolean {
  return element.contentStart === element.end;
}

/** The offset of the end tag. */
export function contentEnd(element: XmlElement): number {
  if (isSelfClosing(element)) return element.end;
  const endTag = element.source.text.lastIndexOf('</', element.end - 1);
  // An element that a truncated document leaves open has no end tag of its own.
  const closed = endTag >= element.contentStart && element.source.text.startsWith(element.name, endTag + 2);
  return closed ? endTag : element.end;
}

export function findingAt(element: XmlElement, rule: string, severity: Severity, message: string): Finding {
  return { ...element.source.finding(element.start, rule, severity, message), length: element.name.length + 1 };
}

/** `subject` is the name of the element to map, for a finding that a mapping could fix. */
export function report(element: XmlElement, rule: string, severity: Severity, message: string, subject?: string): void {
  element.source.report(element.start, rule, severity, message, subject);
}

export function placeOf(element: XmlElement): { file?: string; line: number; column: number } {
  return { file: element.source.file, ...element.source.position(element.start) };
}
