import { join } from 'node:path';
import { toErrorData } from '#shared/errors';
import type { MimePart } from '../../soap/mime/multipart';
import { writeAtomically } from '../../base/atomic-write';
import { entriesOf, safeFileName, unusedName } from '../../workspace/file-names';
import { reportError, warn } from './output';

/**
 * The server chooses a part's id, so it is made into a safe name, and never replaces a file. It comes after the answer
 * has been printed, so a failure goes to stderr and gives false.
 */
export async function saveAttachments(attachments: readonly MimePart[], folder: string | undefined): Promise<boolean> {
  if (folder === undefined) return true;
  try {
    for (const { contentId, bytes } of attachments) {
      const path = join(folder, unusedName(safeFileName(contentId), '', await entriesOf(folder)));
      await writeAtomically(path, bytes);
      warn(`Saved ${path}`);
    }
    return true;
  } catch (error) {
    reportError(toErrorData(error), false);
    return false;
  }
}
