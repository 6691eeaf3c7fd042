import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { generateProxy } from '../../codegen/generate';
import { writeProxy } from '../../codegen/write-proxy';
import { encodingFrom, type EncodingFlags } from './encoding-flags';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { mappingsFrom, type MappingFlags } from './mapping-flags';
import { exitCodes, print, printJson, warn } from './output';

interface Flags extends LoadingFlags, EncodingFlags, MappingFlags {
  out: string;
  package?: string;
  force?: boolean;
}

export async function run([wsdl = '']: string[], flags: Flags): Promise<number> {
  if (!flags.out) throw new LatherError('usage', '--out is empty.', 'Name a folder for the client.');
  const limits = limitsFrom(flags);
  const definition = await loadWsdl(wsdl, flags);
  const scope = {
    mappings: await mappingsFrom(flags, definition, limits),
    settings: { encoding: encodingFrom(flags), limits: { ...limits } },
  };
  const { clients, notes, files } = generateProxy({
    definition,
    levels: [{ layer: 'service', name: 'flags', scope }],
    packageName: flags.package,
  });
  const written = await writeProxy(flags.out, files, flags.force);
  if (flags.json) {
    printJson({ package: flags.package ?? null, clients, ...written, notes });
    return exitCodes.success;
  }
  for (const note of notes) warn(`Warning: ${note}`);
  print([
    ...clients.map(({ name, operations }) => `${name}  ${plural(operations, 'operation')}`),
    ...written.removed.map((path) => `Removed ${path}, which is no longer needed.`),
    ...written.kept.map((path) => `Kept ${path}, which is no longer needed but has been edited.`),
    `Wrote ${plural(files.length, 'file')} to ${flags.out}.`,
  ]);
  return exitCodes.success;
}
