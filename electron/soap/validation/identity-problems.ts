import { remember } from '#shared/collections';
import { listOf, shorten } from '#shared/text';
import { placeOf, type XmlElement } from '../xml/element';
import { clark } from '../xml/names';
import { valueKey } from '../xsd/check-value';
import { select, selectField } from '../xsd/identity-paths';
import type { IdentityConstraint } from '../xsd/model';
import type { ReportError } from './content-problems';
import type { TypedElement, TypedValue } from './typed-nodes';

interface Row {
  element: XmlElement;
  values: TypedValue[];
  key: string;
}

/** The keys of one constraint, in the element that starts at `start`. */
interface Table {
  start: number;
  /** Null for a key that two inner elements both have, so that it names neither. */
  rows: Map<string, XmlElement | null>;
}

const quoted = ({ values }: Row): string =>
  listOf(
    values.map(({ text }) => `"${shorten(text.trim())}"`),
    'and',
  );
const fieldName = (written: string): string =>
  written === '.' ? 'value' : written.replace(/(?<![\w.-])[\w.-]+:(?!:)/g, '');
const fieldNames = ({ fields }: IdentityConstraint): string =>
  listOf(
    fields.map(({ written }) => fieldName(written)),
    'and',
  );

/** Checks `unique`, `key` and `keyref`: Part 1, section 3.11.4. Give it each element after all that is inside it. */
export class IdentityCheck {
  /** By the constraint's name, in the order of the document. */
  private readonly tables = new Map<string, Table[]>();
  /** The constraints with a value that could not be read. A reference to one of these may be right after all. */
  private readonly incomplete = new Set<string>();

  constructor(private readonly reportError: ReportError) {}

  check(scope: TypedElement, constraints: readonly IdentityConstraint[]): void {
    for (const constraint of constraints) {
      const targets = select(scope, constraint.selector).sort((a, b) => a.element.start - b.element.start);
      const rows = targets.flatMap((target) => this.rowOf(target, constraint) ?? []);
      if (constraint.kind === 'keyref') this.references(scope.element, constraint, rows);
      else this.keys(scope.element, constraint, rows);
    }
  }

  private keys(scope: XmlElement, constraint: IdentityConstraint, rows: readonly Row[]): void {
    const own = new Map<string, XmlElement>();
    for (const row of rows) {
      const first = own.get(row.key);
      if (!first) {
        own.set(row.key, row.element);
        continue;
      }
      const message =
        `${row.element.local} repeats the ${fieldNames(constraint)} ${quoted(row)} from line ${placeOf(first).line}. ` +
        `The rule ${constraint.name.local} allows each only once in ${scope.local}.`;
      this.reportError(row.element, 'duplicate-key', message);
    }
    const table = this.tableIn(scope, clark(constraint.name));
    for (const [key, element] of own) table.rows.set(key, element);
  }

  private references(scope: XmlElement, { refer, name }: IdentityConstraint, rows: readonly Row[]): void {
    if (!refer || this.incomplete.has(clark(refer))) return;
    const table = this.tableIn(scope, clark(refer));
    for (const row of rows) {
      const found = table.rows.get(row.key);
      if (found) continue;
      const count = found === null ? 'more than one' : 'no';
      const message = `${row.element.local} refers to ${quoted(row)}, but ${scope.local} has ${count} such ${refer.local}. The rule ${name.local} needs one.`;
      this.reportError(row.element, 'dangling-reference', message);
    }
  }

  /** Section 3.11.5: an element has the keys of all the elements inside it. Their tables become one. */
  private tableIn(scope: XmlElement, name: string): Table {
    const tables = remember(this.tables, name, () => []);
    const inner = tables.splice(tables.findLastIndex(({ start }) => start < scope.start) + 1);
    // Adding to the largest keeps deep nesting from copying the same keys again and again.
    const [largest, ...others] = inner.sort((a, b) => b.rows.size - a.rows.size);
    const table: Table = { start: scope.start, rows: largest?.rows ?? new Map() };
    for (const { rows } of others) {
      for (const [key, element] of rows) table.rows.set(key, table.rows.has(key) ? null : element);
    }
    tables.push(table);
    return table;
  }

  /** Undefined for a target that lacks one of the values, and so takes no part. */
  private rowOf(target: TypedElement, constraint: IdentityConstraint): Row | undefined {
    const values = constraint.fields.flatMap((field) => this.valueOf(target, constraint, field) ?? []);
    if (values.length < constraint.fields.length) return undefined;
    const key = values.map(({ type, text, scope }) => valueKey(type, text, scope)).join('\0');
    return { element: target.element, values, key };
  }

  private valueOf(
    target: TypedElement,
    { kind, name }: IdentityConstraint,
    { paths, written }: IdentityConstraint['fields'][number],
  ): TypedValue | undefined {
    const [found, second] = selectField(target, paths);
    const inner = found && 'element' in found ? found : undefined;
    let fault: string | undefined;
    if (second) fault = 'has more than one';
    else if (inner?.holds === 'elements') fault = 'has no simple type for its';
    else if (kind === 'key' && inner?.nillable) fault = 'has a nillable';
    else if (kind === 'key' && !found && target.holds) fault = 'has no';
    if (fault) {
      const message = `${target.element.local} ${fault} ${fieldName(written)}, which the rule ${name.local} does not allow.`;
      this.reportError(target.element, 'invalid-key', message);
      return undefined;
    }
    const isUnread = found ? !found.value && inner?.holds !== 'nil' : !target.holds;
    if (isUnread) this.incomplete.add(clark(name));
    return found?.value;
  }
}
