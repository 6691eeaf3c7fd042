import type { XmlElement } from '../xml/element';
import { clark } from '../xml/names';
import { fieldNamed, fieldsOf, type Field, type Fields } from '../xsd/fields';
import type { ComplexType, Particle } from '../xsd/model';
import { declarationsIn } from './form-row';

/** The field that an element stands for, even if it is written in the wrong namespace. */
export function fieldFor(fields: Fields, element: XmlElement): Field | undefined {
  return fieldNamed(fields, element) ?? fields.byName.get(element.local)?.[0];
}

/** The elements in the type's order. Those of a repeating group keep theirs, which is what pairs them. */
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
    // A name may have two places, so the next one is preferred.
    const next = order.findIndex((names, index) => index >= last && names.includes(name));
    last = next >= 0 ? next : order.findIndex((names) => names.includes(name));
    return { element, rank: last };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ element }) => element);
}
