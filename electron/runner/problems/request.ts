import { LatherError } from '#shared/errors';
import { problemFrom, warning, type Problem, type ProblemPlace } from '#shared/problems';
import { listOf } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Capture } from '#shared/workspace/scope';
import { hasExchange, skipReason, stepKindOf } from '#shared/workspace/step';
import { readCapturePath } from '../../exchange/capture';
import { readHeaderName } from '../../checks/http';
import {
  cannotFail,
  checkPlace,
  deeperWarningsAbout,
  requireUsable,
  requireUsableQuery,
  warningsAbout,
} from '../../checks/inspect';
import { assertsNothing, canFail, hasEffect } from '../../checks/script';
import { capturesOf, checksOf, limitsOf, type InheritedCheck } from '../../settings/levels';
import { followInContract } from '../../queries/paths/contract';
import { unloadedImportsOf } from '../../soap/wsdl/unloaded-imports';
import { suggestion } from '../../soap/xml/suggestion';
import type { Resolved } from '../../workspace/resolve-target';
import { readCapturePattern } from '../../exchange/capture-plain';
import { readJsonPath } from '../../queries/json/path-syntax';
import { requireUsableKind } from './step-kinds';

/** Sent without its service, a request would lack the service's headers, credentials and contract. */
export function requireService({ request, service }: Resolved): void {
  if (request?.service === undefined || service || !hasExchange(stepKindOf(request))) return;
  throw new LatherError(
    'not-found',
    `The workspace has no service "${request.service}".`,
    'Write the name of a folder under services/, or choose the operation again.',
  );
}

function contractWarnings(id: string, { request, definition, binding, operation }: Resolved): Problem[] {
  if (!request || !definition) return [];
  const unknown = (key: 'binding' | 'operation', names: string[], effect: string): Problem => {
    const written = request[key] ?? '';
    const hint = suggestion(written, names) ?? `It has ${listOf(names, 'and') || 'none'}.`;
    const message = `The service ${request.service} has no ${key} "${written}", so ${effect}.`;
    return warning(`unknown-${key}`, message, hint, { file: id, key: [key] });
  };
  const { bindings } = definition;
  if (request.operation !== undefined && !operation) {
    const names = (binding ? [binding] : bindings).flatMap(({ operations }) => operations.map((each) => each.id));
    return [unknown('operation', [...new Set(names)], 'the request goes without its action and contract')];
  }
  if (request.binding === undefined || request.binding === binding?.name) return [];
  const names = bindings.map(({ name }) => name);
  return [unknown('binding', names, 'another is used')];
}

function importWarnings(id: string, { definition, operation }: Resolved): Problem[] {
  const findings = definition && operation ? unloadedImportsOf(definition, operation) : [];
  const hint = 'Update the definition, and choose a local copy of the import if it still cannot be loaded.';
  return findings.map(({ rule, message }) => warning(rule, message, hint, { file: id, key: ['operation'] }));
}

export function unconvertedWarning(id: string, file: RequestFile): Problem | undefined {
  const reason = skipReason(file.step);
  if (!file.unconverted || reason === undefined || file.step?.enabled === false) return undefined;
  const message = `The step "${file.name}" was not carried over from its import, so it is not run.`;
  return warning('unconverted', message, `${reason} Rewrite it, or disable it.`, { file: id, key: ['step', 'skip'] });
}

const checksInForce = ({ levels }: Resolved): InheritedCheck[] =>
  checksOf(levels).filter(({ value }) => value.enabled !== false);

/** What is probably a mistake in a step, or in the checks that it inherits. */
export async function stepWarnings(id: string, file: RequestFile, resolved: Resolved): Promise<Problem[]> {
  const kind = stepKindOf(file);
  if (kind === 'wait' || kind === 'manual' || kind === 'groovy') return [];
  if (kind === 'script') {
    const { script = '' } = file;
    return canFail(script) || hasEffect(script) ? [] : [cannotFail(assertsNothing, { file: id, key: ['script'] })];
  }
  const warnings = [...contractWarnings(id, resolved), ...importWarnings(id, resolved)];
  for (const check of checksInForce(resolved)) {
    // A check that cannot be inspected cannot be evaluated either, and fails with that cause.
    const deeper = await deeperWarningsAbout(check, resolved).catch(() => []);
    warnings.push(...warningsAbout(check), ...deeper);
  }
  return warnings;
}

