import { remember } from '#shared/collections';
import { clark, type QName } from '../xml/names';
import type { ComplexType, ElementDeclaration, Particle, Wildcard } from './model';

/** An element that a type's content model allows, whatever groups it stands in. */
export interface Field {
  readonly element: ElementDeclaration;
  /** How often it must and may occur, over the whole content model. */
  readonly min: number;
  readonly max: number;
  /** The head of the substitution group through which it is allowed. */
  readonly head?: Field;
}

export interface Fields {
  /** In the schema's order, without substitutes. */
  readonly list: readonly Field[];
  readonly repeating: readonly Field[];
  readonly wildcards: readonly Wildcard[];
  /** By local name, substitutes and aliases included. */
  readonly byName: ReadonlyMap<string, readonly Field[]>;
}

const cache = new WeakMap<ComplexType, Fields>();

export function fieldsOf(type: ComplexType): Fields {
  return remember(cache, type, () => {
    const wildcards: Wildcard[] = [];
    const list = type.particle ? [...collectFields(type.particle, wildcards).values()] : [];
    const byName = new Map<string, Field[]>();
    const add = (name: string, field: Field): void => {
      remember(byName, name, () => []).push(field);
    };
    for (const field of list) add(field.element.name.local, field);
    for (const field of list) {
      for (const alias of field.element.aliases ?? []) add(alias, field);
      for (const element of field.element.substitutes?.() ?? [])
        add(element.name.local, { ...field, element, head: field });
    }
    return { list, repeating: list.filter((field) => field.max > 1), wildcards, byName };
  });
}

/** The field with exactly this name. */
export function fieldNamed(fields: Fields, name: QName): Field | undefined {
  return fields.byName.get(name.local)?.find((field) => field.element.name.namespace === name.namespace);
}

/** The distinct fields whose names differ from this one in case alone. */
export function fieldsIgnoringCase(fields: Fields, local: string): Field[] {
  const wanted = local.toLowerCase();
  return [...new Set([...fields.byName].flatMap(([name, named]) => (name.toLowerCase() === wanted ? named : [])))];
}

/** The fields under a particle, by Clark name. The wildcards that it meets are added to `wildcards`. */
function collectFields(particle: Particle, wildcards: Wildcard[]): Map<string, Field> {
  const fields = new Map<string, Field>();
  if (particle.kind === 'any') {
    wildcards.push(particle);
    return fields;
  }
  if (particle.kind === 'element') {
    fields.set(clark(particle.element.name), particle);
    return fields;
  }

  const branches = particle.particles.map((each) => collectFields(each, wildcards));
  for (const branch of branches) {
    for (const [key, field] of branch) {
      const earlier = fields.get(key);
      if (particle.kind === 'choice') {
        const min = Math.min(...branches.map((each) => each.get(key)?.min ?? 0));
        fields.set(key, { element: field.element, min, max: Math.max(field.max, earlier?.max ?? 0) });
      } else {
        fields.set(
          key,
          earlier ? { element: earlier.element, min: earlier.min + field.min, max: earlier.max + field.max } : field,
        );
      }
    }
  }
  for (const [key, { element, min, max }] of fields)
    fields.set(key, { element, min: min * particle.min, max: max * particle.max });
  return fields;
}
