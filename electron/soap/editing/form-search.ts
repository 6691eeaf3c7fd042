import { remember } from '#shared/collections';
import type { FormRow, HiddenField } from '#shared/contract/editing';
import { allowedTypes, concreteElements } from '../message/sample-ways';
import type { XmlElement } from '../xml/element';
import { fieldsOf } from '../xsd/fields';
import { typeLabel, type ComplexType, type ElementDeclaration, type Type } from '../xsd/model';
import type { EditingContext } from './context';
import { editableRows } from './form';
import { firstItemLabel } from './form-row';

const mostFound = 50;

interface Place extends Omit<HiddenField, 'typeLabel'> {
  type: Type;
  /** The types on the path. None is entered twice, so that a recursive type ends. */
  enclosing: Type[];
  /** The form already has a row for it. */
  hasRow?: boolean;
}

/** The type that the element gets when the form adds it. */
function typeWhenAdded(declaration: ElementDeclaration): Type {
  const concrete = concreteElements(declaration)[0] ?? declaration;
  return allowedTypes(concrete)[0] ?? concrete.type;
}

function membersOf(type: ComplexType): { label: string; type: Type }[] {
  if (type.array) return type.array.dimensions === 1 ? [{ label: firstItemLabel, type: type.array.itemType }] : [];
  return [
    ...type.attributes.map((use) => ({ label: `@${use.name.local}`, type: use.type })),
    ...fieldsOf(type).list.map(({ element }) => ({ label: element.name.local, type: typeWhenAdded(element) })),
  ];
}

/** The places where the message ends and the schema goes on. */
function startingPlaces(root: XmlElement, context: EditingContext): Place[] {
  const places: Place[] = [];
  const parents: FormRow[] = [];
  for (const { row, offers = [] } of editableRows(root, context, () => undefined, true)) {
    parents.splice(row.depth);
    const key = parents.at(-1)?.key ?? '';
    const within = parents.map(({ label }) => label);
    const hasRow = row.kind === 'element';
    for (const { label, declaration } of offers)
      places.push({ key, within, path: [label], type: typeWhenAdded(declaration), enclosing: [], hasRow });
    parents.push(row);
  }
  return places;
}

/**
 * Finds the fields that have no row, the nearest first. One word of the search must be in the field's name, and the
 * others may be in its parents' names.
 */
export function searchHiddenFields(
  root: XmlElement,
  context: EditingContext,
  search: string,
): { fields: HiddenField[]; more: boolean } {
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  const wordsIn = (labels: string[]): string[] => {
    const text = labels.join(' ').toLowerCase();
    return words.filter((word) => text.includes(word));
  };
  const fields: HiddenField[] = [];
  const members = new Map<Type, ReturnType<typeof membersOf>>();
  const visits = new Map<Type, Map<string, number>>();
  const queue = words.length > 0 ? startingPlaces(root, context) : [];
  // The loop also reaches the places that it adds to the queue.
  for (const { key, within, path, type: declared, enclosing, hasRow } of queue) {
    const matched = wordsIn([...within, ...path]);
    if (!hasRow && matched.length === words.length && wordsIn(path.slice(-1)).length > 0) {
      if (fields.length === mostFound) return { fields, more: true };
      fields.push({ key, within, path, typeLabel: typeLabel(declared) });
    }
    if (declared.kind === 'simple' || enclosing.includes(declared)) continue;

    // A type that was entered this often has either filled the list or holds no match. Without this limit, the number
    // of paths through a large schema would be exponential.
    const counts = remember(visits, declared, () => new Map<string, number>());
    const count = counts.get(matched.join(' ')) ?? 0;
    if (count > mostFound) continue;
    counts.set(matched.join(' '), count + 1);

    const inside = remember(members, declared, () => {
      const amended = context.registry.amended(declared);
      const all = amended.kind === 'complex' ? membersOf(amended) : [];
      return all.filter(({ label, type }) => type.kind === 'complex' || wordsIn([label]).length > 0);
    });
    for (const { label, type } of inside)
      queue.push({ key, within, path: [...path, label], type, enclosing: [...enclosing, declared] });
  }
  return { fields, more: false };
}
