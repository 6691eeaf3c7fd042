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
    /** The capture found nothing, so the variable has no value. */
    missed: z.boolean().optional(),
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

/** Sets values. Null notes that a capture found nothing, and undefined forgets that there was one. */
export async function changeCaptured(
  dataFolder: string,
  environment: string | undefined,
  values: ReadonlyMap<string, string | null | undefined>,
  request = '',
): Promise<void> {
  if (values.size === 0) return;
  const added = [...values].flatMap(([name, value]) =>
    value === undefined
      ? []
      : [{ environment, name, value: value ?? '', request, time: Date.now(), missed: value === null || undefined }],
  );
  await changeData(fileIn(dataFolder), capturedSchema, (all = []) => [
    ...all.filter((each) => each.environment !== environment || !values.has(each.name)),
    ...added,
  ]);
}
