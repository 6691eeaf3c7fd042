import { remember } from '#shared/collections';
import { isSchemaNamespace } from '../soap/xml/names';
import { fieldsOf, type Field } from '../soap/xsd/fields';
import type { ComplexType, ElementDeclaration, ModelGroup, Particle } from '../soap/xsd/model';

/** One key of a struct's JSON form. */
export interface Property {
  key: string;
  /** There are several when elements of different namespaces share a local name. */
  elements: ElementDeclaration[];
  occurs: 'once' | 'optional' | 'any-number' | 'one-or-more' | 'optional-list';
}

export interface StructShape {
  common: Property[];
  /** For each choice, its branches. */
  choices: Property[][][];
}

/** TypeScript expands every combination of a struct's choices, and gives up when there are too many. */
const maxCombinations = 256;

/** The keys that the decoder gives a struct's elements, and which of them exclude each other. */
export function shapeOf(type: ComplexType): StructShape {
  const properties = propertiesOf(type);
  const uses = keyCounts(type.particle);
  const choices: Property[][][] = [];
  let combinations = 1;
  for (const { choice, optional } of singleChoices(type.particle, false)) {
    const inside = keyCounts(choice);
    // An element that may repeat is decoded as an empty array even when its branch is absent.
    const isOnlyInChoice = ({ key }: Property): boolean =>
      uses.get(key) === inside.get(key) && properties.get(key)?.occurs === 'optional';
    const all = branchesOf(choice).map((particle) =>
      [...propertiesOf({ ...type, particle }).values()].filter(isOnlyInChoice),
    );
    const filled = all.filter((branch) => branch.length > 0);
    const branches = optional || filled.length < all.length ? [...filled, []] : filled;
    if (filled.length < 2 || combinations * branches.length > maxCombinations) continue;
    combinations *= branches.length;
    choices.push(branches);
  }
  for (const { key } of choices.flat(2)) properties.delete(key);
  return { common: [...properties.values()], choices };
}

function propertiesOf(type: ComplexType): Map<string, Property> {
  const properties = new Map<string, Property>();
  const add = (element: ElementDeclaration, occurs: Property['occurs']): void => {
    const property = remember(properties, element.name.local, () => ({
      key: element.name.local,
      elements: [],
      occurs,
    }));
    if (!property.elements.includes(element)) property.elements.push(element);
  };
  // .NET describes a DataSet as a schema and a wildcard, but its value is its tables.
  const fields = fieldsOf(type).list.filter(
    ({ element, max }) => max > 0 && !isSchemaNamespace(element.name.namespace),
  );
  for (const field of fields) add(field.element, occurrenceOf(field));
  for (const { element, max } of fields)
    for (const substitute of element.substitutes?.() ?? [])
      if (!substitute.abstract) add(substitute, max > 1 ? 'optional-list' : 'optional');
  return properties;
}

function occurrenceOf({ element, min, max }: Field): Property['occurs'] {
  const required = min > 0 && !element.substitutes?.().length;
  if (max > 1) return required ? 'one-or-more' : 'any-number';
  return required ? 'once' : 'optional';
}

function keyCounts(particle: Particle | undefined, counts = new Map<string, number>()): Map<string, number> {
  if (particle?.kind === 'element') {
    for (const { name } of [particle.element, ...(particle.element.substitutes?.() ?? [])])
      counts.set(name.local, (counts.get(name.local) ?? 0) + 1);
  } else if (particle && particle.kind !== 'any') for (const each of particle.particles) keyCounts(each, counts);
  return counts;
}

/** The outermost choices that are made at most once. */
function singleChoices(
  particle: Particle | undefined,
  insideOptional: boolean,
): { choice: ModelGroup; optional: boolean }[] {
  if (!particle || particle.kind === 'element' || particle.kind === 'any' || particle.max !== 1) return [];
  const optional = insideOptional || particle.min === 0;
  if (particle.kind === 'choice') return [{ choice: particle, optional }];
  return particle.particles.flatMap((each) => singleChoices(each, optional));
}

function branchesOf(particle: Particle): Particle[] {
  if (particle.kind !== 'choice') return [particle];
  return particle.particles.flatMap((each) => (each.min === 1 && each.max === 1 ? branchesOf(each) : [each]));
}
