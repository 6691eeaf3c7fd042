import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import { fileSchemas, type FolderFile, type RequestFile } from '#shared/workspace/files';
import { stepSchema } from '#shared/workspace/step';
import { suggestion } from '../soap/xml/suggestion';

const stepKeys = Object.keys(stepSchema.shape);

type Slip = [message: string, hint: string];

function slipIn(kind: 'request' | 'folder', file: RequestFile | FolderFile): Slip | undefined {
  const known = Object.keys(fileSchemas[kind].shape);
  const decisive = ['checks', 'captures', 'step', 'data'].filter((key) => known.includes(key) && !(key in file));
  for (const key of Object.keys(file).filter((each) => !known.includes(each))) {
    const hint = stepKeys.includes(key)
      ? 'Put it under "step".'
      : key === 'checks'
        ? 'Give each request its own.'
        : suggestion(key, decisive);
    if (hint) return [`A ${kind} has no key "${key}".`, hint];
  }
  const stray = Object.keys(file.step ?? {}).find((key) => !stepKeys.includes(key));
  if (stray !== undefined)
    return [`"step" has no key "${stray}".`, suggestion(stray, stepKeys) ?? `It takes ${listOf(stepKeys, 'and')}.`];
  if (
    kind === 'request' &&
    file.script !== undefined &&
    (file.envelope || (Array.isArray(file.checks) && file.checks.length > 0))
  )
    return [
      'A file with "script" is a script step, so its envelope and checks would not be used.',
      'Move the script to a file of its own, or to a check of type script.',
    ];
  return undefined;
}

/** Files may hold unknown keys. But one that was meant to decide a run must not be passed over in silence. */
export function refuseSlips(kind: 'request' | 'folder', id: string, file: RequestFile | FolderFile): void {
  const slip = slipIn(kind, file);
  if (slip) throw new LatherError('invalid-file', ...slip, { file: id });
}
