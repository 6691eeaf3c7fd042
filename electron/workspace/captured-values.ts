import { join } from 'node:path';
import { z } from 'zod';
import { readData, writeData } from './data-folder';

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

let changing: Promise<unknown> = Promise.resolve();

/** Sets or, given undefined, forgets values. */
export function changeCaptured(
  dataFolder: string,
  environment: string | undefined,
  values: ReadonlyMap<string, string | undefined>,
  request = '',
): Promise<void> {
  const changed = changing.then(async () => {
    if (values.size === 0) return;
    const kept = ((await readData(fileIn(dataFolder), capturedSchema)) ?? []).filter(
      (each) => each.environment !== environment || !values.has(each.name),
    );
    const added = [...values].flatMap(([name, value]) =>
      value === undefined ? [] : [{ environment, name, value, request, time: Date.now() }],
    );
    await writeData(fileIn(dataFolder), [...kept, ...added]);
  });
  changing = changed.catch(() => undefined);
  return changed;
}
