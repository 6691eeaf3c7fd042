import { joinNotes, type ImportedFolder } from '../imported';
import { nameOf } from './config';
import type { Reading } from './reading';

const savedRequestsNote =
  'SoapUI does not send these when it runs the project, so this folder is turned off in runs. Each request can still be sent.';

/** Puts all that was imported into one collection, so that values pass from each suite to the next as in SoapUI. */
export function gatherProject({ imported, root, choices, projectNotes }: Reading): void {
  const { collections } = imported;
  const present = collections.find(
    (each): each is ImportedFolder => each.items !== undefined && each.role === 'project',
  );
  const suites = collections.filter((each) => each.items && each.role === 'suite');
  // A run's own workspace needs no such collection, unless the project has scripts.
  if (!present && (choices || (collections.length === 0 && projectNotes === undefined))) return;
  const project: ImportedFolder = present ?? { role: 'project', file: { name: nameOf(root) }, items: suites };
  const saved = collections.filter((each) => each !== present && !suites.includes(each));
  const hasSuites = project.items.some((each) => each.items);
  if (!hasSuites) project.items.push(...saved);
  else if (saved.length > 0)
    project.items.push({
      role: 'group',
      file: { name: 'Saved requests', notes: savedRequestsNote, step: { enabled: false } },
      items: saved,
    });
  project.file.notes = joinNotes(project.file.notes, projectNotes);
  if (hasSuites) project.file.step = { ...project.file.step, sharded: true };
  imported.collections = [project];
}
