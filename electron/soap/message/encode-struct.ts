import { listOf } from '#shared/text';
import { clark, parseName } from '../xml/names';
import { suggestion } from '../xml/suggestion';
import { text, type ElementNode } from '../xml/writer';
import { anySimpleType } from '../xsd/built-in-types';
import { fieldsIgnoringCase, fieldsOf, type Field, type Fields } from '../xsd/fields';
import {
  isEmptiable,
  isOpen,
  textTypeOf,
  typeLabel,
  type ComplexType,
  type ModelGroup,
  type Particle,
  type Type,
} from '../xsd/model';
import type { Encoder } from './encoder';
import type { InputObject, InputValue } from './input-value';
import { schemaValue } from './schema-value';

/** The elements that wait to be placed, by the Clark name of the field that takes them. */
type Queues = Map<string, ElementNode[]>;
const wildcardQueue = '*';

export function fillStruct(encoder: Encoder, node: ElementNode, type: Type, value: InputObject, path: string): void {
  const complex: ComplexType = type.kind === 'complex' ? type : { kind: 'complex', attributes: [] };
  const fields = fieldsOf(complex);
  const queues: Queues = new Map();
  const enqueue = (queue: string, nodes: ElementNode[]): void => {
    queues.set(queue, [...(queues.get(queue) ?? []), ...nodes]);
  };

  for (const [key, member] of Object.entries(value)) {
    const memberPath = path ? `${path}.${key}` : key;
    if (member === undefined || key === '$type' || key === '$id') continue;
    if (key === '#text') {
      const textType = textTypeOf(type);
      if (textType || complex.mixed) node.children.push(...encoder.textNodes(textType ?? anySimpleType, member, path));
      else
        encoder.misfit(
          path,
          `must be an object (${typeLabel(type)}), not a single value`,
          `It has ${namesOf(fields)}.`,
        );
    } else if (key.startsWith('@')) {
      addAttribute(encoder, node, complex, key.slice(1), member, memberPath);
    } else {
      const field = findField(fields, key);
      const name = field?.element.name ?? parseName(key);
      const global = field ? undefined : encoder.registry.schemas?.element(name);
      if (!field && !isOpen(complex) && fields.wildcards.length === 0) {
        const hint = suggestion(key, [...fields.byName.keys()]) ?? `${node.name.local} has ${namesOf(fields)}.`;
        encoder.misfit(memberPath, `is not a field of ${node.name.local}`, hint);
        continue;
      }
      const declared = (field?.element ?? global)?.type;
      const repeats = Array.isArray(member) && (field ? field.max > 1 : !encoder.annotator.encoded);
      const items: InputValue[] = repeats ? member : [member];
      const nodes = items.map((item, index) =>
        encoder.element(name, declared, item, repeats ? `${memberPath}[${index}]` : memberPath),
      );
      enqueue(field ? clark((field.head ?? field).element.name) : wildcardQueue, nodes);
    }
  }
  // Required attributes with a fixed value are filled in. The user can give null to leave one out.
  for (const { name, type: valueType, required, fixed, scope } of complex.attributes) {
    if (required && fixed !== undefined && value[`@${name.local}`] === undefined)
      node.attributes.push({ name, value: schemaValue(valueType, fixed, scope) });
  }
  if (complex.particle) place(complex.particle, queues, node.children);
  // Elements that do not fit the content model are still sent, so that the user can test how the service reacts.
  for (const rest of queues.values()) for (const each of rest) node.children.push(each);
  if (complex.mixed && value['#text'] === undefined && !isOpen(complex) && node.children.length > 0)
    node.children.push(text(''));
}

function namesOf(fields: Fields): string {
  return (
    listOf(
      fields.list.map((field) => field.element.name.local),
      'and',
      20,
    ) || 'no fields'
  );
}

function findField(fields: Fields, key: string): Field | undefined {
  const name = parseName(key);
  const sameLocalName = fields.byName.get(name.local) ?? [];
  const exact = sameLocalName.find((field) => field.element.name.namespace === name.namespace) ?? sameLocalName[0];
  const ignoringCase = exact || fields.wildcards.length > 0 ? [] : fieldsIgnoringCase(fields, key);
  return exact ?? (ignoringCase.length === 1 ? ignoringCase[0] : undefined);
}

function addAttribute(
  encoder: Encoder,
  node: ElementNode,
  type: ComplexType,
  key: string,
  value: InputValue,
  path: string,
): void {
  const use = type.attributes.find(({ name }) => name.local === key);
  if (!use && !type.anyAttribute) {
    const known =
      listOf(
        type.attributes.map(({ name }) => `@${name.local}`),
        'and',
      ) || 'no attributes';
    encoder.misfit(path, `is not an attribute of ${node.name.local}`, `${node.name.local} has ${known}.`);
  } else if (value !== null) {
    node.attributes.push({
      name: use?.name ?? parseName(key),
      value: encoder.text(use?.type ?? anySimpleType, value, path),
    });
  }
}

function queuedCount(particle: Particle, queues: Queues): number {
  if (particle.kind === 'any') return queues.get(wildcardQueue)?.length ?? 0;
  if (particle.kind === 'element') return queues.get(clark(particle.element.name))?.length ?? 0;
  return particle.particles.reduce((count, each) => count + queuedCount(each, queues), 0);
}

/** Walks the content model, which puts elements in the schema's order and interleaves those of a repeating group. */
function place(particle: Particle, queues: Queues, into: ElementNode['children']): void {
  if (particle.kind === 'element' || particle.kind === 'any') {
    const queue = queues.get(particle.kind === 'any' ? wildcardQueue : clark(particle.element.name)) ?? [];
    for (const each of queue.splice(0, particle.max)) into.push(each);
    return;
  }
  for (let times = 0; times < particle.max && queuedCount(particle, queues) > 0; times++) {
    for (const each of particle.kind === 'choice' ? chooseBranch(particle, queues) : particle.particles)
      place(each, queues, into);
  }
}

/**
 * A choice that occurs once takes the branch with the most queued elements. A repeating choice takes each branch in
 * turn. Among equal branches, one that has all its required elements wins.
 */
function chooseBranch({ particles, max }: ModelGroup, queues: Queues): Particle[] {
  const counts = particles.map((each) => queuedCount(each, queues));
  const least = max === 1 ? Math.max(...counts) : 1;
  const candidates = particles.filter((_each, index) => (counts[index] ?? 0) >= least);
  const complete = candidates.find((each) => isSupplied(each, queues));
  return complete ? [complete] : candidates.slice(0, 1);
}

function isSupplied(particle: Particle, queues: Queues): boolean {
  const count = queuedCount(particle, queues);
  if (count === 0) return isEmptiable(particle);
  if (particle.kind === 'element' || particle.kind === 'any') return count >= particle.min;
  const supplied = (each: Particle): boolean => isSupplied(each, queues);
  return particle.kind === 'choice' ? particle.particles.some(supplied) : particle.particles.every(supplied);
}
