import { join } from 'node:path';
import * as z from 'zod';
import { Jar } from '../transport/cookies';
import { changeData, readData } from './data-folder';

const jarsSchema = z.array(
  z.looseObject({ environment: z.string().optional(), cookies: z.array(z.record(z.string(), z.unknown())) }),
);
const fileIn = (dataFolder: string): string => join(dataFolder, 'cookies.json');

export async function readJar(dataFolder: string, environment: string | undefined): Promise<Jar> {
  return new Jar(
    (await readData(fileIn(dataFolder), jarsSchema))?.find((each) => each.environment === environment)?.cookies,
  );
}

/** Adds what a jar was given to the stored one, which another call may have changed meanwhile. With no jar, empties it. */
export async function keepJar(
  dataFolder: string,
  environment: string | undefined,
  used: Jar | undefined,
): Promise<void> {
  if (used?.received.length === 0) return;
  await changeData(fileIn(dataFolder), jarsSchema, (jars = []) => {
    const jar = new Jar(used && jars.find((each) => each.environment === environment)?.cookies);
    for (const [url, header] of used?.received ?? []) jar.store(url, header);
    return [...jars.filter((each) => each.environment !== environment), { environment, cookies: jar.toJSON() }];
  });
}
