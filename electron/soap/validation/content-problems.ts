import { remember } from '#shared/collections';
import { listOf } from '#shared/text';
import type { XmlElement } from '../xml/element';
import { describeNamespace, type QName } from '../xml/names';
import { suggestion } from '../xml/suggestion';
import { matchContent, type Term } from '../xsd/content-model';
import { fieldNamed, fieldsIgnoringCase, fieldsOf, type Field } from '../xsd/fields';
import { admits, type ComplexType } from '../xsd/model';

export type Complain = (at: XmlElement, rule: string, message: string) => void;

const termName = (term: Term): string => (term.kind === 'any' ? 'any element' : term.element.name.local);

/** The field that each child stands for, with a complaint for each that is misnamed or unknown. */
export function identifyChildren(
  children: readonly XmlElement[],
  parent: XmlElement,
  type: ComplexType,
  encoded: boolean,
  complain: Complain,
): Map<XmlElement, Field | undefined> {
  const fields = fieldsOf(type);
  const identified = new Map<XmlElement, Field | undefined>();
  for (const child of children) {
    const namesake = fields.byName.get(child.local)?.[0];
    const exact = fieldNamed(fields, child) ?? (encoded ? namesake : undefined);
    if (
      exact ||
      fields.wildcards.some((wildcard) => admits(wildcard, child.namespace) && !(namesake && namesake.min > 0))
    ) {
      identified.set(child, exact);
      continue;
    }
    const [meant] = namesake ? [namesake] : fieldsIgnoringCase(fields, child.local);
    if (meant) identified.set(child, meant);
    if (namesake) {
      complain(
        child,
        'wrong-namespace',
        `${child.local} is in ${describeNamespace(child.namespace)}, but must be in ${describeNamespace(namesake.element.name.namespace)}.`,
      );
    } else if (meant) {
      complain(
        child,
        'field-case',
        `${child.local} must be spelled ${meant.element.name.local}: names are case-sensitive.`,
      );
    } else {
      const names = [...fields.byName.keys()];
      const help =
        suggestion(child.local, names) ??
        (names.length > 0 ? `It can hold ${listOf(names, 'and')}.` : 'It must be empty.');
      complain(child, 'unexpected-element', `${child.local} is not allowed in ${parent.local}. ${help}`);
    }
  }
  return identified;
}

/** Counts first, because "b is missing" says more than "c is not expected here". Then order, unless it is free. */
export function checkOccurrences(
  parent: XmlElement,
  type: ComplexType,
  identified: Map<XmlElement, Field | undefined>,
  encoded: boolean,
  complain: Complain,
): void {
  const present = new Map<Field, XmlElement[]>();
  for (const [child, field] of identified) if (field) remember(present, field.head ?? field, () => []).push(child);

  let counted = true;
  for (const field of fieldsOf(type).list) {
    const { element, min, max } = field;
    const found = present.get(field) ?? [];
    const extra = found[max];
    // In SOAP encoding, leaving an accessor out is one way to say nil.
    const tooFew =
      found.length < min && !(encoded && found.length === 0 && element.nillable && parent.parent?.local !== 'Body');
    if (extra)
      complain(
        extra,
        'too-many-elements',
        `${element.name.local} may stand ${max === 1 ? 'only once' : `at most ${max} times`} in ${parent.local}.`,
      );
    if (tooFew)
      complain(
        parent,
        'missing-element',
        min === 1
          ? `${parent.local} needs the element ${element.name.local}.`
          : `${parent.local} needs ${element.name.local} at least ${min} times.`,
      );
    counted &&= !extra && !tooFew;
  }
  if (!counted || encoded || !type.particle) return;

  const children = [...identified.keys()];
  const names = children.map((child): QName => identified.get(child)?.element.name ?? child);
  const { complete, matched, expected } = matchContent(type.particle, names);
  if (complete) return;
  const next = listOf([...new Set(expected.map(termName))]);
  const stray = children[matched];
  const previous = children[matched - 1];
  if (!stray)
    return complain(
      parent,
      'missing-element',
      `${parent.local} is incomplete: it needs ${next}${previous ? ` after ${previous.local}` : ''}.`,
    );

  const order = (child: XmlElement): number =>
    fieldsOf(type).list.findIndex((field) => field === (identified.get(child)?.head ?? identified.get(child)));
  const later = children.slice(0, matched).find((child) => order(stray) >= 0 && order(child) > order(stray));
  const sorted = names
    .map((name, index) => ({ name, rank: order(children[index] ?? stray) }))
    .sort((a, b) => a.rank - b.rank);
  if (
    !matchContent(
      type.particle,
      sorted.map(({ name }) => name),
    ).complete
  ) {
    const instead = next ? ` Here the contract allows ${next}.` : '';
    const place = !previous
      ? 'first'
      : previous.local === stray.local
        ? 'twice in a row'
        : `together with or after ${previous.local}`;
    return complain(stray, 'unexpected-element', `${stray.local} cannot stand ${place} in ${parent.local}.${instead}`);
  }
  const earlier = children.slice(matched).find((child) => order(child) < order(stray));
  complain(
    stray,
    'element-order',
    later
      ? `${stray.local} must come before ${later.local}.`
      : `${stray.local} must come after ${earlier?.local ?? next}.`,
  );
}
