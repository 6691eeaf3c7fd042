import { wsdlOf } from './generate/contracts';
import { generateEncoded } from './generate/graphs';
import { written } from './generate/tags';
import { checkTrips, checkValidator, comparedAsGraphs } from './laws';
import type { Failure } from './failures';
import { shrink } from './shrink';
import { ownErrors, subjectOf } from './trip';

/** Generates an rpc/encoded service for each seed, and sends its messages on the trip. */
export async function runEncoded(seeds: number[]): Promise<{ seen: string[]; failures: Failure[] }> {
  const seen: string[] = [];
  const failures: Failure[] = [];
  for (const seed of seeds) {
    const { service, instances } = generateEncoded(seed);
    const subject = await subjectOf(wsdlOf(service));
    for (const message of instances) {
      const text = written(message);
      seen.push(text);
      const breaches = [
        ...(await checkValidator(subject, text, [])),
        ...(await checkTrips(subject, text, comparedAsGraphs(subject, text))),
      ];
      failures.push(...breaches.map((breach) => ({ ...breach, seed, service, message })));
    }
  }
  return { seen, failures };
}

/** Nothing independent says whether a smaller message is still valid, so Lather's validator does. */
export async function shrunkEncoded(failure: Failure, seconds: number): Promise<Failure> {
  if (failure.law === 'validator') return failure;
  const small = structuredClone(failure);
  const subject = await subjectOf(wsdlOf(small.service));
  const stillFails = async () => {
    const text = written(small.message);
    if ((await ownErrors(subject, text)).length > 0) return false;
    const breaches = await checkTrips(subject, text, comparedAsGraphs(subject, text));
    const same = breaches.find(({ law, kind }) => law === failure.law && kind === failure.kind);
    if (same) small.detail = same.detail;
    return same !== undefined;
  };
  await shrink([small.message], stillFails, Date.now() + seconds * 1000, /type$|Size$|position$|^(key|value)$/i);
  return small;
}
