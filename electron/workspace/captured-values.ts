import { join } from 'node:path';
import * as z from 'zod';
import { seal, unseal, type Sealing } from '../secrets/sealing';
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
    /** In place of a value that has a secret in it. An older Lather takes it as missed. */
    sealed: z.string().optional(),
  }),
);

/** `contains` lists the secrets inside a sealed value, and is only stored sealed. */
export type CapturedValue = z.infer<typeof capturedSchema>[number] & { contains?: string[] };

const unsealedSchema = z.object({ value: z.string(), contains: z.array(z.string()) });

const fileIn = (dataFolder: string): string => join(dataFolder, 'captured.json');

/** Each environment has its own, so that a session from staging is never sent to production. */
export async function readCaptured(
  dataFolder: string,
  environment: string | undefined,
  sealingKey?: string,
): Promise<CapturedValue[]> {
  const all = (await readData(fileIn(dataFolder), capturedSchema)) ?? [];
  return all
    .filter((each) => each.environment === environment)
    .map((each) => {
      const text = each.sealed === undefined ? undefined : unseal(each.sealed, sealingKey);
      return text === undefined ? each : { ...each, ...unsealedSchema.parse(JSON.parse(text)), missed: undefined };
    });
}

/** Sets values. Null notes that a capture found nothing, and undefined forgets that there was one. */
export async function changeCaptured(
  dataFolder: string,
  environment: string | undefined,
  values: ReadonlyMap<string, string | null | undefined>,
  request = '',
  sealing?: Sealing,
): Promise<void> {
  if (values.size === 0) return;
  const added = [...values].flatMap(([name, value]): CapturedValue[] => {
    if (value === undefined) return [];
    const about = { environment, name, request, time: Date.now() };
    if (value === null) return [{ ...about, value: '', missed: true }];
    const contains = sealing?.secretsIn(name, value) ?? [];
    if (!sealing || contains.length === 0) return [{ ...about, value }];
    return [{ ...about, value: '', missed: true, sealed: seal(JSON.stringify({ value, contains }), sealing.key) }];
  });
  await changeData(fileIn(dataFolder), capturedSchema, (all = []) => [
    ...all.filter((each) => each.environment !== environment || !values.has(each.name)),
    ...added,
  ]);
}
