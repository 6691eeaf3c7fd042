import type { Target } from '#shared/contract/method';
import type { Finding } from '#shared/findings';
import { headersLeftOut, localNameOf } from '../../exchange/soap-headers';
import type { WorkerContext } from '../worker/context';

/** Findings that name the session headers which the target would go without, if it were sent now. */
export async function leftOutHeaders(target: Target, context: WorkerContext): Promise<Finding[]> {
  const { levels, operation } = await context.resolve(target);
  if (!levels.some(({ scope }) => scope.soapHeaders && scope.captures)) return [];
  const { variables } = await context.surroundings(target.id);
  return headersLeftOut({ levels, operation, variables }).map(({ value }) => ({
    rule: 'header-left-out',
    severity: 'info',
    part: 'request',
    line: 1,
    message: `The header ${localNameOf(value)} was left out. It has no value yet, and the operation does not declare it.`,
  }));
}
