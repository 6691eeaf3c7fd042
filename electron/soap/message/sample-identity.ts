import { remember } from '#shared/collections';
import { clark } from '../xml/names';
import { atomsOf, checkValue, normalizeSpace, valueKey } from '../xsd/check-value';
import { select, selectField } from '../xsd/identity-paths';
import type { IdentityConstraint, SimpleType } from '../xsd/model';
import { distinctValues } from '../xsd/sample-value';
import type { SampleNode, SampleValue } from './sample-nodes';

interface Row {
  target: SampleNode;
  /** The node of each field. Each of them has a value. */
  fields: SampleNode[];
}

const valuesOf = ({ fields }: Row): SampleValue[] => fields.flatMap(({ value }) => value ?? []);
const keyOf = (row: Row): string =>
  valuesOf(row)
    .map(({ key }) => key)
    .join('\0');
const isPresent = ({ target, fields }: Row): boolean => [target, ...fields].every((node) => !node.isGone);

const namesIn = (value: SampleValue | undefined, builtIn: 'ID' | 'IDREF'): string[] =>
  value ? atomsOf(value.type, value.text).flatMap(({ type, text }) => (type.builtIn === builtIn ? text : [])) : [];

/** Changes a sample's values, or leaves out optional parts of it, until its keys, IDs and references hold. */
export class SampleIdentities {
  /** Whether a rule is still broken. A sample with more optional content may meet it. */
  isUnmet = false;
  private readonly rows = new Map<string, { scope: SampleNode; rows: Row[] }[]>();
  private readonly unused = new Map<SimpleType, Iterator<string, undefined>>();
  private readonly ids = new Set<string>();
  /** The elements that could not be made valid. */
  private readonly broken: SampleNode[] = [];

  /** Call it for each element once its content is written. */
  meet(scope: SampleNode, constraints: readonly IdentityConstraint[]): void {
    // Changing a value for one constraint can break another, which a second round mends.
    for (let round = 0; round < Math.min(constraints.length, 2); round++) {
      for (const constraint of constraints) {
        const rows = select(scope, constraint.selector).flatMap(
          (target) => this.rowOf(target, constraint, scope) ?? [],
        );
        if (constraint.refer) this.refer(rows, this.keysIn(scope, clark(constraint.refer)), scope);
        else {
          this.makeDistinct(rows, scope);
          remember(this.rows, clark(constraint.name), () => []).push({ scope, rows });
        }
      }
    }
  }

  /** Call it for an element that no content can make valid. */
  abandon(node: SampleNode): void {
    this.broken.push(node);
  }

  /** Gives a new node's value an ID that no other has, if its type is ID or has IDs in it. */
  identify(node: SampleNode): void {
    const { value } = node;
    if (!value || namesIn(value, 'ID').length === 0) return;
    const numbered = `id${this.ids.size + 1}`;
    if (!value.isFixed && checkValue(value.type, numbered) === undefined) value.set(numbered);
    const isNew = (): boolean => namesIn(value, 'ID').every((id) => !this.ids.has(id));
    this.change(value, isNew, this.unused);
    for (const id of namesIn(value, 'ID')) this.ids.add(id);
  }

  /** Call it once, at the end. It points each IDREF to an ID of the sample. */
  finish(root: SampleNode): void {
    for (const node of this.broken) {
      if (node.isGone || node.leaveOut()) continue;
      // More optional content may still do better than nil.
      this.isUnmet = true;
      node.makeNil();
    }
    const nodes = root.all();
    const references = nodes.filter(({ value }) => namesIn(value, 'IDREF').length > 0);
    const holders = new Map<string, SampleNode>();
    for (const node of nodes) {
      for (const id of namesIn(node.value, 'ID')) {
        if (holders.has(id)) this.giveUp([node]);
        else holders.set(id, node);
      }
    }
    for (const node of references) {
      const { value } = node;
      const names = namesIn(value, 'IDREF');
      const exists = (id: string): boolean => holders.get(id)?.isGone === false;
      if (!value || names.every(exists)) continue;
      const listOfOne = (id: string): string => names.map(() => id).join(' ');
      const id = [...holders.keys()].find(
        (each) => exists(each) && checkValue(value.type, listOfOne(each)) === undefined,
      );
      if (id !== undefined && !value.isFixed) value.set(listOfOne(id));
      else this.giveUp([node]);
    }
  }

