import { isElementMapping } from '#shared/mappings';
import { listOf } from '#shared/text';
import type { Mapping } from '#shared/workspace/mapping';

export const subjectOf = (mapping: Mapping): string => (isElementMapping(mapping) ? mapping.element : mapping.type);
export const withoutNamespace = (name: string): string => name.replace(/^\{.*\}/, '');

export function describeMapping(mapping: Mapping): string {
  const what = isElementMapping(mapping)
    ? mapping.as && `is ${withoutNamespace(mapping.as)}`
    : {
        struct: `struct${
          mapping.fields?.length
            ? ` of ${listOf(
                mapping.fields.map(({ name }) => name),
                'and',
                6,
              )}`
            : ''
        }`,
        array: `array of ${withoutNamespace(mapping.of ?? 'any type')}`,
        map: 'Apache map',
        'literal-xml': 'literal XML',
        simple: `simple, read as ${mapping.of ?? 'xsd:string'}`,
        script: 'converted by a script',
      }[mapping.codec];
  return [
    what,
    mapping.nilAsEmpty && 'nil is an empty array',
    mapping.encodingStyle && `${mapping.encodingStyle} only`,
    mapping.operation && `in ${mapping.operation}`,
  ]
    .filter(Boolean)
    .join('; ');
}
