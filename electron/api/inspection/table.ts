import type { TablePage } from '#shared/contract/inspector';
import { LatherError } from '#shared/errors';
import type { PathStep } from '#shared/values';
import { dereference, membersOf, valueAt, type Value } from '../../soap/message/value';
import { compareValues, lexicalSpace } from '../../soap/xsd/lexical';
import { textOf } from './value-tree';

export interface Sort {
  column: number;
  descending: boolean;
}

const mostColumns = 200;
const deepestColumn = 3;

/** A title is never parsed, so its names are not quoted as they are in a path. */
function titleOf(path: readonly PathStep[]): string {
  const steps = path.map((step, index) => {
    if (typeof step === 'number') return `[${step}]`;
    return index === 0 ? step : `.${step}`;
  });
  return steps.join('') || 'value';
}

/** An array with a row for each item. The fields of nested structs become columns of their own. */
export class Table {
  private readonly items: (Value | undefined)[];
  private readonly columns: PathStep[][];
  private sorted: { by: string; order: number[] } | undefined;

  constructor(array: Value) {
    if (array.kind !== 'array')
      throw new LatherError('usage', 'Only an array can be shown as a table.', 'Choose one in the tree.');
    this.items = array.items;
    const columns = new Map<string, PathStep[]>();
    const collect = (member: Value | undefined, path: PathStep[], key: string): void => {
      const value = member && dereference(member);
      const hasSubcolumns =
        value?.kind === 'struct' || value?.kind === 'map' || (value?.kind === 'array' && path.length === 0);
      if (hasSubcolumns && path.length < deepestColumn)
        for (const [step, each] of membersOf(value)) collect(each, [...path, step], `${key}/${step}`);
      else if (value && !columns.has(key) && columns.size < mostColumns && (path.length > 0 || value.kind !== 'nil'))
        columns.set(key, path);
    };
    for (const item of this.items) collect(item, [], '');
    this.columns = [...columns.values()];
  }

  page(sort: Sort | undefined, offset: number, count: number, longest = 300): TablePage {
    const cell = (index: number, path: PathStep[]): string | null | false => {
      const value = this.cell(index, path);
      if (!value) return false;
      return value.kind === 'nil' ? null : textOf(value, longest);
    };
    const rows = this.order(sort)
      .slice(offset, offset + count)
      .map((index) => ({ index, cells: this.columns.map((path) => cell(index, path)) }));
    return { columns: this.columns.map(titleOf), total: this.items.length, rows };
  }

  csv(sort: Sort | undefined): string {
    const { columns, rows } = this.page(sort, 0, Infinity, Infinity);
    const records = [columns, ...rows.map(({ cells }) => cells)];
    const lines = records.map((cells) => `${cells.map((each) => csvField(each || '')).join(',')}\r\n`);
    // The byte order mark is what makes Excel read it as UTF-8.
    return `\ufeff${lines.join('')}`;
  }

  private cell(index: number, path: PathStep[]): Value | undefined {
    const item = this.items[index];
    const value = item && valueAt(item, path);
    return value && dereference(value);
  }

  private order(sort: Sort | undefined): number[] {
    const by = JSON.stringify(sort ?? null);
    if (this.sorted?.by === by) return this.sorted.order;
    const order = Array.from(this.items.keys());
    const path = sort && this.columns[sort.column];
    if (path) {
      const cells = order
        .map((index) => this.cell(index, path))
        .map((value) => (value?.kind === 'simple' ? value : undefined));
      const builtIn = cells.find(Boolean)?.textType?.builtIn ?? 'string';
      const ordered =
        lexicalSpace(builtIn).order !== undefined && cells.every((each) => !each || each.textType?.builtIn === builtIn);
      const collator = new Intl.Collator('en', { numeric: true });
      const compare = (a: string, b: string): number =>
        ordered ? compareValues(builtIn, a.trim(), b.trim()) || 0 : collator.compare(a, b);
      order.sort((a, b) => {
        const left = cells[a];
        const right = cells[b];
        // Cells with no value come last in both directions.
        if (!left || !right) return Number(!left) - Number(!right);
        return compare(left.text, right.text) * (sort.descending ? -1 : 1);
      });
    }
    this.sorted = { by, order };
    return order;
  }
}

/** A spreadsheet runs a cell that starts like a formula, so an apostrophe makes it text. A plain number is left alone. */
export function csvField(text: string): string {
  const safe =
    /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text) && !/^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
