import { join } from 'node:path';
import * as z from 'zod';
import { seal, unseal, type Sealing } from '../secrets/sealing';
import { Jar } from '../transport/cookies';
import { changeData, readData } from './data-folder';

const cookiesSchema = z.array(z.record(z.string(), z.unknown()));
const jarsSchema = z.array(
  z.looseObject({
    environment: z.string().optional(),
    cookies: cookiesSchema,
    /** The cookies that have a secret in them. */
    sealed: z.string().optional(),
  }),
);
type Cookies = z.infer<typeof cookiesSchema>;
type StoredJar = z.infer<typeof jarsSchema>[number];

const fileIn = (dataFolder: string): string => join(dataFolder, 'cookies.json');

function sealedCookies(stored: StoredJar | undefined, key: string | undefined): Cookies {
  const text = stored?.sealed && unseal(stored.sealed, key);
  return text ? cookiesSchema.parse(JSON.parse(text)) : [];
}

export async function readJar(dataFolder: string, environment: string | undefined, sealingKey?: string): Promise<Jar> {
  const stored = (await readData(fileIn(dataFolder), jarsSchema))?.find((each) => each.environment === environment);
  return new Jar([...(stored?.cookies ?? []), ...sealedCookies(stored, sealingKey)]);
}

function withReceived(stored: StoredJar | undefined, { received }: Jar, sealing: Sealing | undefined): StoredJar {
  const sealedBefore = sealedCookies(stored, sealing?.key);
  const jar = new Jar([...(stored?.cookies ?? []), ...sealedBefore]);
  for (const [url, header] of received) jar.store(url, header);
  const all = jar.toJSON();
  const secret = all.filter(
    ({ value }) => sealedBefore.some((each) => each.value === value) || sealing?.secretsIn('', String(value)).length,
  );
  return {
    cookies: all.filter((each) => !secret.includes(each)),
    sealed: sealing && secret.length > 0 ? seal(JSON.stringify(secret), sealing.key) : undefined,
  };
}

/** Adds what a jar was given to the stored one, which another call may have changed meanwhile. With no jar, empties it. */
export async function keepJar(
  dataFolder: string,
  environment: string | undefined,
  used: Jar | undefined,
  sealing?: Sealing,
): Promise<void> {
  if (used?.received.length === 0) return;
  await changeData(fileIn(dataFolder), jarsSchema, (jars = []) => {
    const stored = jars.find((each) => each.environment === environment);
    const changed = used ? withReceived(stored, used, sealing) : { cookies: [] };
    return [...jars.filter((each) => each !== stored), { environment, ...changed }];
  });
}
