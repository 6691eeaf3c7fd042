import type { ContractChange } from '#shared/contract/definitions';
import { remember } from '#shared/collections';
import { clark, describeNamespace } from '../xml/names';
import { builtInType } from '../xsd/built-in-types';
import { isSameValue } from '../xsd/check-value';
import { fieldsOf, type Field } from '../xsd/fields';
import {
  isOpen,
  isSameType,
  textTypeOf,
  typeLabel,
  type ComplexType,
  type ElementDeclaration,
  type Type,
} from '../xsd/model';
import { compareOpenness, findContentChange } from './diff-content';
import { breaks, compareSimpleTypes, type Change, type Usage } from './diff-simple-types';
import type { Direction } from './find-operation';
import type { Definition, MessageLayout, Operation } from './model';

/**
 * What changed, and whether it breaks a client written for the old contract: one that may send any request
 * that was valid, and may rely on anything that responses promised.
 */
export function diffDefinitions(before: Definition, after: Definition): ContractChange[] {
  const changes = new Map<string, ContractChange>();
  const comparer = new TypeComparer();
  const add = (operation: string | null, breaking: boolean, message: string): void => {
    changes.set(`${operation} ${message}`, { breaking, operation, message });
  };

  const unmatched = new Set(after.bindings);
  for (const old of before.bindings) {
    // A binding's name is not on the wire, so one that was only renamed is still compared.
    const renamed = [...unmatched].find(
      (each) => each.soapVersion === old.soapVersion && !before.bindings.some(({ name }) => name === each.name),
    );
    const now = after.bindings.find((each) => each.name === old.name) ?? renamed;
    if (!now) {
      add(null, true, `The binding ${old.name} was removed.`);
      continue;
    }
    unmatched.delete(now);
    if (now.name !== old.name) add(null, false, `The binding ${old.name} was renamed to ${now.name}.`);
    if (now.soapVersion !== old.soapVersion)
      add(null, true, `The binding ${old.name} now uses SOAP ${now.soapVersion}.`);
    const address = now.ports[0]?.address;
    if (address && address !== old.ports[0]?.address) add(null, false, `The address of ${now.name} is now ${address}.`);
    if (now.ports.length < old.ports.length) {
      for (const port of old.ports) {
        const isKept = now.ports.some((each) => each.name === port.name || each.address === port.address);
        if (!isKept) add(null, true, `The port ${port.name} of ${old.name} was removed.`);
      }
    }

    const remaining = new Map(now.operations.map((operation) => [operation.id, operation]));
    for (const operation of old.operations) {
      const successor = remaining.get(operation.id);
      remaining.delete(operation.id);
      if (!successor) add(operation.id, true, 'The operation was removed.');
      else
        for (const change of compareOperations(operation, successor, comparer))
          add(operation.id, change.breaking, change.message);
    }
    for (const id of remaining.keys()) add(id, false, 'The operation was added.');
  }
  for (const binding of unmatched) add(null, false, `The binding ${binding.name} was added.`);
  return [...changes.values()].sort((a, b) => Number(b.breaking) - Number(a.breaking));
}

function* compareOperations(old: Operation, now: Operation, comparer: TypeComparer): Generator<Change> {
  if (old.action !== now.action)
    yield { breaking: true, message: `The action changed from "${old.action}" to "${now.action}".` };
  if (old.style !== now.style || old.use !== now.use) {
    yield { breaking: true, message: `The style changed from ${old.style}/${old.use} to ${now.style}/${now.use}.` };
  }
  const before = old.messages();
  const after = now.messages();
  yield* comparer.layouts(before.input, after.input, 'request');
  if (before.output && after.output) yield* comparer.layouts(before.output, after.output, 'response');
  else if (before.output) yield { breaking: true, message: 'The operation is now one-way.' };
  else if (after.output) yield { breaking: false, message: 'The operation now has a response.' };

  for (const fault of before.faults) {
    const successor = after.faults.find(({ name }) => name === fault.name);
    if (successor)
      yield* comparer.elements(
        asFields(fault.elements),
        asFields(successor.elements),
        { direction: 'response', encoded: fault.encoded },
        `Fault ${fault.name}`,
      );
    else yield { breaking: false, message: `The fault ${fault.name} was removed.` };
  }
  for (const { name } of after.faults) {
    if (!before.faults.some((fault) => fault.name === name))
      yield { breaking: false, message: `The fault ${name} was added.` };
  }
}

const asFields = (elements: readonly ElementDeclaration[], min = 1): Field[] =>
  elements.map((element) => ({ element, min, max: 1 }));

interface Comparison {
  /** What differs in the pair itself. Each message follows the path of the value. */
  changes: Change[];
  below: { step: string; old: Type; now: Type }[];
}

