import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { LatherError, systemCodeOf } from '#shared/errors';
import { explainFileError } from '../../base/read-file';
import { writeAtomically } from '../../base/atomic-write';
import { Spool } from './spool';

/** Spools in the report's own folder, which proves before the run that the report can be written. */
export function spoolForReport(file: string): Spool {
  const refuse = (cause: string): LatherError =>
    new LatherError('file', `${file} cannot be written: ${cause}.`, 'Give the path of a file for the report.');
  if (file === '') throw new LatherError('usage', 'The report has no file name.', 'Give the path of a file.');
  if (/[\\/]$/.test(file)) throw refuse('it is a folder');
  try {
    mkdirSync(dirname(file), { recursive: true });
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw refuse(existing.isDirectory() ? 'it is a folder' : 'it is not a file');
  } catch (error) {
    if (['EEXIST', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) throw refuse('a folder in its path is a file');
    throw explainFileError(error, 'written', file);
  }
  return new Spool(dirname(file));
}

export async function writeReport(file: string, spool: Spool, content: Generator<string>): Promise<void> {
  try {
    await writeAtomically(file, content);
  } finally {
    spool.close();
  }
}
