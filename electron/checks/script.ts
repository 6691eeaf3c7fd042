import type { CheckOf } from '#shared/workspace/checks';
import { limitsOf } from '../settings/levels';
import type { ScriptEnding, ScriptOutcome, ScriptResponse } from './run-script';
import { briefText, responseOf, type Evidence, type Verdict } from './verdict';

const expected = 'the script passes';

export function scriptResponse({ http, body }: Pick<Evidence, 'http' | 'body'>): ScriptResponse {
  return { status: http.response?.status, headers: http.response?.headers ?? [], time: http.timing.total, body };
}

/** A failure that its message explains in full, so that the line about it needs no "expected". */
const failedWith = (actual: string): Verdict => ({ passed: false, expected, actual, brief: { expected: '' } });

/** Puts the JSON of one side of `assert.equal` on one line. A text keeps its quotes, since "2" is not 2. */
const oneLine = (json: string): string => json.replace(/\n\s*/g, ' ');

export function scriptVerdict({ failure, error }: ScriptOutcome): Verdict {
  if (error)
    return { ...failedWith(`${error.line ? `Line ${error.line}: ` : ''}${error.message}`), isUnevaluated: true };
  if (!failure) return { passed: true, expected, actual: expected };
  const { message, actual } = failure;
  if (actual === undefined || failure.expected === undefined) return failedWith(message);
  return {
    passed: false,
    expected: failure.expected,
    actual: `${actual}\n${message}`,
    brief: { subject: message.replace(/\.$/, ''), expected: oneLine(failure.expected), actual: oneLine(actual) },
  };
}

const withoutComments = (source: string): string => source.replace(/\/\*.*?\*\/|(?<![:'"\\])\/\/[^\n]*/gs, '');

export const canFail = (source: string): boolean => /\b(assert|throw|return)\b/.test(withoutComments(source));

/** Sets a variable or logs. Such a script is of use although it checks nothing. */
export const hasEffect = (source: string): boolean =>
  /\b(variables\s*\.\s*set|console)\b/.test(withoutComments(source));

export const assertsNothing = 'The script asserts nothing. Use assert(condition), or return true or false.';

/** A statement that is nothing but a comparison of a part of the response. */
const unusedComparison = /(?:^|;|\)\n)\s*response(?:\.\w+|\[\d+\])+\s*[=!]==?[^;\n(){}?&|,]+(?:;|\s*$)/;

/** Judges a script that did not fail by how it ended. A step may exist only for its effects, but a check may not. */
export function judgeEnding(source: string, { hasAsserted, returned }: ScriptEnding, use: 'check' | 'step'): Verdict {
  const passed = { passed: true, expected, actual: expected };
  const code = withoutComments(source);
  const isEarlyExit = returned?.value === undefined && /\breturn\s*(;|\}|$)/m.test(code);
  if (returned && !returned.value && !isEarlyExit && !hasAsserted)
    return failedWith(`The script returned ${briefText(String(returned.value))}, not true.`);
  if (unusedComparison.test(code) && (canFail(source) || hasEffect(source)))
    return { ...passed, doubt: 'The script has a comparison whose result is not used. Put it in assert(…).' };
  if (hasAsserted || returned?.value) return passed;
  if (use === 'step' && hasEffect(source)) return passed;
  if (!canFail(source))
    return use === 'step' || hasEffect(source) ? { ...passed, doubt: assertsNothing } : failedWith(assertsNothing);
  // A script may instead look for trouble, and throw or return false only when it finds some.
  if (/\bthrow\b|\breturn\s+false\b|\bassert\(\s*false\b/.test(code)) return passed;
  return {
    ...passed,
    doubt: 'No assertion of the script was reached, so it checked nothing. Assert outside the if or the loop, too.',
  };
}

export async function checkScript(
  { script }: CheckOf<'script'>,
  evidence: Evidence,
): Promise<Verdict & Pick<ScriptOutcome, 'set' | 'log'>> {
  responseOf(evidence);
  const { variables, levels } = evidence.call;
  const { runScript } = await import('./run-script');
  let ending: ScriptEnding | undefined;
  const outcome = await runScript(script, {
    variables,
    limits: limitsOf(levels),
    response: scriptResponse(evidence),
    onEnd: (each) => {
      ending = each;
    },
  });
  const verdict = scriptVerdict(outcome);
  return {
    ...(verdict.passed && ending ? judgeEnding(script, ending, 'check') : verdict),
    set: outcome.set,
    log: outcome.log,
  };
}
