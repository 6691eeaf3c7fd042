import type { mappingMethods, MappingInForce } from '#shared/contract/mappings';
import type { Handlers } from '#shared/contract/method';
import { messageOf } from '#shared/errors';
import { mappingKey } from '#shared/mappings';
import type { TypeMapping } from '#shared/workspace/mapping';
import { limitsOf } from '../settings/levels';
import { readUserFile } from '../base/read-file';
import { readMappingsFile } from '../importers/mappings-file';
import { writeMappings } from '../soap/mapping/descriptor';
import { typeExpression } from '../soap/mapping/mapped-type';
import { checkCodecs } from '../soap/mapping/script-codecs';
import { formatName } from '../soap/xml/names';
import { builtInTypes } from '../soap/xsd/built-in-types';
import { fieldsOf } from '../soap/xsd/fields';
import type { Type } from '../soap/xsd/model';
import { writeAtomically } from '../base/atomic-write';
import { provenanceOf } from './editing';
import type { WorkerContext } from './worker/context';

/** A built-in type or one of the WSDL's, described as a mapping. */
function asMapping(type: Type): TypeMapping[] {
  if (!type.name) return [];
  const name = formatName(type.name);
  if (type.kind === 'simple') return [{ type: name, codec: 'simple', of: `xsd:${type.builtIn}` }];
  if (type.array) return [{ type: name, codec: 'array', of: typeExpression(type.array.itemType, formatName) }];
  if (type.content === 'map' || type.content === 'literal-xml') return [{ type: name, codec: type.content }];
  return [
    { type: name, codec: 'struct', fields: fieldsOf(type).list.map(({ element }) => ({ name: element.name.local })) },
  ];
}

export const mappingHandlers: Handlers<typeof mappingMethods, WorkerContext> = {
  'mappings.list': async ({ target }, context) => {
    const { levels, registry, operation } = await context.resolve(target);
    const { schemas } = registry;
    const everything = levels.reduce((stack, { layer, scope }) => stack.with(layer, scope.mappings), registry);
    const own = [...levels].reverse().flatMap((level) =>
      (level.scope.mappings ?? [])
        .filter((mapping) => !operation || (mapping.operation ?? operation.name) === operation.name)
        .map((mapping): MappingInForce => {
          const layer = level.layer === 'service' && mapping.operation ? 'operation' : level.layer;
          try {
            everything.check([mapping]);
            return { layer, mapping, from: provenanceOf(level) };
          } catch (error) {
            return { layer, mapping, from: provenanceOf(level), problem: messageOf(error) };
          }
        }),
    );
    const declared =
      schemas
        ?.index()
        .all('type')
        .map((component) => schemas.typeOf(component)) ?? [];
    const all: MappingInForce[] = [
      ...own,
      ...declared.flatMap(asMapping).map((mapping) => ({ layer: 'wsdl' as const, mapping })),
      ...builtInTypes()
        .flatMap(asMapping)
        .map((mapping) => ({ layer: 'built-in' as const, mapping })),
    ];
    const seen = new Set<string>();
    for (const each of all) {
      each.overridden = seen.has(mappingKey(each.mapping));
      seen.add(mappingKey(each.mapping));
    }
    return all;
  },

  'mappings.check': async ({ target, mappings }, context) => {
    const { registry } = await context.resolve(target);
    registry.with('request', mappings).check(mappings);
    await checkCodecs(mappings, registry.limits);
  },
  'mappings.import': async ({ file }, context) =>
    readMappingsFile(
      await readUserFile(file, limitsOf((await context.resolve({})).levels), 'definitionMegabytes'),
      file,
    ),
  'mappings.export': ({ mappings, file }) => writeAtomically(file, writeMappings(mappings)),
};
