import { distance } from 'fastest-levenshtein';
import { warning, type Problem } from '#shared/problems';
import type { EnvironmentFile } from '#shared/workspace/files';
import type { Step } from '#shared/workspace/step';
import { nearestName, suggestion } from '../../soap/xml/suggestion';
import type { VariableUses } from './variable-uses';

/**
 * Whether one name is probably a misspelling of the other. Names that differ in a number, as in id1 and id2, are not.
 */
export function isNearly(written: string, name: string): boolean {
  const a = written.toLowerCase();
  const b = name.toLowerCase();
  if (a === b) return true;
  const differInNumber = a.replace(/\d/g, '') === b.replace(/\d/g, '');
  return a.length > 3 && !differInNumber && distance(a, b) <= 2 && nearestName(a, [b]) !== undefined;
}

/** What is known of a workspace's variables as a whole. */
export interface KnownVariables {
  uses: VariableUses;
  /** All that a file, a table or the command line defines, or that a step sets. */
  defined: ReadonlySet<string>;
}

/** A misspelt name leaves the real variable with its default, which may be another server. */
export function unusedOverrides(names: readonly string[], { uses }: KnownVariables): Problem[] {
  const unused = uses.readsAny ? [] : names.filter((name) => !uses.read.has(name));
  return unused.map((name) =>
    warning(
      'unused-variable',
      `Nothing in the workspace uses the variable ${name} that --var sets.`,
      suggestion(name, [...uses.read]),
    ),
  );
}

export function misspeltInEnvironment(id: string, file: EnvironmentFile, { uses }: KnownVariables): Problem[] {
  const own = Object.keys(file.variables ?? {});
  const others = [...uses.read].filter((name) => !own.includes(name) && !file.secrets?.includes(name));
  return own.flatMap((name) => {
    const meant = uses.read.has(name) ? undefined : others.find((other) => isNearly(name, other));
    if (meant === undefined) return [];
    const message = `Nothing uses the variable ${name}, and this environment does not set ${meant}.`;
    return warning('unused-variable', message, `Did you mean ${meant}?`, { file: id, key: ['variables', name] });
  });
}

/** A condition on a name that nothing sets always comes out the same. */
export function conditionWarnings(id: string, { when }: Step, { uses, defined }: KnownVariables): Problem[] {
  if (!when || defined.has(when.variable) || uses.setsAny) return [];
  const meant = [...defined].find((name) => isNearly(when.variable, name));
  // Asking whether a variable is there is how a step waits for a --var that is only sometimes given.
  if (meant === undefined && when.variable !== '' && (when.is === 'present' || when.is === 'absent')) return [];
  const hint = meant === undefined ? 'Define it in the workspace, or capture it.' : `Did you mean ${meant}?`;
  const message = `The condition asks about the variable "${when.variable}", which nothing sets.`;
  return [warning('unknown-variable', message, hint, { file: id, key: ['step', 'when'] })];
}

export function undefinedVariables(id: string, own: VariableUses, { uses, defined }: KnownVariables): Problem[] {
  const unknown = uses.setsAny ? [] : [...own.inTemplates].filter(([name]) => !defined.has(name));
  return unknown.map(([name, key]) => ({
    rule: 'unknown-variable',
    severity: 'error',
    message: `The variable {{${name}}} is not defined.`,
    hint: suggestion(name, [...defined]) ?? 'Define it in an environment, or capture it from a response.',
    file: id,
    key,
  }));
}
