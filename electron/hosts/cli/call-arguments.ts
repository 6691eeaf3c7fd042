import { setOwn } from '#shared/collections';
import type { Limits } from '#shared/limits';
import type { Attachment } from '#shared/workspace/connection';
import { readUserFile } from '../../base/read-file';
import { isInputObject, parseInputObject, type InputObject, type InputValue } from '../../soap/message/input-value';
import { yamlText } from '../../workspace/yaml-file';
import { readInput } from './input';

/**
 * The JSON of `--args` or `--soap-header`. Each `{"$file": path}` becomes that file's bytes or, given a list of
 * `attachments`, joins the list and becomes a reference to it.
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

  const withFiles = async (value: InputValue): Promise<InputValue> => {
    if (Array.isArray(value)) return Promise.all(value.map(withFiles));
    if (!isInputObject(value)) return value;
    if (typeof value.$attachment === 'string') return `cid:${value.$attachment}`;
    if (typeof value.$file === 'string') {
      if (!attachments) return readUserFile(value.$file, limits, 'messageMegabytes');
      const contentId = `part${attachments.length + 1}@lather`;
      attachments.push({ contentId, file: value.$file });
      return `cid:${contentId}`;
    }
    for (const [key, member] of Object.entries(value))
      if (member !== undefined) setOwn(value, key, await withFiles(member));
    return value;
  };
  await withFiles(values);
  return values;
}
