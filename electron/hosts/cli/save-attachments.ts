import { join } from 'node:path';
import type { MimePart } from '../../soap/mime/multipart';
import { writeAtomically } from '../../workspace/atomic-write';
import { entriesOf, safeFileName, unusedName } from '../../workspace/file-names';
import { warn } from './output';

/** The server chooses a part's id, so it is made into a safe name, and never replaces a file. */
export async function saveAttachments(attachments: readonly MimePart[], folder: string): Promise<void> {
  for (const { contentId, bytes } of attachments) {
    const path = join(folder, unusedName(safeFileName(contentId), '', await entriesOf(folder)));
    await writeAtomically(path, bytes);
    warn(`Saved ${path}`);
  }
}
