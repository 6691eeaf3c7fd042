import type { ElementMapping, Mapping, TypeMapping } from './workspace/mapping';

/** From the bottom of a call's stack to the top. */
export type MappingLayer = 'built-in' | 'wsdl' | 'workspace' | 'service' | 'operation' | 'folder' | 'request';

export function isElementMapping(mapping: Mapping): mapping is ElementMapping {
  return typeof mapping.element === 'string';
}

export function isScriptMapping(mapping: Mapping): mapping is TypeMapping & { codec: 'script' } {
  return !isElementMapping(mapping) && mapping.codec === 'script';
}

/** Two mappings with the same key say something about the same thing, so the upper one replaces the lower. */
export function mappingKey(mapping: Mapping): string {
  const subject = isElementMapping(mapping) ? ['element', mapping.element] : ['type', mapping.type];
  return JSON.stringify([...subject, mapping.encodingStyle, mapping.operation]);
}

/** The list with each addition in the place of the mapping that it replaces, or else at the end. */
export function withMappings(mappings: readonly Mapping[] | undefined, additions: readonly Mapping[]): Mapping[] {
  return [...new Map([...(mappings ?? []), ...additions].map((mapping) => [mappingKey(mapping), mapping])).values()];
}
