import { isElementMapping } from '#shared/mappings';
import { listOf } from '#shared/text';
import type { Mapping, TypeMapping } from '#shared/workspace/mapping';

export const subjectOf = (mapping: Mapping): string => (isElementMapping(mapping) ? mapping.element : mapping.type);
export const withoutNamespace = (name: string): string => name.replace(/^\{.*\}/, '');

function describeCodec({ codec, fields, of }: TypeMapping): string {
  switch (codec) {
    case 'struct': {
      if (!fields?.length) return 'struct';
      const names = fields.map(({ name }) => name);
      return `struct of ${listOf(names, 'and', 6)}`;
    }
    case 'array':
      return `array of ${withoutNamespace(of ?? 'any type')}`;
    case 'map':
      return 'Apache map';
    case 'literal-xml':
      return 'literal XML';
    case 'simple':
      return `simple, read as ${of ?? 'xsd:string'}`;
    case 'script':
      return 'converted by a script';
  }
}

export function describeMapping(mapping: Mapping): string {
  const what = isElementMapping(mapping) ? mapping.as && `is ${withoutNamespace(mapping.as)}` : describeCodec(mapping);
  return [
    what,
    mapping.nilAsEmpty && 'nil is an empty array',
    mapping.encodingStyle && `${mapping.encodingStyle} only`,
    mapping.operation && `in ${mapping.operation}`,
  ]
    .filter(Boolean)
    .join('; ');
}
