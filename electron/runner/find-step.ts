import { LatherError } from '#shared/errors';
import { suggestion } from '../soap/xml/suggestion';
import type { Planned, PlannedFolder } from './plan';
import { flatten } from './scope';

/** The name or the id of a step or a folder, or the names that lead to it through folders. */
export type StepName = string | readonly string[];

export const hasName = ({ id, file }: Planned, name: string): boolean => file.name === name || id === name;

function theOnly(found: readonly Planned[], name: string): Planned | undefined {
  if (found.length < 2) return found[0];
  throw new LatherError('invalid-value', `More than one step is named "${name}".`, 'Rename one of them.');
}

function notFound(name: string, among: readonly Planned[], where: string): LatherError {
  const names = among.map(({ file }) => file.name);
  const hint = suggestion(name, names) ?? 'Correct the name. If the step is there, run its whole folder.';
  return new LatherError('not-found', `This run has no step "${name}"${where}.`, hint);
}

export function childNamed({ file, children }: PlannedFolder, name: string): Planned {
  const found = theOnly(
    children.filter((each) => hasName(each, name)),
    name,
  );
  if (found) return found;
  throw notFound(name, children, file.name && ` in ${file.name}`);
}

function follow(among: readonly Planned[], [first, ...rest]: readonly string[]): Planned[] {
  const found = among.filter((each) => first !== undefined && hasName(each, first));
  if (rest.length === 0) return found;
  return found.flatMap((each) => ('children' in each ? follow(flatten(each.children), rest) : []));
}

/** Looks in the innermost of `folders` first, then in the folders inside that one, and then further out. */
export function findStep(folders: readonly Pick<PlannedFolder, 'children'>[], name: StepName): Planned {
  const path = typeof name === 'string' ? [name] : name;
  const title = path.join(' / ');
  for (const { children } of folders.toReversed()) {
    const found = theOnly(follow(children, path), title) ?? theOnly(follow(flatten(children), path), title);
    if (found) return found;
  }
  throw notFound(title, flatten(folders.at(-1)?.children ?? []), '');
}
