import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { PathStep } from '#shared/values';
import type { MappingRegistry } from '../../soap/mapping/registry';
import type { Operation } from '../../soap/wsdl/model';
import type { QName } from '../../soap/xml/names';
import { suggestion } from '../../soap/xml/suggestion';
import { fieldsOf } from '../../soap/xsd/fields';
import { missingPartOf } from '../../soap/xsd/missing-parts';
import { structOf, textTypeOf, type ElementDeclaration, type SimpleType, type Type } from '../../soap/xsd/model';
import { everyItem, listNeedsIndex, showPath } from './select';

export interface Contract {
  operation?: Operation;
  registry: MappingRegistry;
}

export type MessagePart = 'values' | 'headers' | 'fault';

/** One thing that the contract allows at a place. `lists` counts the indexes that lead from there to the type. */
interface Allowed {
  type: Type;
  lists: number;
}

/** The type of a part of the response, or undefined if anything is allowed, as in an undeclared header or detail. */
function rootType({ operation }: Contract, part: MessagePart, first: PathStep | undefined): Type | undefined {
  const { output, faults = [] } = operation?.messages() ?? {};
  if (!output) return undefined;
  if (part === 'values') return output.wrapped() ? output.body[0]?.type : structOf('sequence', output.body, 0);
  const declared =
    part === 'headers' ? output.headers.map(({ element }) => element) : faults.flatMap(({ elements }) => elements);
  const named = declared.filter(({ name }) => name.local === first);
  return named.length > 0 ? structOf('sequence', named, 0) : undefined;
}

function isUnconstrained(type: Type, registry: MappingRegistry): boolean {
  if (registry.scriptMapping(type) || missingPartOf(type)) return true;
  return type.kind === 'complex' && type.content !== undefined;
}

/** The type and those that may stand for it, with the items of an encoded array in the place of the array. */
function variantsOf({ type: declared, lists }: Allowed, registry: MappingRegistry): Allowed[] {
  let type = registry.amended(declared);
  const seen = new Set<Type>();
  while (type.kind === 'complex' && type.array && !seen.has(type)) {
    seen.add(type);
    lists += type.array.dimensions;
    type = registry.amended(type.array.itemType);
  }
  const derived = type.kind === 'complex' ? (type.derivedTypes?.() ?? []) : [];
  return [type, ...derived].map((each) => ({ type: each, lists }));
}

/** What a type holds, by the names that a path gives them. */
function membersOf(type: Type): Map<string, (Allowed & { element?: ElementDeclaration })[]> {
  const members = new Map<string, (Allowed & { element?: ElementDeclaration })[]>();
  const text = textTypeOf(type);
  if (text) members.set('#text', [{ type: text, lists: 0 }]);
  if (type.kind === 'simple') return members;
  for (const use of type.attributes) members.set(`@${use.name.local}`, [{ type: use.type, lists: 0 }]);
  for (const [name, fields] of fieldsOf(type).byName)
    members.set(
      name,
      fields.map(({ element, max }) => ({ element, type: element.type, lists: max > 1 ? 1 : 0 })),
    );
  return members;
}

function admitsAny(type: Type, name: string): boolean {
  if (type.kind === 'simple') return false;
  if (name === '#text') return type.mixed === true;
  return name.startsWith('@') ? type.anyAttribute === true : fieldsOf(type).wildcards.length > 0;
}

function noSuchField(types: readonly Type[], before: readonly PathStep[], name: string): LatherError {
  const names = [...new Set(types.flatMap((type) => [...membersOf(type).keys()]))].filter((each) => each !== '#text');
  const holder = before.length > 0 ? showPath(before) : 'the response';
  return new LatherError(
    'invalid-value',
    `The contract has no ${name} in ${holder}.`,
    suggestion(name, names) ?? (names.length > 0 ? `It has ${listOf(names, 'and')}.` : 'It has no fields.'),
  );
}

/**
 * Follows a path through the contract, and throws if no valid response could have it. Gives the type of the text that it
 * leads to, where there is just one.
 */
export function followInContract(
  contract: Contract,
  part: MessagePart,
  steps: readonly PathStep[],
): SimpleType | undefined {
  const { registry } = contract;
  const root = rootType(contract, part, steps[0]);
  if (!root) return undefined;
  let allowed = variantsOf({ type: root, lists: 0 }, registry);
  for (const [depth, step] of steps.entries()) {
    const before = steps.slice(0, depth);
    const single = allowed.filter(({ lists }) => lists === 0).map(({ type }) => type);
    if (single.some((type) => isUnconstrained(type, registry))) return undefined;
    if (typeof step === 'number' || step === everyItem) {
      allowed = allowed.flatMap(({ type, lists }) => (lists > 0 ? { type, lists: lists - 1 } : []));
      if (allowed.length > 0) continue;
      const message = `In the contract, ${showPath(before) || 'the response'} is not a list.`;
      throw new LatherError('invalid-value', message, `Leave [${step}] out.`);
    }
    if (single.length === 0) throw listNeedsIndex(before, steps.slice(depth));
    const members = single.flatMap((type) => membersOf(type).get(step) ?? []);
    if (members.some(({ element }) => element && registry.element(element.name))) return undefined;
    if (members.length === 0 && single.some((type) => admitsAny(type, step))) return undefined;
    if (members.length === 0) throw noSuchField(single, before, step);
    allowed = members.flatMap((member) => variantsOf(member, registry));
  }
  const [only] = allowed;
  const isPlain = only && allowed.length === 1 && only.lists === 0 && !isUnconstrained(only.type, registry);
  return isPlain ? textTypeOf(only.type) : undefined;
}

/** The first of these element names that the contract's response has in a namespace, and never without one. */
export function onlyQualifiedInContract({ operation }: Contract, names: readonly string[]): QName | undefined {
  const { output } = operation?.messages() ?? {};
  if (!output || output.encoded || names.length === 0) return undefined;
  const elements = new Set(output.body);
  const types = new Set<Type>();
  for (const { type } of elements) {
    if (type.kind === 'simple' || types.has(type)) continue;
    types.add(type);
    for (const field of fieldsOf(type).list) elements.add(field.element);
  }
  const declared = Array.from(elements, ({ name }) => name).filter(({ local }) => names.includes(local));
  return declared.find(({ local }) => declared.every((other) => other.local !== local || other.namespace !== ''));
}
