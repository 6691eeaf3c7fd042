import { createHash } from 'node:crypto';
import { toErrorData } from '#shared/errors';
import type { Call } from '../exchange/call';
import { judgeAnswer, type Judged } from '../checks/judge';
import { capturesOf, checksOf } from '../settings/levels';
import type { Exchange } from '../exchange/pipeline';
import { stepKeyProblems } from '../runner/problems/keys';
import { requireService, stepWarnings } from '../runner/problems/request';
import type { Resolved } from '../workspace/resolve-target';

/** A hash of the rules that a request is judged by. A kept verdict is valid for as long as this stays the same. */
export function rulesStamp({
  levels,
  request,
  strict,
}: Pick<Call, 'levels'> & Pick<Resolved, 'request' | 'strict'>): string {
  const inForce = [...checksOf(levels), ...capturesOf(levels)].map(({ value }) => value);
  const rules = JSON.stringify([inForce, request?.oneWay, request?.allowFault, strict]);
  return createHash('sha256').update(rules).digest('hex');
}

/** Judges a request that was sent by itself as a run would. */
export async function judgeSend(
  id: string | undefined,
  resolved: Resolved,
  call: Call,
  exchange: Pick<Exchange, 'http' | 'body' | 'error' | 'missed'>,
  signal: AbortSignal,
): Promise<Judged> {
  const { request = { name: '', envelope: '' }, strict } = resolved;
  const warnings = [...stepKeyProblems(id ?? '', request), ...(await stepWarnings(id ?? '', request, resolved))];
  const judged = await judgeAnswer(request, call, exchange, { strict, warnings, signal });
  try {
    requireService(resolved);
    return judged;
  } catch (error) {
    return { ...judged, outcome: 'failed', error: judged.error ?? toErrorData(error) };
  }
}
