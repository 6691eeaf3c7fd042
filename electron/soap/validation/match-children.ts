import type { XmlElement } from '../xml/element';
import { sameName } from '../xml/names';
import { matchContent, type Term } from '../xsd/content-model';
import { fieldsOf, type Field } from '../xsd/fields';
import { admits, type ComplexType, type ElementDeclaration, type Wildcard } from '../xsd/model';
import { declarationFor, isBlockedSubstitute } from '../xsd/substitution';
import { checkOccurrences, describeBlocked, identifyChildren, type ReportError } from './content-problems';

/** A child with neither a declaration nor a wildcard is not allowed, and has been reported. */
export interface MatchedChild {
  child: XmlElement;
  declaration?: ElementDeclaration;
  wildcard?: Wildcard;
}

/** Finds what each child of an element must be checked against, and reports the children that do not fit. */
export class ChildMatcher {
  /** The rows of a long list mostly have the same children, so the last match of each type is kept. */
  private readonly lastMatch = new Map<ComplexType, { children: readonly XmlElement[]; terms: Term[] }>();

  constructor(
    private readonly encoded: boolean,
    private readonly reportError: ReportError,
  ) {}

  /** `assigned` gives children whose fields are known already. */
  match(
    parent: XmlElement,
    children: readonly XmlElement[],
    type: ComplexType,
    assigned?: Map<XmlElement, Field>,
  ): MatchedChild[] {
    const terms = this.encoded ? undefined : this.byPosition(children, type);
    if (!terms) return this.byName(parent, children, type, assigned);
    return children.map((child, index) => {
      const term = terms[index];
      return term?.kind === 'element'
        ? { child, declaration: declarationFor(term.element, child) }
        : { child, wildcard: term };
    });
  }

  /** The term that takes each child, if the children are valid content. */
  private byPosition(children: readonly XmlElement[], type: ComplexType): Term[] | undefined {
    if (!type.particle) return undefined;
    const last = this.lastMatch.get(type);
    const isAsLast = (child: XmlElement, index: number): boolean => {
      const earlier = last?.children[index];
      return earlier !== undefined && sameName(earlier, child);
    };
    if (last?.children.length === children.length && children.every(isAsLast)) return last.terms;
    const { complete, terms } = matchContent(type.particle, children);
    if (!complete) return undefined;
    this.lastMatch.set(type, { children, terms });
    return terms;
  }

  /** SOAP encoding goes by names alone. In a literal message that does not fit, names say best what was meant. */
  private byName(
    parent: XmlElement,
    children: readonly XmlElement[],
    type: ComplexType,
    assigned?: Map<XmlElement, Field>,
  ): MatchedChild[] {
    const { encoded, reportError } = this;
    const unassigned = children.filter((child) => !assigned?.has(child));
    const identified = new Map([
      ...(assigned ?? []),
      ...identifyChildren(unassigned, parent, type, encoded, reportError),
    ]);
    checkOccurrences(parent, type, identified, encoded, reportError);
    return children.map((child) => {
      if (!identified.has(child)) return { child };
      const field = identified.get(child);
      if (!field) return { child, wildcard: fieldsOf(type).wildcards.find((each) => admits(each, child.namespace)) };
      const head = field.head?.element;
      if (!head || !isBlockedSubstitute(field.element, head)) return { child, declaration: field.element };
      reportError(child, 'unexpected-element', describeBlocked(child, head));
      return { child };
    });
  }
}
