import type { Failure } from './failures';
import { generateLiteral, wsdlOf } from './generate/contracts';
import { written } from './generate/tags';
import { checkSamples, checkTrips, checkValidator, comparedByXerces, type Law } from './laws';
import { isMisjudged, type Referee, type Verdict } from './referee';
import { shrink } from './shrink';
import { subjectOf, type Subject } from './trip';

export interface LiteralRun {
  compiled: number;
  instances: { valid: number; invalid: number };
  mutants: { valid: number; invalid: number };
  /** Messages that were left out, because Xerces is known to be wrong about them. */
  leftOut: number;
  /** Each contract that has a valid instance, followed by those instances and their meanings. */
  seen: string[];
  failures: Failure[];
}

async function breachesOf(subject: Subject, referee: Referee, text: string, verdict: Verdict, laws: Law[]) {
  const isValid = verdict.errors.length === 0;
  const trips = isValid && (laws.includes('exact') || laws.includes('plain'));
  return [
    ...(laws.includes('validator') ? await checkValidator(subject, text, verdict.errors) : []),
    ...(trips ? await checkTrips(subject, text, comparedByXerces(referee, verdict)) : []),
    ...(isValid && laws.includes('samples') ? await checkSamples(subject, referee) : []),
  ];
}

/** Generates a document/literal service for each seed, and checks every law on its instances and their mutants. */
export async function runLiteral(referee: Referee, seeds: number[]): Promise<LiteralRun> {
  const counts = () => ({ valid: 0, invalid: 0 });
  const run: LiteralRun = { compiled: 0, instances: counts(), mutants: counts(), leftOut: 0, seen: [], failures: [] };
  for (const seed of seeds) {
    const { service, ...messages } = generateLiteral(seed);
    const wsdl = wsdlOf(service);
    if ((await referee.load('text', wsdl)).errors.length > 0) continue;
    run.compiled++;
    const subject = await subjectOf(wsdl);
    const valid: string[] = [];
    for (const group of ['instances', 'mutants'] as const) {
      for (const message of messages[group]) {
        const text = written(message);
        const verdict = await referee.judge(text);
        if (verdict.unreadable)
          throw new Error(`The referee cannot read a message of seed ${seed}: ${verdict.errors[0]}`);
        if (isMisjudged(verdict)) {
          run.leftOut++;
          continue;
        }
        const isValid = verdict.errors.length === 0;
        run[group][isValid ? 'valid' : 'invalid']++;
        const laws: Law[] = valid.length === 0 ? ['validator', 'exact', 'samples'] : ['validator', 'exact'];
        if (isValid) valid.push(text, verdict.meaning);
        for (const breach of await breachesOf(subject, referee, text, verdict, laws))
          run.failures.push({ ...breach, seed, service, message });
      }
    }
    if (valid.length > 0) run.seen.push([wsdl, ...valid].join('\n'));
  }
  return run;
}

/** The smallest schemas and message that could be found in the time, and that fail in the same way. */
export async function shrunkLiteral(referee: Referee, failure: Failure, seconds: number): Promise<Failure> {
  const small = structuredClone(failure);
  let loaded: { wsdl: string; subject?: Subject };
  const stillFails = async () => {
    const wsdl = wsdlOf(small.service);
    if (loaded?.wsdl !== wsdl) {
      const { errors } = await referee.load('text', wsdl);
      loaded = { wsdl, subject: errors.length === 0 ? await subjectOf(wsdl) : undefined };
    }
    const text = written(small.message);
    const verdict = loaded.subject && (await referee.judge(text));
    if (!verdict?.meaning || isMisjudged(verdict)) return false;
    const breaches = await breachesOf(loaded.subject, referee, text, verdict, [failure.law]);
    const same = breaches.find(({ law, kind }) => law === failure.law && kind === failure.kind);
    if (same) small.detail = same.detail;
    return same !== undefined;
  };
  await shrink(
    [small.message, ...small.service.schemas],
    stillFails,
    Date.now() + seconds * 1000,
    /^(name|targetNamespace)$/,
  );
  return small;
}
