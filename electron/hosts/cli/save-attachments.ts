import { join } from 'node:path';
import { toErrorData } from '#shared/errors';
import type { MimePart } from '../../soap/mime/multipart';
import { writeAtomically } from '../../base/atomic-write';
import { entriesOf, safeFileName, unusedName } from '../../workspace/file-names';
import { reportError, warn } from './output';

/**
 * The server chooses a part's id, so the id is made into a safe name that replaces no file. The response has already
 * been printed when this runs, so a failure is written to stderr and the result is false.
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
