import type { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { shorten } from '#shared/text';
import { badTable, limitCells, type Cells } from './table';

export const isBlank = (cell: string | undefined): boolean => cell === undefined || cell.trim() === '';

/** As a spreadsheet names it: A for 0, AA for 26. */
export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** Makes a table of a spreadsheet's rows: the first that is not empty has the titles. */
export class Grid implements Cells {
  readonly columns: string[] = [];
  readonly rows: string[][] = [];
  /** Where each column is in a row, since those with neither a title nor a value are left out. */
  private readonly positions = new Set<number>();
  private titleLine = 0;
  /** How many cells a row needs to reach the last title. */
  width = 0;

  constructor(
    private readonly file: string,
    private readonly limits: Limits,
    private readonly sheet?: string,
  ) {}

  add(cells: (string | undefined)[], line: number): void {
    if (cells.every(isBlank)) return;
    if (this.width === 0) {
      this.takeTitles(cells, line);
      return;
    }
    const stray = cells.findIndex((cell, position) => !this.positions.has(position) && !isBlank(cell));
    if (stray >= 0) {
      const value = `"${shorten(cells[stray] ?? '', 40)}" in ${this.sheet ? 'row' : 'line'} ${line}`;
      const hint = 'Give the column a title, or empty it. Nothing may stand above the titles.';
      throw this.tableError(`Column ${columnLetters(stray)} has no title, but holds ${value}`, hint);
    }
    limitCells(this.file, (this.rows.length + 1) * this.columns.length, this.limits);
    this.rows.push(Array.from(this.positions, (position) => cells[position] ?? ''));
  }

  private takeTitles(cells: (string | undefined)[], line: number): void {
    this.titleLine = line;
    const seen = new Map<string, number>();
    for (const [position, cell] of cells.entries()) {
      const title = cell?.trim();
      if (!title) continue;
      const earlierPosition = seen.get(title);
      if (earlierPosition !== undefined) {
        const both = `Columns ${columnLetters(earlierPosition)} and ${columnLetters(position)}`;
        const hint = 'Each title names a variable, so rename one of them.';
        throw this.tableError(`${both} both have the title "${shorten(title)}"`, hint);
      }
      seen.set(title, position);
      this.columns.push(title);
      this.positions.add(position);
      this.width = position + 1;
    }
  }

  private tableError(cause: string, hint: string): LatherError {
    if (this.sheet) return badTable(this.file, `${cause} on the sheet "${this.sheet}".`, hint);
    return badTable(this.file, `${cause}.`, hint, this.titleLine);
  }
}
