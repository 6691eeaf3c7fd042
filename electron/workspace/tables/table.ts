import { LatherError } from '#shared/errors';
import { megabyte, raiseLimitHint, type Limits } from '#shared/limits';

export interface Table {
  columns: string[];
  /** A cell is undefined only for a key that a JSON row lacks. */
  rows: (string | undefined)[][];
  /** How the file was read, such as "CSV in Windows-1252, with semicolons". */
  description: string;
  /** A workbook's visible sheets. */
  sheets?: string[];
  /** Set when the charset is only the likeliest of several. The description says so too. */
  warning?: string;
}

export type Cells = Pick<Table, 'columns' | 'rows'>;

export function badTable(file: string, message: string, hint: string, line?: number): LatherError {
  return new LatherError('invalid-file', message, hint, line === undefined ? { file } : { file, line });
}

/** A small file can describe a huge table that is nearly all gaps, and each gap takes eight bytes. */
export function limitCells(file: string, count: number, limits: Limits): void {
  if (count * 8 <= limits.messageMegabytes * megabyte) return;
  const message = `The table would take more than ${limits.messageMegabytes} MB.`;
  throw new LatherError('limit', message, raiseLimitHint('messageMegabytes'), { file });
}