/** Compares each pair of types once, however many operations reach it. */
class TypeComparer {
  private readonly comparisons = new Map<string, Map<Type, Map<Type, Comparison>>>();

  *layouts(old: MessageLayout, now: MessageLayout, direction: Direction): Generator<Change> {
    const label = direction === 'request' ? 'Request' : 'Response';
    const headers = (layout: MessageLayout): Field[] =>
      asFields(
        layout.headers.map((header) => header.element),
        0,
      );
    yield* this.elements(asFields(old.body), asFields(now.body), { direction, encoded: old.encoded }, label);
    const encoded = old.headers.some((header) => header.encoded);
    yield* this.elements(headers(old), headers(now), { direction, encoded }, `${label} header`);
  }

  /** Breadth first, so that a change in a shared or recursive type is reported once, by its shortest path. */
  *elements(old: readonly Field[], now: readonly Field[], usage: Usage, label: string): Generator<Change> {
    const known = remember(
      this.comparisons,
      `${usage.direction} ${usage.encoded}`,
      () => new Map<Type, Map<Type, Comparison>>(),
    );
    const paths = new Map<Comparison, string>([[compareFields(old, now, usage, true), '']]);
    for (const [comparison, path] of paths) {
      for (const { breaking, message } of comparison.changes)
        yield { breaking, message: `${label}: ${(path + message).replace(/^\//, '')}` };
      for (const { step, old: from, now: to } of comparison.below) {
        const pairs = remember(known, from, () => new Map<Type, Comparison>());
        const next =
          from.kind === 'simple'
            ? compareTypes(from, to, usage)
            : remember(pairs, to, () => compareTypes(from, to, usage));
        if (!paths.has(next)) paths.set(next, path + step);
      }
    }
  }
}

/** Where either type admits anything, there are no fields to compare. */
function compareOpenTypes(old: Type, now: Type, usage: Usage): Change[] {
  const isMissing = (type: Type): boolean => type.kind === 'complex' && type.missing === true;
  if (isMissing(now))
    return isMissing(old) && isSameType(old, now)
      ? []
      : [{ breaking: true, message: ` now has the type ${typeLabel(now)}, which is not defined.` }];
  if (isMissing(old)) return [{ breaking: false, message: ` now has a defined type, ${typeLabel(now)}.` }];
  if (isOpen(old) && isOpen(now)) return [];
  const message = ` changed from ${typeLabel(old)} to ${typeLabel(now)}.`;
  return [{ breaking: breaks(isOpen(now) ? 'wider' : 'narrower', usage), message }];
}

function compareTypes(old: Type, now: Type, usage: Usage): Comparison {
  if (isOpen(old) || isOpen(now)) return { changes: compareOpenTypes(old, now, usage), below: [] };
  const oldText = textTypeOf(old);
  const nowText = textTypeOf(now);
  const isArray = (type: Type): boolean => type.kind === 'complex' && type.array !== undefined;
  if (Boolean(oldText) !== Boolean(nowText) || isArray(old) !== isArray(now)) {
    return {
      changes: [{ breaking: true, message: ` changed from ${typeLabel(old)} to ${typeLabel(now)}.` }],
      below: [],
    };
  }
  const result: Comparison = {
    changes: oldText && nowText ? compareSimpleTypes(oldText, nowText, usage) : [],
    below: [],
  };
  // SOAP encoding writes a type's name in xsi:type. An array goes by soapenc:Array, whatever the contract calls it.
  const isTypeNameSent = usage.encoded && !isArray(old);
  if (isTypeNameSent && old.name && now.name && !isSameType(old, now) && !builtInType(old.name)) {
    result.changes.push({
      breaking: true,
      message: ` has the type ${clark(now.name)} in place of ${clark(old.name)}.`,
    });
  }
  if (old.kind === 'simple' && now.kind === 'simple') return result;

  const complex = (type: Type): ComplexType => (type.kind === 'complex' ? type : { kind: 'complex', attributes: [] });
  const from = complex(old);
  const to = complex(now);
  if (from.array && to.array) result.below.push({ step: '[]', old: from.array.itemType, now: to.array.itemType });
  const attributes = (type: ComplexType): Field[] =>
    type.attributes.map((use) => ({
      element: { ...use, name: { ...use.name, local: `@${use.name.local}` }, nillable: false },
      min: use.required ? 1 : 0,
      max: 1,
    }));
  const elements = compareFields(fieldsOf(from).list, fieldsOf(to).list, usage, to.particle?.kind === 'sequence');
  const explained = usage.encoded || elements.changes.some((change) => change.breaking);
  const contentChange = explained ? undefined : findContentChange(from, to, usage);
  if (contentChange) result.changes.push(contentChange);
  result.changes.push(...compareOpenness(from, to, usage));
  for (const part of [
    elements,
    compareFields(attributes(from), attributes(to), usage, false),
    compareDerivedTypes(from, to, usage.direction),
  ]) {
    result.changes.push(...part.changes);
    result.below.push(...part.below);
  }
  return result;
}

