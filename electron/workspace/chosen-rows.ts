import { join } from 'node:path';
import * as z from 'zod';
import { changeData, readData } from './data-folder';

const schema = z.record(z.string(), z.number().int().min(1));
const pathIn = (dataFolder: string): string => join(dataFolder, 'rows.json');

/** The row that a single request is sent on, by the id of the folder that has the table. Rows count from 1. */
export async function readChosenRows(dataFolder: string): Promise<Record<string, number>> {
  return (await readData(pathIn(dataFolder), schema)) ?? {};
}

export function chooseRows(dataFolder: string, rows: Record<string, number>): Promise<void> {
  return changeData(pathIn(dataFolder), schema, (before) => ({ ...before, ...rows }));
}
