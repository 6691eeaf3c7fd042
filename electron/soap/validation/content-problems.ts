import { remember } from '#shared/collections';
import { listOf } from '#shared/text';
import type { XmlElement } from '../xml/element';
import { describeNamespace, type QName } from '../xml/names';
import { suggestion } from '../xml/suggestion';
import { matchContent, type Term } from '../xsd/content-model';
import { fieldNamed, fieldsIgnoringCase, fieldsOf, type Field } from '../xsd/fields';
import { admits, type ComplexType, type ElementDeclaration } from '../xsd/model';
import { isBlockedSubstitute } from '../xsd/substitution';

export type ReportError = (at: XmlElement, rule: string, message: string) => void;

const termName = (term: Term): string => (term.kind === 'any' ? 'any element' : term.element.name.local);

function describePlace(element: XmlElement, previous: XmlElement | undefined): string {
  if (!previous) return 'first';
  if (previous.local === element.local) return 'twice in a row';
  return `together with or after ${previous.local}`;
}

export const describeBlocked = (member: XmlElement, head: ElementDeclaration): string =>
  `${member.local} cannot stand for ${head.name.local}: the schema blocks that substitution.`;

/** Finds the field that each child stands for, and reports each child that is misnamed or unknown. */
export function identifyChildren(
  children: readonly XmlElement[],
  parent: XmlElement,
  type: ComplexType,
  encoded: boolean,
  reportError: ReportError,
): Map<XmlElement, Field | undefined> {
  const fields = fieldsOf(type);
  const identified = new Map<XmlElement, Field | undefined>();
  for (const child of children) {
    const sameLocalName = fields.byName.get(child.local)?.[0];
    const exact = fieldNamed(fields, child) ?? (encoded ? sameLocalName : undefined);
    const isAllowed =
      exact ||
      fields.wildcards.some(
        (wildcard) => admits(wildcard, child.namespace) && !(sameLocalName && sameLocalName.min > 0),
      );
    if (isAllowed) {
      identified.set(child, exact);
      continue;
    }
    const meant = sameLocalName ?? fieldsIgnoringCase(fields, child.local)[0];
    if (meant) identified.set(child, meant);
    if (sameLocalName) {
      reportError(
        child,
        'wrong-namespace',
        `${child.local} is in ${describeNamespace(child.namespace)}, but must be in ${describeNamespace(sameLocalName.element.name.namespace)}.`,
      );
    } else if (meant) {
      reportError(
        child,
        'field-case',
        `${child.local} must be spelled ${meant.element.name.local}: names are case-sensitive.`,
      );
    } else {
      const names = [...fields.byName.keys()];
      const help =
        suggestion(child.local, names) ??
        (names.length > 0 ? `It can hold ${listOf(names, 'and')}.` : 'It must be empty.');
      reportError(child, 'unexpected-element', `${child.local} is not allowed in ${parent.local}. ${help}`);
    }
  }
  return identified;
}

/**
 * Checks the counts first, because "b is missing" says more than "c is not expected here". Then checks the order, which
 * does not matter in SOAP encoding.
 */
export function checkOccurrences(
  parent: XmlElement,
  type: ComplexType,
  identified: Map<XmlElement, Field | undefined>,
  encoded: boolean,
  reportError: ReportError,
): void {
  const present = new Map<Field, XmlElement[]>();
  for (const [child, field] of identified) if (field) remember(present, field.head ?? field, () => []).push(child);

  let countsAreRight = true;
  for (const field of fieldsOf(type).list) {
    const { element, min, max } = field;
    const found = present.get(field) ?? [];
    // A wildcard may take the further ones, so only the order can tell.
    const mayOverflow = !encoded && fieldsOf(type).wildcards.some((each) => admits(each, element.name.namespace));
    const extra = mayOverflow ? undefined : found[max];
    // In SOAP encoding, leaving an accessor out is one way to say nil.
    const omittedAsNil = encoded && found.length === 0 && element.nillable && parent.parent?.local !== 'Body';
    const tooFew = found.length < min && !omittedAsNil;
    if (extra)
      reportError(
        extra,
        'too-many-elements',
        `${element.name.local} may stand ${max === 1 ? 'only once' : `at most ${max} times`} in ${parent.local}.`,
      );
    if (tooFew)
      reportError(
        parent,
        'missing-element',
        min === 1
          ? `${parent.local} needs the element ${element.name.local}.`
          : `${parent.local} needs ${element.name.local} at least ${min} times.`,
      );
    if (extra || tooFew) countsAreRight = false;
  }
  if (countsAreRight && !encoded) checkOrder(parent, type, identified, reportError);
}

function checkOrder(
  parent: XmlElement,
  type: ComplexType,
  identified: Map<XmlElement, Field | undefined>,
  reportError: ReportError,
): void {
  if (!type.particle) return;
  const children = [...identified.keys()];
  // A substitute that is blocked is reported as that, and here counts as its head.
  const names = children.map((child): QName => {
    const field = identified.get(child);
    const head = field?.head?.element;
    return head && isBlockedSubstitute(field.element, head) ? head.name : (field?.element.name ?? child);
  });
  const { complete, matched, expected } = matchContent(type.particle, names);
  if (complete) return;
  const next = listOf([...new Set(expected.map(termName))]);
  const stray = children[matched];
  const previous = children[matched - 1];
  if (!stray) {
    const after = previous ? ` after ${previous.local}` : '';
    reportError(parent, 'missing-element', `${parent.local} is incomplete: it needs ${next}${after}.`);
    return;
  }

  const order = (child: XmlElement): number =>
    fieldsOf(type).list.findIndex((field) => field === (identified.get(child)?.head ?? identified.get(child)));
  const later = children.slice(0, matched).find((child) => order(stray) >= 0 && order(child) > order(stray));
  const sorted = names
    .map((name, index) => ({ name, rank: order(children[index] ?? stray) }))
    .sort((a, b) => a.rank - b.rank);
  const sortedNames = sorted.map(({ name }) => name);
  const reorderingHelps = matchContent(type.particle, sortedNames).complete;
  if (!reorderingHelps) {
    const instead = next ? ` Here the contract allows ${next}.` : '';
    const place = describePlace(stray, previous);
    reportError(stray, 'unexpected-element', `${stray.local} cannot stand ${place} in ${parent.local}.${instead}`);
    return;
  }
  const earlier = children.slice(matched).find((child) => order(child) < order(stray));
  reportError(
    stray,
    'element-order',
    later
      ? `${stray.local} must come before ${later.local}.`
      : `${stray.local} must come after ${earlier?.local ?? next}.`,
  );
}