function compareDerivedTypes(old: ComplexType, now: ComplexType, direction: Direction): Comparison {
  const result: Comparison = { changes: [], below: [] };
  const direct = (type: ComplexType): Map<string, ComplexType> =>
    new Map(
      type
        .derivedTypes?.()
        .filter((each) => each.base === type)
        .map((each) => [typeLabel(each), each]),
    );
  const before = direct(old);
  const after = direct(now);
  for (const [name, type] of before) {
    const successor = after.get(name);
    if (successor) result.below.push({ step: `(${name})`, old: type, now: successor });
    else result.changes.push({ breaking: direction === 'request', message: ` can no longer be a ${name}.` });
  }
  for (const name of after.keys())
    if (!before.has(name)) result.changes.push({ breaking: false, message: ` can now be a ${name}.` });
  return result;
}

function compareDeclarations(
  old: ElementDeclaration,
  now: ElementDeclaration,
  usage: Usage,
  addChange: (breaking: boolean, what: string) => void,
): void {
  const textType = textTypeOf(now.type);
  const differs = (a: string | undefined, b: string | undefined): boolean =>
    a !== b && !(textType && a !== undefined && b !== undefined && isSameValue(textType, a, b));
  if (differs(old.fixed, now.fixed)) {
    if (now.fixed === undefined) addChange(breaks('wider', usage), 'is no longer fixed');
    else addChange(breaks(old.fixed === undefined ? 'narrower' : 'other', usage), `is now fixed at "${now.fixed}"`);
  }
  if (differs(old.default, now.default))
    addChange(false, now.default === undefined ? 'no longer has a default' : `now defaults to "${now.default}"`);
  if (Boolean(old.abstract) !== Boolean(now.abstract))
    addChange(
      breaks(now.abstract ? 'narrower' : 'wider', usage),
      now.abstract ? 'is now abstract' : 'is no longer abstract',
    );
  const kept = new Set(now.substitutes?.().map(({ name }) => clark(name)));
  for (const { name } of old.substitutes?.() ?? [])
    if (!kept.has(clark(name))) addChange(breaks('narrower', usage), `can no longer be replaced by ${name.local}`);
}

function describeMinOccurs(min: number): string {
  if (min === 0) return 'is now optional';
  if (min === 1) return 'is now required';
  return `must now stand ${min} times`;
}

function describeMaxOccurs(max: number, before: number): string {
  if (max === 1) return 'can no longer repeat';
  if (max === Infinity) return before > 1 ? `can now stand more than ${before} times` : 'can now repeat';
  return `can now stand ${max} times at most`;
}

function compareFields(old: readonly Field[], now: readonly Field[], usage: Usage, ordered: boolean): Comparison {
  const request = usage.direction === 'request';
  const result: Comparison = { changes: [], below: [] };
  const remaining = new Set(now);
  const positions: number[] = [];
  for (const field of old) {
    const { name } = field.element;
    const addChange = (breaking: boolean, what: string): void => {
      result.changes.push({ breaking, message: `/${name.local} ${what}.` });
    };
    const sameNamed = [...remaining].filter((each) => each.element.name.local === name.local);
    const successor = sameNamed.find((each) => clark(each.element.name) === clark(name)) ?? sameNamed[0];
    if (!successor) {
      addChange(true, 'was removed');
      continue;
    }
    remaining.delete(successor);
    positions.push(now.indexOf(successor));
    const { element, min, max } = successor;
    if (element.name.namespace !== name.namespace)
      addChange(true, `moved to ${describeNamespace(element.name.namespace)}`);
    if (min !== field.min) addChange(breaks(min > field.min ? 'narrower' : 'wider', usage), describeMinOccurs(min));
    if (max !== field.max)
      addChange(breaks(max < field.max ? 'narrower' : 'wider', usage), describeMaxOccurs(max, field.max));
    if (element.nillable !== field.element.nillable) {
      if (element.nillable) addChange(breaks('wider', usage), 'can now be nil');
      else addChange(breaks('narrower', usage), 'can no longer be nil');
    }
    compareDeclarations(field.element, element, usage, addChange);
    result.below.push({ step: `/${name.local}`, old: field.element.type, now: element.type });
  }
  for (const { element, min } of remaining) {
    result.changes.push({
      breaking: request && min > 0,
      message: `/${element.name.local} was added${min > 0 ? ' and is required' : ''}.`,
    });
  }
  if (ordered && positions.some((position, index) => position < (positions[index - 1] ?? 0))) {
    result.changes.push({ breaking: true, message: ' has its elements in a new order.' });
  }
  return result;
}
