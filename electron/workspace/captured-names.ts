import { join } from 'node:path';
import * as z from 'zod';
import { changeData, readData } from './data-folder';

/** Only the names matter here, in all environments at once. The values pass through as they are, sealed or not. */
const namesSchema = z.array(z.looseObject({ name: z.string() }));

const fileIn = (dataFolder: string): string => join(dataFolder, 'captured.json');

export async function capturedNames(dataFolder: string): Promise<string[]> {
  return ((await readData(fileIn(dataFolder), namesSchema)) ?? []).map(({ name }) => name);
}

export async function copyCaptured(dataFolder: string, from: string, to: string): Promise<void> {
  await changeData(fileIn(dataFolder), namesSchema, (all = []) => [
    ...all.filter(({ name }) => name !== to),
    ...all.filter(({ name }) => name === from).map((each) => ({ ...each, name: to })),
  ]);
}

export async function removeCaptured(dataFolder: string, name: string): Promise<void> {
  await changeData(fileIn(dataFolder), namesSchema, (all = []) => all.filter((each) => each.name !== name));
}
