import { LatherError } from '#shared/errors';
import { problemFrom, type Problem } from '#shared/problems';
import type { PathStep } from '#shared/values';
import { hasExchange, stepKindOf } from '#shared/workspace/step';
import { Course } from '../course';
import { childNamed, findStep } from '../find-step';
import { isFolder, type Planned, type PlannedFolder, type PlannedStep } from '../plan';

const phaseRanks = { setup: 0, ordinary: 1, teardown: 2 };

function requireEarlier(name: string, step: PlannedStep, folder: PlannedFolder): void {
  const rankOf = ({ file }: Planned): number => phaseRanks[file.step?.phase ?? 'ordinary'];
  const inOrder = folder.children.toSorted((a, b) => rankOf(a) - rankOf(b));
  if (inOrder.indexOf(childNamed(folder, name)) < inOrder.indexOf(step)) return;
  const message = `The callback listens from "${name}" on, which does not come before it.`;
  throw new LatherError('invalid-value', message, 'Choose an earlier step.');
}

function requireResponder(name: string, folders: readonly PlannedFolder[]): void {
  const found = findStep(folders, name);
  if (!isFolder(found) && hasExchange(stepKindOf(found.file))) return;
  throw new LatherError('invalid-value', `"${name}" has no response to check.`, 'Choose a request or a callback.');
}

/** The errors in the names by which a step refers to other steps. `folders` are those around it, outermost first. */
export function referenceErrors(step: PlannedStep, folders: readonly PlannedFolder[]): Problem[] {
  const { jump, callback, checks = [] } = step.file;
  const kind = stepKindOf(step.file);
  const folder = folders.at(-1);
  const errors: Problem[] = [];
  const attempt = (
    key: PathStep[],
    name: string | undefined,
    work: (name: string, folder: PlannedFolder) => void,
  ): void => {
    try {
      if (name && folder) work(name, folder);
    } catch (error) {
      errors.push(problemFrom(error, { file: step.id, key }));
    }
  };
  if (kind === 'jump') attempt(['jump', 'to'], jump?.to, (name, own) => new Course(own).jumpTo(step, name, 1));
  if (kind === 'callback')
    attempt(['callback', 'from'], callback?.from, (name, own) => requireEarlier(name, step, own));
  for (const [index, { of, enabled }] of kind === 'jump' || kind === 'check' ? checks.entries() : [])
    if (enabled !== false) attempt(['checks', index, 'of'], of, (name) => requireResponder(name, folders));
  return errors;
}
