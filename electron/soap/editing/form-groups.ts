import type { XmlElement } from '../xml/element';
import { clark } from '../xml/names';
import { fieldNamed, fieldsOf, type Field, type Fields } from '../xsd/fields';
import type { ComplexType, ModelGroup, Particle } from '../xsd/model';
import { declarationsIn } from './form-row';

/** The field that an element stands for, even if it is written in the wrong namespace. */
export function fieldFor(fields: Fields, element: XmlElement): Field | undefined {
  return fieldNamed(fields, element) ?? fields.byName.get(element.local)?.[0];
}

/**
 * Sorts the elements into the type's order. Elements of a repeating group keep their order, which shows which belong
 * together.
 */
export function inSchemaOrder(type: ComplexType, elements: readonly XmlElement[]): XmlElement[] {
  const places = (particle: Particle): string[][] =>
    particle.kind === 'sequence' && particle.max === 1
      ? particle.particles.flatMap(places)
      : [declarationsIn(particle).map(({ name }) => clark(name))];
  const order = type.particle ? places(type.particle) : [];
  let last = 0;
  const ranked = elements.map((element) => {
    const field = fieldFor(fieldsOf(type), element);
    const name = clark((field?.head ?? field)?.element.name ?? element);
    // A name may occur twice in the content model, so the next occurrence is preferred.
    const next = order.findIndex((names, index) => index >= last && names.includes(name));
    last = next >= 0 ? next : order.findIndex((names) => names.includes(name));
    return { element, rank: last };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ element }) => element);
}

/** A single occurrence of a repeating group, as a type of its own. */
export function singleOccurrenceOf(group: ModelGroup): ComplexType & { particle: ModelGroup } {
  return { kind: 'complex', attributes: [], particle: { ...group, min: 1, max: 1 } };
}

/** Splits the elements of a repeating sequence, in the document's order, where it starts over. */
export function occurrencesOf(group: ModelGroup, elements: readonly XmlElement[]): XmlElement[][] {
  const fields = fieldsOf(singleOccurrenceOf(group));
  const occurrences: XmlElement[][] = [];
  let last: { part: number; branch: number; field?: Field; count: number } | undefined;
  for (const element of elements) {
    const found = fieldFor(fields, element);
    const field = found?.head ?? found;
    const holds = (particle: Particle): boolean => declarationsIn(particle).some((each) => each === field?.element);
    const part = group.particles.findIndex(holds);
    const particle = group.particles[part];
    const branch = particle?.kind === 'choice' && particle.max === 1 ? particle.particles.findIndex(holds) : 0;
    const count = last && last.field === field ? last.count + 1 : 1;
    const startsOver =
      !last || part < last.part || (part === last.part && branch !== last.branch) || count > (field?.max ?? 1);
    if (startsOver) occurrences.push([]);
    occurrences.at(-1)?.push(element);
    last = { part, branch, field, count: startsOver ? 1 : count };
  }
  return occurrences;
}
