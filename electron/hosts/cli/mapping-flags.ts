import type { Limits } from '#shared/limits';
import type { Mapping } from '#shared/workspace/mapping';
import { MappingRegistry } from '../../soap/mapping/registry';
import { checkCodecs } from '../../soap/mapping/script-codecs';
import type { Definition } from '../../soap/wsdl/model';
import { readInput } from './input';
import { splitPair } from './split-pair';

export interface MappingFlags {
  map?: string[];
  mappings?: string;
}

/** The mappings of the file, and above them those of `--map`. Checking their codecs also loads the sandbox. */
export async function mappingsFrom(
  flags: MappingFlags,
  definition: Definition | undefined,
  limits: Limits,
): Promise<Mapping[]> {
  const file = flags.mappings;
  const fromFile =
    file === undefined
      ? []
      : (await import('../../importers/mappings-file')).readMappingsFile(await readInput(file, limits), file);
  const fromFlags = (flags.map ?? [])
    .map((pair) => splitPair(pair, '--map', 'return=xsd:int'))
    .map(([element, as]) => ({ element, as }));
  const mappings = [...fromFile, ...fromFlags];
  new MappingRegistry(definition?.schemas).with('request', mappings).check(mappings);
  await checkCodecs(mappings, limits);
  return mappings;
}
