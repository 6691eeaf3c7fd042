import { LatherError, messageOf } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { listOf } from '#shared/text';
import { dataSchema } from '#shared/workspace/step';
import { secretVariableName } from '../../secrets/names';
import { capturedNames } from '../captured-names';
import { locateInWorkspace } from '../outside-files';
import type { Secret } from '../secret-store';
import { readTable } from '../tables/read-table';
import { computesNames, variablesIn } from './hits';
import { nameOf } from './search';
import type { IndexedFile } from './text-index';

export interface Storage {
  root: string;
  dataFolder: string;
  secrets: readonly Secret[];
}

const taken = (message: string): LatherError => new LatherError('conflict', message, 'Choose another name.');

/** These characters are safe inside `{{ }}`, inside XML and inside a script's quotation marks. */
function refuseBadName(name: string): void {
  const isPlain = /^[\p{L}\p{N}_]([\p{L}\p{M}\p{N}_.: -]*[\p{L}\p{M}\p{N}_])?$/u.test(name);
  // A mock reads a name that starts with `request.` from the call.
  if (isPlain && name !== '__proto__' && !name.startsWith('request.')) return;
  throw new LatherError(
    'usage',
    `"${name}" cannot be the name of a variable.`,
    'Use letters, digits and underscores. Dots, hyphens and spaces may stand between them.',
  );
}

export const namesVariable = ({ fields }: IndexedFile, variable: string): boolean =>
  fields.flatMap(variablesIn).some(({ name }) => name === variable);

export async function refuseStoredName(name: string, { secrets, dataFolder }: Omit<Storage, 'root'>): Promise<void> {
  if (secrets.some((secret) => secret.name === name) || (await capturedNames(dataFolder)).includes(name))
    throw taken(`A secret or a captured value is already stored under the name ${name}.`);
}

async function tableNotes(
  files: readonly IndexedFile[],
  from: string,
  to: string,
  storage: Storage,
): Promise<string[]> {
  const sources = files.flatMap(({ content }) => dataSchema.safeParse(content.data).data ?? []);
  const notes = new Set<string>();
  for (const data of new Map(sources.map((each) => [JSON.stringify(each), each])).values()) {
    let columns: string[] = [];
    try {
      const path = await locateInWorkspace(storage.root, storage.dataFolder, data.file, 'sent');
      ({ columns } = await readTable(path, data, defaultLimits));
    } catch (error) {
      notes.add(`The columns of the table ${data.file} could not be checked. ${messageOf(error)}`);
    }
    if (columns.includes(to)) throw taken(`${to} is already a column of the table ${data.file}.`);
    if (columns.includes(from))
      notes.add(
        `${from} is a column of the table ${data.file}, and Lather does not change tables. ` +
          `Rename that column to ${to} afterwards, or the steps will not get its values.`,
      );
  }
  return [...notes];
}

/** Refuses a new name that is wrong or taken. Gives what the user has to rename by hand. */
export async function reviewRename(
  files: readonly IndexedFile[],
  from: string,
  to: string,
  storage: Storage,
): Promise<string[]> {
  if (/^(\$|request\.)/.test(from))
    throw new LatherError('usage', `${from} is built in, so it cannot be renamed.`, 'Choose a variable of your own.');
  refuseBadName(to);
  const user = files.find((file) => namesVariable(file, to));
  if (user) throw taken(`The name ${to} is already used in ${nameOf(user)}.`);

  const notes = await tableNotes(files, from, to, storage);
  const computing = files.filter(({ fields }) =>
    fields.some(({ role, text }) => role === 'script' && computesNames(text)),
  );
  if (computing.length > 0) {
    const names = listOf([...new Set(computing.map(nameOf))], 'and', 5);
    notes.push(`A script in ${names} works out the name of a variable while it runs. Check it yourself.`);
  }
  const secrets = files.flatMap(({ fields }) =>
    fields.filter(({ key }) => key[0] === 'secrets').map(({ text }) => text),
  );
  const [oldVariable, newVariable] = [secretVariableName(from), secretVariableName(to)];
  if (!secrets.includes(from) || oldVariable === newVariable) return notes;
  const twin = secrets.find((name) => secretVariableName(name) === newVariable);
  if (twin !== undefined) throw taken(`The secrets ${to} and ${twin} would both be read from ${newVariable}.`);
  return [
    ...notes,
    `The stored values of this secret move with it. If a build server sets ${oldVariable}, it must now set ${newVariable}.`,
  ];
}