  private rowOf(target: SampleNode, { kind, fields }: IdentityConstraint, scope: SampleNode): Row | undefined {
    const row: Row = { target, fields: [] };
    for (const { paths } of fields) {
      const [found, ...others] = selectField(target, paths);
      for (const other of others) this.giveUp([other], scope);
      const isWrong = found && (!found.value || (kind === 'key' && found.isNillable));
      if (isWrong || (kind === 'key' && !found)) this.giveUp([kind === 'key' || !found ? target : found], scope);
      else if (found?.value) row.fields.push(found);
    }
    return row.fields.length === fields.length && isPresent(row) ? row : undefined;
  }

  private makeDistinct(rows: readonly Row[], scope: SampleNode): void {
    const taken = new Set<string>();
    const unused = new Map<SimpleType, Iterator<string, undefined>>();
    for (const row of rows) {
      const isNew = (): boolean => !taken.has(keyOf(row));
      if (valuesOf(row).some((value) => this.change(value, isNew, unused))) taken.add(keyOf(row));
      else this.giveUp([row.target, ...row.fields], scope);
    }
  }

  /** Tries other values until the test passes, and says whether it did. */
  private change(
    value: SampleValue,
    passes: () => boolean,
    unused: Map<SimpleType, Iterator<string, undefined>>,
  ): boolean {
    const original = value.text;
    while (!passes()) {
      const next = value.isFixed
        ? undefined
        : remember(unused, value.type, () => distinctValues(value.type)).next().value;
      value.set(next ?? original);
      if (next === undefined) return false;
    }
    return true;
  }

  /** The rows of a key in this element, or else in the last element inside it that has any. */
  private keysIn(scope: SampleNode, name: string): Row[] {
    const inside = new Set(scope.all());
    const tables = (this.rows.get(name) ?? []).filter((table) => inside.has(table.scope));
    const own = tables.findLast((table) => table.scope === scope)?.rows ?? [];
    if (own.some(isPresent)) return own.filter(isPresent);
    // A key that two inner elements share names neither, so those must differ too.
    const inner = [
      ...new Map(tables.flatMap(({ rows }) => rows.filter(isPresent)).map((row) => [row.target, row])).values(),
    ];
    this.makeDistinct(inner, scope);
    return inner.filter(isPresent);
  }

  private refer(rows: readonly Row[], keys: readonly Row[], scope: SampleNode): void {
    const known = new Set(keys.map(keyOf));
    for (const [index, row] of rows.entries()) {
      if (known.has(keyOf(row))) continue;
      // Each starts at another key, in case the references must be unique too.
      const inTurn = [...keys.slice(index), ...keys.slice(0, index)];
      const isMet = inTurn.some((key) => copy(key, row)) || (index === 0 && keys.some((key) => copy(row, key)));
      if (!isMet) this.giveUp([...row.fields, row.target], scope);
    }
  }

  /** Leaves out the first of the nodes that can be left out. */
  private giveUp(nodes: readonly SampleNode[], scope?: SampleNode): void {
    if (nodes.some((node) => node.isGone || node.leaveOut(scope))) return;
    // If the whole element is optional, the sample is valid without it.
    if (scope) this.broken.push(scope);
    else this.isUnmet = true;
  }
}

const normalizedText = (value: SampleValue | undefined): string =>
  value ? normalizeSpace(value.type, value.text) : '';

/** Gives one row the values of another, if its types allow all of them. */
function copy(from: Row, to: Row): boolean {
  const sources = valuesOf(from);
  const pairs = valuesOf(to).map((value, index) => ({
    value,
    text: normalizedText(sources[index]),
    key: sources[index]?.key,
  }));
  const fits = pairs.every(({ value, text, key }) =>
    value.isFixed
      ? value.key === key
      : checkValue(value.type, text) === undefined && valueKey(value.type, text) === key,
  );
  if (fits) for (const { value, text } of pairs) if (!value.isFixed) value.set(text);
  return fits;
}