/** An inherited capture is expected to miss, so only a request's own is checked against the contract. */
async function requireUsableCapture({ from, path }: Capture, resolved: Resolved, isOwn: boolean): Promise<void> {
  if (path.includes('{{')) return;
  const contract = isOwn ? resolved : { registry: resolved.registry };
  if (from === 'http') readHeaderName(path);
  else if (from === 'xpath') await requireUsableQuery(path, 'xpath', contract);
  else if (from === 'json') readJsonPath(path);
  else if (from === 'text') readCapturePattern(path);
  else followInContract(contract, from, readCapturePath(path));
}

/** What the work throws, as a list of one problem or none. */
export async function problemsOf(place: ProblemPlace, work: () => unknown): Promise<Problem[]> {
  try {
    await work();
    return [];
  } catch (error) {
    return [problemFrom(error, place)];
  }
}

async function checkErrors(check: InheritedCheck, requestName: string, resolved: Resolved): Promise<Problem[]> {
  const errors = await problemsOf(checkPlace(check), () => requireUsable(check.value, resolved));
  if (check.level.layer === 'request') return errors;
  // An inherited check may suit some of its requests and not others, so the request is named where the contract
  // matters.
  return errors.map((error) =>
    error.message.includes('contract') ? { ...error, message: `For ${requestName}: ${error.message}` } : error,
  );
}

function contradictions(id: string, checks: readonly InheritedCheck[]): Problem[] {
  const noFault = checks.find(({ value }) => value.type === 'no-fault');
  if (!noFault || !checks.some(({ value }) => value.type === 'fault')) return [];
  const message = 'One check expects a fault, and another expects none, so the request cannot pass.';
  const hint =
    noFault.level.id === id ? 'Remove one.' : `Switch off "Not a fault", which it inherits from ${noFault.level.name}.`;
  return [{ rule: 'cannot-pass', severity: 'error', message, hint, file: id, key: ['checks'] }];
}

/** What would fail the step whatever the service answers. A run finds these by itself. */
export async function stepErrors(id: string, file: RequestFile, resolved: Resolved): Promise<Problem[]> {
  const kind = stepKindOf(file);
  if (kind === 'wait' || kind === 'manual' || kind === 'groovy') return [];
  if (kind === 'script') {
    const { requireCompiles } = await import('../../checks/run-script');
    return problemsOf({ file: id, key: ['script'] }, () =>
      requireCompiles(file.script ?? '', limitsOf(resolved.levels)),
    );
  }
  const errors = await problemsOf({ file: id, key: ['service'] }, () => requireService(resolved));
  // Without the service, every check that needs its contract would be reported too.
  if (errors.length > 0) return errors;
  errors.push(
    ...(await problemsOf({ file: id, key: [kind === 'jump' || kind === 'callback' ? kind : 'kind'] }, () =>
      requireUsableKind(file),
    )),
  );
  if (kind === 'check' || kind === 'jump') {
    // The contract is that of the step that is checked, so only the run can tell whether a response fits it.
    for (const { value, ...place } of checksInForce(resolved).filter((each) => each.value.type !== 'valid'))
      errors.push(...(await checkErrors({ ...place, value: { ...value, of: undefined } }, file.name, resolved)));
    return errors;
  }
  errors.push(...contradictions(id, checksInForce(resolved)));
  for (const check of checksInForce(resolved)) errors.push(...(await checkErrors(check, file.name, resolved)));
  for (const { value: capture, level } of capturesOf(resolved.levels)) {
    const place = { file: level.id, key: ['captures', level.scope.captures?.indexOf(capture) ?? 0] };
    errors.push(...(await problemsOf(place, () => requireUsableCapture(capture, resolved, level.layer === 'request'))));
  }
  return errors;
}
