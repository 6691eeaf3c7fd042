import { LosslessNumber, parse, stringify } from 'lossless-json';
import { messageOf } from '#shared/errors';
import type { Limits } from '#shared/limits';
import { badTable, limitCells, type Cells } from './table';
import { lineAt } from './table-text';

const shapeHint = 'Write an array with an object for each row, such as [{"id": 1}, {"id": 2}].';

export function readJson(file: string, text: string, limits: Limits): Cells {
  const list = parseJson(file, text);
  if (!Array.isArray(list)) throw badTable(file, 'The JSON is not an array.', shapeHint);
  const columns = new Set<string>();
  const records = list.map((item: unknown, index) => {
    if (typeof item !== 'object' || item === null || Array.isArray(item) || item instanceof LosslessNumber)
      throw badTable(file, `Item ${index + 1} of the JSON array is not an object.`, shapeHint);
    const record = new Map<string, unknown>(Object.entries(item));
    for (const key of record.keys()) columns.add(key);
    return record;
  });
  if (records.length > 0 && columns.size === 0) throw badTable(file, 'The objects have no keys.', shapeHint);
  limitCells(file, records.length * columns.size, limits);
  return {
    columns: [...columns],
    rows: records.map((record) => Array.from(columns, (column) => cellOf(record.get(column)))),
  };
}

function cellOf(value: unknown): string | undefined {
  if (value === null) return '';
  return typeof value === 'string' ? value : stringify(value);
}

function parseJson(file: string, text: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof RangeError) throw badTable(file, 'The JSON is nested too deeply.', shapeHint);
    const [, cause = messageOf(error), offset] = /^(.*) at position (\d+)$/s.exec(messageOf(error)) ?? [];
    const line = offset === undefined ? undefined : lineAt(text, Number(offset));
    throw badTable(file, `The JSON is not valid: ${cause}.`, shapeHint, line);
  }
}
