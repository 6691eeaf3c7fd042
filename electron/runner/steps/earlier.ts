// The two steps that look at earlier responses: one checks them, and the other jumps if they pass its checks.
import { LatherError } from '#shared/errors';
import type { CheckResult } from '#shared/runs';
import type { Check } from '#shared/workspace/checks';
import type { RequestFile } from '#shared/workspace/files';
import { defaultMostJumps } from '#shared/workspace/step-kinds';
import { cannotFail } from '../../checks/inspect';
import { conclude } from '../../checks/judge';
import { runChecks, type Checked } from '../../checks/run-checks';
import type { Evidence } from '../../checks/verdict';
import { credentialsInExchange } from '../../secrets/exchanges';
import { settingCredentials } from '../../settings/call-masker';
import { buildRequest } from '../../transport/request';
import type { EarlierExchange } from '../flow';
import type { Attempt, StepContext } from '../step';

export const hasNoChecks = 'The step has no checks, so it checks nothing.';

/** A check of a variable needs no exchange, so it gets one in which no answer came. */
const noExchange = (): Evidence['http'] => ({
  request: buildRequest('GET', 'http://localhost/', []),
  received: [],
  timing: { dns: 0, connect: 0, tls: 0, wait: 0, download: 0, total: 0 },
});

function sourceOf({ of, type }: Check, { flow }: StepContext): EarlierExchange | undefined {
  if (type === 'variable' || type === 'unconverted') return undefined;
  const earlier = flow.exchangeOf(of);
  if (earlier?.exchange.http.response && !earlier.exchange.http.error) return earlier;
  throw new LatherError(
    'not-found',
    of === undefined ? 'No request before this step has a response.' : `"${of}" has no response to look at.`,
    'That step was not run, got no answer, or ran for another row.',
  );
}

interface Looked extends Checked {
  /** The credentials of the exchanges that were looked at, which a result may quote. */
  secrets: string[];
  duration: number;
}

async function runOwnChecks({ checks = [] }: RequestFile, context: StepContext): Promise<Looked> {
  const { call, signal } = context;
  const started = performance.now();
  const all: Checked = { results: [], set: new Map(), log: [], doubts: new Map(), unevaluated: [] };
  const sources = new Set<EarlierExchange>();
  for (const [index, check] of checks.entries()) {
    if (check.enabled === false) continue;
    const source = sourceOf(check, context);
    if (source) sources.add(source);
    const evidence: Evidence = {
      call: { ...(source?.call ?? call), variables: call.variables, groovy: call.groovy },
      http: source?.exchange.http ?? noExchange(),
      body: source?.exchange.body,
      oneWay: source?.step.file.oneWay,
      signal,
    };
    const { results, set, log, doubts, unevaluated } = await runChecks([{ ...check, of: undefined }], evidence);
    const named = (result: CheckResult): CheckResult => {
      const prefix = source ? `${source.step.file.name}: ` : '';
      return { ...result, name: prefix + result.name, message: result.message && prefix + result.message };
    };
    all.results.push(...results.map(named));
    all.unevaluated.push(...unevaluated.map(named));
    all.log.push(...log);
    for (const [name, value] of set) all.set.set(name, value);
    for (const doubt of doubts.values()) all.doubts.set(index, doubt);
  }
  const secrets = [...sources].flatMap((each) => [
    ...settingCredentials(each.call),
    ...credentialsInExchange(each.exchange.http),
  ]);
  return { ...all, secrets, duration: performance.now() - started };
}

export async function attemptChecks(file: RequestFile, context: StepContext): Promise<Attempt> {
  const { results, set, log, doubts, secrets, duration } = await runOwnChecks(file, context);
  if (results.length === 0) throw new LatherError('invalid-value', hasNoChecks, 'Add a check, or disable the step.');
  const warnings = Array.from(doubts, ([index, doubt]) =>
    cannotFail(doubt, { file: context.id, key: ['checks', index] }),
  );
  const hasAsserted = results.some(({ outcome }) => outcome === 'passed');
  return { ...conclude({ checks: results, warnings }, context), set, cleared: [], log, duration, secrets, hasAsserted };
}

export function requireJump({ jump }: RequestFile): NonNullable<RequestFile['jump']> {
  if (jump?.to.trim()) return jump;
  throw new LatherError('invalid-value', 'The jump names no step to go to.', 'Choose one.');
}

/** A condition that does not hold is no failure. One that cannot be evaluated is, because nobody knows where to go on. */
export async function attemptJump(file: RequestFile, context: StepContext): Promise<Attempt> {
  const { to, most = defaultMostJumps } = requireJump(file);
  const { results, unevaluated, set, log, secrets, duration } = await runOwnChecks(file, context);
  const undecided = [...unevaluated, ...results.filter(({ outcome }) => outcome === 'skipped')];
  const checks = undecided.map((result): CheckResult => ({ ...result, outcome: 'failed' }));
  const attempt = { ...conclude({ checks }, context), set, cleared: [], log, duration, secrets };
  if (attempt.outcome === 'failed') return attempt;
  const unmet = results.find(({ outcome }) => outcome === 'failed');
  if (unmet) return { ...attempt, reason: `It did not jump. ${unmet.message}` };
  context.flow.jumpTo(to, most);
  return { ...attempt, reason: `It jumped to ${to}.` };
}
