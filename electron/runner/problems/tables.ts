import { remember } from '#shared/collections';
import { warning, type Problem, type ProblemPlace } from '#shared/problems';
import { listOf } from '#shared/text';
import type { Table } from '../../workspace/tables/table';
import { isNearly } from './variables';
import type { VariableUses } from './variable-uses';

export interface TableInUse {
  table: Table;
  /** Its file, as the user wrote it. */
  label: string;
  place: ProblemPlace;
}

interface Usage extends TableInUse {
  used: Set<string>;
  /** Columns that a step reads from an inner table instead, each with that table's label. */
  outranked: Map<string, string>;
  /** The variables that its steps read and that no table has. */
  otherNames: Set<string>;
}

/** Tracks which columns the steps read. If they read none of a table's, every row sends the same request. */
export class TableUsage {
  private readonly usages = new Map<Table, Usage>();

  /** `tables` are those around the step, outermost first. */
  addStep(tables: readonly TableInUse[], { read, readsAny }: VariableUses): void {
    const around = tables.map((each) =>
      remember(this.usages, each.table, () => ({
        ...each,
        used: new Set<string>(),
        outranked: new Map(),
        otherNames: new Set<string>(),
      })),
    );
    for (const name of readsAny ? tables.flatMap(({ table }) => table.columns) : read) {
      const holders = around.filter(({ table }) => table.columns.includes(name));
      const innermost = holders.pop();
      if (innermost) {
        innermost.used.add(name);
        for (const { outranked } of holders) outranked.set(name, innermost.label);
      } else {
        for (const { otherNames } of around) otherNames.add(name);
      }
    }
  }

  get problems(): Problem[] {
    return [...this.usages.values()].flatMap(problemsOf);
  }
}

function problemsOf({ table, label, place, used, outranked, otherNames }: Usage): Problem[] {
  const unused = table.columns.filter((column) => !used.has(column));
  const problems = unused.flatMap((column) => {
    const innerTable = outranked.get(column);
    if (innerTable !== undefined) {
      const message = `The column ${column} of ${label} is never used, because the table ${innerTable} further in has it too.`;
      return warning('table-outranked', message, 'Run the inner folder with this table, or rename a column.', place);
    }
    const meant = [...otherNames].find((name) => isNearly(column, name));
    const message = `No step uses the column "${column}" of ${label}, but one uses {{${meant}}}.`;
    return meant === undefined ? [] : warning('table-unused', message, 'Spell the two alike.', place);
  });
  if (problems.length > 0 || used.size > 0) return problems;
  const hint = `Its columns are ${listOf(table.columns, 'and')}. Write one as {{${table.columns[0]}}} in a request or a check.`;
  return [warning('table-unused', `No step uses a column of ${label}, so every row does the same.`, hint, place)];
}
