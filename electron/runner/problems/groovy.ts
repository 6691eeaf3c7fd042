import { isRecord, remember } from '#shared/collections';
import type { ErrorData } from '#shared/errors';
import { expansionOf } from '#shared/groovy';
import type { Problem } from '#shared/problems';
import { placeholdersIn } from '#shared/templates';
import type { PathStep } from '#shared/values';
import { foldersAbove } from '#shared/workspace/ids';
import { compileError } from '../../groovy/failures';
import { GroovySession, type SessionOptions } from '../../groovy/session';
import type { Scan } from '../../workspace/scan';
import type { Workspace } from '../../workspace/workspace';
import { LineFinder } from './lines';

/** The Groovy in a file. An inline script with expansions in it has no text before a run. */
export function* groovyIn(value: unknown, key: PathStep[] = []): Generator<{ script: string; key: PathStep[] }> {
  if (typeof value === 'string') {
    for (const { name } of placeholdersIn(value)) {
      const script = /^\$\{=([^{}]*)\}$/.exec(expansionOf(name) ?? '')?.[1];
      if (script) yield { script, key };
    }
  } else if (Array.isArray(value)) for (const [index, item] of value.entries()) yield* groovyIn(item, [...key, index]);
  else if (isRecord(value)) {
    const isGroovy = [value.kind, value.type, value.language].includes('groovy');
    for (const [name, member] of Object.entries(value))
      if (name !== 'script') yield* groovyIn(member, [...key, name]);
      else if (isGroovy && typeof member === 'string') yield { script: member, key: [...key, name] };
  }
}

/** The scripts that do not compile, or that name a class which is missing. None of them is run. */
export async function groovyProblems(
  workspace: Workspace,
  { entries }: Scan,
  ids: readonly string[],
  options: SessionOptions,
): Promise<Problem[]> {
  const { engine } = new GroovySession(workspace, options);
  const errors = new Map<string, Promise<ErrorData | undefined>>();
  const problems: Problem[] = [];
  const isChosen = (id: string): boolean =>
    ids.length === 0 || [id, ...foldersAbove(id)].some((each) => ids.includes(each));
  try {
    for (const { id, kind } of entries.filter((each) => !each.error && isChosen(each.id)))
      for (const { script, key } of groovyIn((await workspace.read(kind, id)).content)) {
        const error = await remember(errors, script, () => compileError(engine, script));
        const where = error?.line ? `Line ${error.line} of the Groovy script: ` : '';
        if (error)
          problems.push({
            rule: 'groovy',
            severity: 'error',
            message: where + error.message,
            hint: error.hint,
            file: id,
            key,
          });
      }
  } finally {
    engine.close();
  }
  return new LineFinder(workspace).locateAll(problems);
}
