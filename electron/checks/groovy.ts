import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import type { GroovyOutcome } from '../exchange/call';
import { responseOf, type Evidence, type Verdict } from './verdict';

const expected = 'the script passes';

export const unusedComparison =
  'The script ends with a comparison whose result Groovy does not use. Put "assert" before it.';

/** From left to right. Each bar of the first line leads down to a value, which ends before the next bar or value. */
function valuesIn([bars = '', ...lines]: readonly string[]): string[] {
  const places = Array.from(bars.matchAll(/\|/g), ({ index: column }) => {
    const row = lines.findIndex((line, index) => line[column] !== '|' || !lines[index + 1]?.[column]?.trim());
    return { column, row };
  });
  return places.map(({ column, row }) => {
    const next = places.find((each) => each.column > column && each.row >= row);
    return lines[row]?.slice(column, next?.column).trim() ?? '';
  });
}

/** The verdict on a script that has stopped with an error or a failed assert. */
export function groovyFailure({ error }: GroovyOutcome): Verdict | undefined {
  if (!error) return undefined;
  const place = error.line ? `Line ${error.line}: ` : '';
  const text = `${error.message} ${error.hint}`.trim();
  const [first = '', ...drawing] = text.split(/\r?\n/);
  const isDrawn = /^[ |]*\|[ |]*$/.test(drawing[0] ?? '');
  const actual = place + (isDrawn ? [first, ...drawing].join(`\n${' '.repeat(place.length)}`) : text);
  // Groovy draws the values under a failed assert, which means nothing once it is folded into one line.
  const values = isDrawn ? valuesIn(drawing).filter((each) => each && each !== 'false') : [];
  const listed = values.length > 0 ? ` (${values.join(', ')})` : '';
  const brief = isDrawn ? place + first.trim() + listed : actual;
  return { passed: false, expected, actual, line: error.line, brief: { expected: '', actual: brief } };
}

function doubtAbout({ hasAsserted, mayFail, endsInComparison, hasEffect }: GroovyOutcome): string | undefined {
  if (endsInComparison) return unusedComparison;
  // SoapUI has no captures, so an assertion that only sets properties is how teams write one.
  if (hasAsserted || mayFail || hasEffect) return undefined;
  return 'No assert of the Groovy script was reached, so it checked nothing.';
}

export async function checkGroovy(
  { script }: CheckOf<'groovy'>,
  evidence: Evidence,
): Promise<Verdict & { log: string[] }> {
  responseOf(evidence);
  const { groovy } = evidence.call;
  if (!groovy)
    throw new LatherError('usage', 'A Groovy check is made only when its request is sent.', 'Send the request again.');
  const outcome = await groovy.check(script, evidence);
  return {
    ...(groovyFailure(outcome) ?? { passed: true, expected, actual: expected, doubt: doubtAbout(outcome) }),
    log: outcome.log,
  };
}
