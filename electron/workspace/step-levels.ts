import { isForAnyResponse } from '#shared/checks';
import type { Scope } from '#shared/workspace/scope';
import type { StepKind } from '#shared/workspace/step';
import type { Level } from '../settings/levels';

/** What a step of this kind takes from a folder, a service or the workspace, which are written with SOAP requests in mind. */
function inheritedBy(kind: StepKind, scope: Scope): Scope {
  if (kind === 'callback' || kind === 'check' || kind === 'jump')
    return { ...scope, soapHeaders: undefined, httpHeaders: undefined, captures: undefined, checks: undefined };
  if (kind !== 'http') return scope;
  // A check is turned off and not removed, so that the others keep their places in the file.
  const checks = scope.checks?.map((check) => (isForAnyResponse(check) ? check : { ...check, enabled: false }));
  return { ...scope, soapHeaders: undefined, checks };
}

export function levelsFor(kind: StepKind, levels: readonly Level[]): Level[] {
  return levels.map((level) =>
    level.layer === 'request' ? level : { ...level, scope: inheritedBy(kind, level.scope) },
  );
}
