import { join } from 'node:path';
import * as z from 'zod';
import { changeData, readData } from './data-folder';

const capturedSchema = z.array(
  z.looseObject({
    environment: z.string().optional(),
    name: z.string(),
    value: z.string(),
    request: z.string(),
    time: z.number(),
  }),
);
export type CapturedValue = z.infer<typeof capturedSchema>[number];

const fileIn = (dataFolder: string): string => join(dataFolder, 'captured.json');

/** Each environment has its own, so that a session from staging is never sent to production. */
export async function readCaptured(dataFolder: string, environment: string | undefined): Promise<CapturedValue[]> {
  return ((await readData(fileIn(dataFolder), capturedSchema)) ?? []).filter(
    (each) => each.environment === environment,
  );
}

/** Sets or, given undefined, forgets values. */
export async function changeCaptured(
  dataFolder: string,
  environment: string | undefined,
  values: ReadonlyMap<string, string | undefined>,
  request = '',
): Promise<void> {
  if (values.size === 0) return;
  const added = [...values].flatMap(([name, value]) =>
    value === undefined ? [] : [{ environment, name, value, request, time: Date.now() }],
  );
  await changeData(fileIn(dataFolder), capturedSchema, (all = []) => [
    ...all.filter((each) => each.environment !== environment || !values.has(each.name)),
    ...added,
  ]);
}
