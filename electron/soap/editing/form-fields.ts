import { remember } from '#shared/collections';
import type { XmlElement } from '../xml/element';
import { isEnvelopeNamespace } from '../xml/names';
import { fieldNamed, fieldsOf, type Field } from '../xsd/fields';
import type { ComplexType, ElementDeclaration, ModelGroup, Particle } from '../xsd/model';
import type { InsertionPoint } from './form-edits';
import { addAbsent, addAddition, addPresent } from './form-element';
import { fieldFor, occurrencesOf, singleOccurrenceOf } from './form-groups';
import { branchLabel, declarationsIn, offerOf, wildcardRow } from './form-row';
import { positionsInside, type Form, type Position } from './form-state';

/** Adds the rows of a content model. The elements that it has a place for are taken out of `unmatched`. */
export function addFields(
  form: Form,
  parent: XmlElement,
  type: ComplexType,
  model: Particle,
  unmatched: Set<XmlElement>,
  inside: (step: string) => Position,
  /** The element before these fields, when the model covers only a part of the parent's content. */
  preceding?: XmlElement,
): void {
  const fields = fieldsOf(type);
  const ranks = new Map(fields.list.map((field, index) => [field, index]));
  const elementsByField = new Map<Field, { element: XmlElement; declaration: ElementDeclaration }[]>();
  const rankOf = new Map<XmlElement, number>();
  for (const element of unmatched) {
    const field = fieldFor(fields, element);
    if (!field) continue;
    remember(elementsByField, field.head ?? field, () => []).push({ element, declaration: field.element });
    rankOf.set(element, ranks.get(field.head ?? field) ?? 0);
    unmatched.delete(element);
  }
  const fieldsIn = (particle: Particle): Field[] =>
    declarationsIn(particle).flatMap(({ name }) => fieldNamed(fields, name) ?? []);
  const elementsIn = (particle: Particle): XmlElement[] =>
    [...new Set(fieldsIn(particle))].flatMap(
      (field) => elementsByField.get(field)?.map(({ element }) => element) ?? [],
    );
  const insertionPointFor = (field: Field | undefined): InsertionPoint => {
    const rank = (field && ranks.get(field)) ?? Infinity;
    return { parent, after: parent.children.findLast((each) => (rankOf.get(each) ?? Infinity) <= rank) ?? preceding };
  };

  const shown = new Set<Field>();
  let choiceCount = 0;
  let groupCount = 0;
  let wildcardCount = 0;
  const choice = (group: ModelGroup, required: boolean): void => {
    const counts = group.particles.map((branch) => elementsIn(branch).length);
    const variant = Math.max(...counts) > 0 ? counts.indexOf(Math.max(...counts)) : undefined;
    const position = inside(`choice ${choiceCount}`);
    choiceCount++;
    const row = {
      ...position,
      kind: 'choice',
      label: 'One of',
      required,
      variant,
      variants: group.particles.map(branchLabel),
    } as const;
    form.rows.push({
      row: { ...row, state: variant === undefined ? 'absent' : 'present' },
      offers: group.particles.flatMap((branch, index) =>
        counts[index] ? [] : declarationsIn(branch).map((each) => offerOf(each, { type: 'choose', variant: index })),
      ),
      edit: (action) => {
        const branch = action.type === 'choose' ? group.particles[action.variant] : undefined;
        const present = elementsIn(group).sort((a, b) => a.start - b.start);
        return branch
          ? form.edits.chooseBranch(insertionPointFor(fieldsIn(branch)[0]), present, branch)
          : present.flatMap((each) => form.edits.remove(each));
      },
    });
    for (const [index, branch] of group.particles.entries()) {
      if (counts[index]) visit(branch, index === variant, false);
    }
  };
  /** Whether a group has several fields, none of which has a place outside it too. */
  const isSelfContained = (group: ModelGroup): boolean => {
    const own = fieldsIn(group);
    return new Set(own).size > 1 && fieldsIn(model).filter((field) => own.includes(field)).length === own.length;
  };
  const visit = (particle: Particle, outerRequired: boolean, repeats: boolean): void => {
    const required = outerRequired && particle.min > 0;
    if (particle.kind === 'any') {
      form.rows.push({
        row: { ...inside(`any ${wildcardCount}`), ...wildcardRow(particle, required) },
        edit: () => [],
      });
      wildcardCount++;
      return;
    }
    if (particle.kind === 'sequence' && (particle.max > 1 || repeats) && isSelfContained(particle)) {
      const number = groupCount;
      groupCount++;
      const limits = { min: required ? particle.min : 0, max: repeats ? Infinity : particle.max };
      addRepeatingGroup(
        form,
        { ...particle, ...limits },
        elementsIn(particle).sort((a, b) => a.start - b.start),
        insertionPointFor(fieldsIn(particle).at(-1)),
        (step) => inside(`group ${number} ${step}`),
      );
      return;
    }
    if (particle.kind === 'choice' && particle.max === 1 && !repeats && particle.particles.length > 1) {
      choice(particle, required);
      return;
    }
    if (particle.kind !== 'element') {
      for (const each of particle.particles)
        visit(each, required && particle.kind !== 'choice', repeats || particle.max > 1);
      return;
    }
    const field = fieldNamed(fields, particle.element.name);
    if (!field || shown.has(field)) return;
    shown.add(field);
    const found = elementsByField.get(field) ?? [];
    const step = (suffix: string | number): Position => inside(`${ranks.get(field)} ${suffix}`);
    found.forEach(({ element, declaration }, index) =>
      addPresent(form, element, declaration, field.element, required && found.length <= particle.min, step(index)),
    );
    const isEmptyHeader =
      isEnvelopeNamespace(field.element.name.namespace) && !required && form.context.headers.length === 0;
    if (found.length === 0 && !isEmptyHeader)
      addAbsent(form, insertionPointFor(field), field.element, required, step(0));
    else if (found.length > 0 && found.length < field.max)
      addAddition(form, insertionPointFor(field), field.element, step('+'));
  };
  visit(model, true, false);
}

/** A repeating sequence, whose elements only make sense together, and so are added and removed together. */
function addRepeatingGroup(
  form: Form,
  group: ModelGroup,
  elements: XmlElement[],
  end: InsertionPoint,
  at: (step: string) => Position,
): void {
  const type = singleOccurrenceOf(group);
  const label = branchLabel(group);
  const occurrences = occurrencesOf(group, elements);
  const { parent } = end;
  const preceding = new Map(parent.children.map((each, index) => [each, parent.children[index - 1]]));
  occurrences.forEach((occurrence, index) => {
    const { key, depth } = at(String(index));
    form.rows.push({
      row: { key, depth, kind: 'element', label, state: 'present', required: occurrences.length <= group.min },
      edit: (action) => (action.type === 'remove' ? occurrence.flatMap((each) => form.edits.remove(each)) : []),
    });
    const inside = positionsInside({ key, depth });
    addFields(
      form,
      parent,
      type,
      type.particle,
      new Set(occurrence),
      inside,
      occurrence[0] && preceding.get(occurrence[0]),
    );
  });
  if (occurrences.length < group.max)
    form.rows.push({
      row: { ...at('+'), kind: 'addition', label, state: 'absent' },
      offers: occurrences.length === 0 ? declarationsIn(group).map((each) => offerOf(each)) : [],
      edit: () => form.edits.chooseBranch(end, [], type.particle),
    });
}
