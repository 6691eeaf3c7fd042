import type { Limits } from '#shared/limits';
import type { Mapping } from '#shared/workspace/mapping';
import { MappingRegistry } from '../../soap/mapping/registry';
import { checkCodecs } from '../../soap/mapping/script-codecs';
import type { Definition } from '../../soap/wsdl/model';
import { readInput } from './input';
import { warn } from './output';
import { splitPair } from './split-pair';

export interface MappingFlags {
  map?: string[];
  mappings?: string;
}

/**
 * The mappings of `--mappings`, then those of `--map`, which take precedence.
 * Checking their codecs also loads the sandbox.
 */
export async function mappingsFrom(
  flags: MappingFlags,
  definition: Definition | undefined,
  limits: Limits,
): Promise<Mapping[]> {
  const file = flags.mappings;
  let fromFile: Mapping[] = [];
  if (file !== undefined) {
    const { readMappingsFile } = await import('../../importers/mappings-file');
    fromFile = readMappingsFile(await readInput(file, limits), file);
  }
  const fromFlags = (flags.map ?? [])
    .map((pair) => splitPair(pair, '--map', 'return=xsd:int'))
    .map(([element, as]) => ({ element, as }));
  const mappings = [...fromFile, ...fromFlags];
  new MappingRegistry(definition?.schemas).with('request', mappings).check(mappings);
  await checkCodecs(mappings, limits);
  return mappings;
}

/** Without this warning, a misspelt element name would silently leave its value with the wrong type. */
export function warnOfUnusedMaps({ map = [] }: MappingFlags, messages: readonly string[]): void {
  for (const pair of map) {
    const [element] = splitPair(pair, '--map', 'return=xsd:int');
    const [local = ''] = /[\p{L}\p{N}_-]+$/u.exec(element) ?? [];
    const tag = new RegExp(`[<:.]${local}[\\s/>]`);
    if (local !== '' && !messages.some((text) => tag.test(text)))
      warn(`Warning: --map ${pair} was not used, because there is no element named ${local}.`);
  }
}
