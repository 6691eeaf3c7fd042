import { setOwn } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { Attachment } from '#shared/workspace/connection';
import { readUserFile } from '../../base/read-file';
import { isInputObject, parseInputObject, type InputObject, type InputValue } from '../../soap/message/input-value';
import { yamlText } from '../../workspace/yaml-file';
import { readInput } from './input';

/**
 * Reads the JSON of `--args` or `--soap-header`. Each `{"$file": path}` is replaced by that file's bytes. If
 * `attachments` is given, the file is added to that list instead, and is replaced by a `cid:` reference.
 */
export async function readArguments(
  written: string,
  flag: string,
  limits: Limits,
  attachments?: Attachment[],
): Promise<InputObject> {
  const file = written.startsWith('@') ? written.slice(1) : undefined;
  const values = parseInputObject(
    file === undefined ? written : yamlText(await readInput(file, limits), file),
    file ?? flag,
  );

  const resolveFiles = async (value: InputValue): Promise<InputValue> => {
    if (Array.isArray(value)) return Promise.all(value.map(resolveFiles));
    if (!isInputObject(value)) return value;
    if (typeof value.$attachment === 'string') return `cid:${value.$attachment}`;
    if (typeof value.$file === 'string') {
      if (!attachments) return readUserFile(value.$file, limits, 'messageMegabytes');
      const contentId = `part${attachments.length + 1}@lather`;
      attachments.push({ contentId, file: value.$file });
      return `cid:${contentId}`;
    }
    for (const [key, member] of Object.entries(value))
      if (member !== undefined) setOwn(value, key, await resolveFiles(member));
    return value;
  };
  await resolveFiles(values);
  return values;
}
