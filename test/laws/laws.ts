import { messageOf } from '#shared/errors';
import { graphDifference } from './compare-graphs';
import { graphOf } from './graph';
import { differenceOf, isMisjudged, type Referee, type Verdict } from './referee';
import { admitsLoss, ownErrors, samplesOf, trip, type Subject, type Trip } from './trip';

export type Law = 'validator' | 'samples' | 'exact' | 'plain';

export interface Breach {
  law: Law;
  /** The same for breaches that are likely to have one cause. */
  kind: string;
  detail: string;
}

/** Says how an envelope differs from the original, if it does. */
export type Compare = (envelope: string) => Promise<{ kind: string; detail: string } | undefined>;

const inOneLine = (xml: string) => xml.replace(/\n\s*(?=xmlns)/g, ' ').replace(/>\n\s*</g, '>⏎<');
const codeOf = (error: string) => error.split(':')[0];
/** A message without its names and values. */
const gistOf = (message: string) =>
  (message.replace(/"[^"]*"/g, '').match(/(?<= )[a-z]{2,}(?=[ .,])/g) ?? []).slice(0, 5).join(' ');

export function comparedByXerces(referee: Referee, original: Verdict, style?: 'document' | 'rpc'): Compare {
  return async (envelope) => {
    const { errors, meaning } = await referee.judge(envelope, style);
    if (errors.length > 0 && original.errors.length === 0)
      return { kind: `invalid, ${codeOf(errors[0])}`, detail: errors[0] };
    const detail = differenceOf(original.meaning, meaning);
    return detail && { kind: `changed ${/\/@| is | = | has text /.exec(detail)?.[0].trim()}`, detail };
  };
}

export function comparedAsGraphs(subject: Subject, original: string, { rpc = true, loose = false } = {}): Compare {
  return async (envelope) => {
    const [error] = await ownErrors(subject, envelope);
    if (error && (await ownErrors(subject, original)).length === 0)
      return { kind: `invalid, ${error.rule}`, detail: error.message };
    try {
      return graphDifference(graphOf(original, rpc), graphOf(envelope, rpc), loose);
    } catch (failure) {
      return { kind: 'unreadable', detail: messageOf(failure) };
    }
  };
}

async function harmOf({ refusal, envelope }: Trip, compare: Compare) {
  return refusal === undefined ? compare(envelope) : { kind: `refused, ${gistOf(refusal)}`, detail: refusal };
}

const story = ({ json, envelope = 'nothing' }: Trip) => `\nJSON: ${json}\nWritten: ${inOneLine(envelope)}`;

/** The exact form keeps the meaning and needs no guess. The plain form keeps the meaning, or says that it does not. */
export async function checkTrips(subject: Subject, text: string, compare: Compare): Promise<Breach[]> {
  const breaches: Breach[] = [];
  const exact = trip(subject, text, true);
  const [warning] = exact.warnings;
  const harm = (await harmOf(exact, compare)) ?? (warning && { kind: `warned, ${gistOf(warning)}`, detail: warning });
  if (harm) breaches.push({ law: 'exact', kind: harm.kind, detail: harm.detail + story(exact) });

  try {
    if (admitsLoss(subject, text)) return breaches;
  } catch (error) {
    return [...breaches, { law: 'plain', kind: 'crash', detail: messageOf(error) }];
  }
  const plain = trip(subject, text, false);
  const loss = plain.json === exact.json ? undefined : await harmOf(plain, compare);
  if (loss)
    breaches.push({
      law: 'plain',
      kind: loss.kind,
      detail: `With no lossy-json finding: ${loss.detail}${story(plain)}`,
    });
  return breaches;
}

export async function checkValidator(subject: Subject, text: string, errors: string[]): Promise<Breach[]> {
  const [own] = await ownErrors(subject, text).catch((error) => [{ rule: 'crash', message: messageOf(error) }]);
  if (own && (errors.length === 0 || own.rule === 'crash'))
    return [
      {
        law: 'validator',
        kind: `rejects, ${own.rule}, ${gistOf(own.message)}`,
        detail: `It is valid, but Lather says: ${own.message}`,
      },
    ];
  if (!own && errors.length > 0)
    return [
      {
        law: 'validator',
        kind: `accepts, ${codeOf(errors[0])}`,
        detail: `Lather accepts it. Xerces says: ${errors[0]}`,
      },
    ];
  return [];
}

/** Call this only for a contract that is known to have a valid message. */
export async function checkSamples(subject: Subject, referee: Referee): Promise<Breach[]> {
  for (const sample of samplesOf(subject)) {
    const verdict = await referee.judge(sample);
    const [error] = verdict.errors;
    if (error && !isMisjudged(verdict))
      return [{ law: 'samples', kind: codeOf(error), detail: `${error}\nSample: ${inOneLine(sample)}` }];
  }
  return [];
}
