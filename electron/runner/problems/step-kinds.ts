import { LatherError } from '#shared/errors';
import type { RequestFile } from '#shared/workspace/files';
import { stepKindOf } from '#shared/workspace/step';
import { readMethod } from '../../exchange/prepare-plain';
import { readPort, requireCallback } from '../steps/callback-listener';
import { hasNoChecks, requireJump } from '../steps/earlier';

const isFixed = (text: string): boolean => !text.includes('{{');

/** Throws what the keys of the step's own kind would make a run throw, whatever the variables are. */
export function requireUsableKind(file: RequestFile): void {
  const kind = stepKindOf(file);
  const { method = 'GET', endpoint = '', checks = [] } = file;
  if (kind === 'http' && isFixed(method)) readMethod(method);
  if (kind === 'http' && endpoint.trim() === '' && file.service === undefined)
    throw new LatherError('usage', 'The request has no address.', 'Give it an endpoint.');
  if (kind === 'jump') requireJump(file);
  if (kind === 'check' && checks.every(({ enabled }) => enabled === false))
    throw new LatherError('invalid-value', hasNoChecks, 'Add a check, or disable the step.');
  if (kind !== 'callback') return;
  const callback = requireCallback(file);
  if (isFixed(callback.port)) readPort(callback.port);
  readMethod(callback.method ?? 'POST');
}
