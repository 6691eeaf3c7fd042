import type { Check } from '#shared/workspace/checks';
import type { Scope } from '#shared/workspace/scope';
import type { StepKind } from '#shared/workspace/step';
import type { Level } from '../settings/levels';

const soapChecks: readonly Check['type'][] = ['no-fault', 'fault', 'valid', 'value', 'signature', 'snapshot'];

/** What a step of this kind takes from a folder, a service or the workspace, which are written with SOAP requests in mind. */
function inheritedBy(kind: StepKind, scope: Scope): Scope {
  if (kind === 'callback' || kind === 'check' || kind === 'jump')
    return { ...scope, soapHeaders: undefined, httpHeaders: undefined, captures: undefined, checks: undefined };
  if (kind !== 'http') return scope;
  // A check is turned off and not removed, so that the others keep their places in the file.
  const checks = scope.checks?.map((check) => (soapChecks.includes(check.type) ? { ...check, enabled: false } : check));
  return { ...scope, soapHeaders: undefined, checks };
}

export function levelsFor(kind: StepKind, levels: readonly Level[]): Level[] {
  return levels.map((level) =>
    level.layer === 'request' ? level : { ...level, scope: inheritedBy(kind, level.scope) },
  );
}
