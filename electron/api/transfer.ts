import type { Input } from '#shared/contract/index';
import type { ImportInput } from '../importers/read-import';
import { limitsOf } from '../settings/levels';
import { writeAtomically } from '../base/atomic-write';
import { callOf } from '../workspace/resolve-target';
import type { TransferHandlers } from './imports';
import type { WorkerContext } from './worker/context';

function inputOf(source: Input<'import.run'>['source']): ImportInput {
  if ('path' in source) return source;
  if ('text' in source) return { bytes: Buffer.from(source.text), pasted: true };
  return { bytes: Buffer.from(source.base64, 'base64'), name: source.name };
}

/** The workers' half of importing, and exporting. */
export const transferHandlers: TransferHandlers<WorkerContext> = {
  'import.write': async ({ source, root, asksForRoot }, context) => {
    const { readImport } = await import('../importers/read-import');
    const imported = await readImport(inputOf(source), limitsOf((await context.resolve({})).levels), root);
    if ('definition' in imported) return undefined;
    if (asksForRoot && imported.wantedRoot) return { question: imported.wantedRoot };
    const { linkServices } = await import('../importers/link-services');
    await linkServices(context.workspace, imported);
    const { writeImport } = await import('../importers/write-import');
    return writeImport(context.workspace, imported);
  },

  'export.write': async ({ ids, format, file }, context) => {
    const { exportCurl, exportPostman } = await import('../importers/export');
    const { text, skipped } = await (format === 'postman'
      ? exportPostman(context.workspace, ids, context.state.environment)
      : exportCurl(context.workspace, ids, (id) => context.surroundings(id)));
    await writeAtomically(file, text);
    return skipped;
  },

  'export.curl': async ({ target }, context) => {
    const { maskedCurl } = await import('../importers/export');
    return maskedCurl(callOf(await context.resolve(target), await context.surroundings(target.id)));
  },
};
