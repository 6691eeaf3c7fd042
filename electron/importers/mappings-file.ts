import * as z from 'zod';
import { LatherError } from '#shared/errors';
import type { Finding } from '#shared/findings';
import { mappingSchema, type Mapping } from '#shared/workspace/mapping';
import { readDescriptor } from '../soap/mapping/descriptor';
import { withoutBrowserView } from '../soap/xml/browser-view';
import { decodeXmlBytes } from '../soap/xml/charset';
import { parseYaml, yamlText } from '../workspace/yaml-file';

export function refuseErrors(problems: readonly Finding[]): void {
  const { message, file, line, column } = problems.find(({ severity }) => severity === 'error') ?? {};
  if (message) throw new LatherError('invalid-file', message, 'Correct the descriptor.', { file, line, column });
}

/** The mappings in a deployment descriptor, or in YAML or JSON: a list, or any workspace file that has one. */
export function readMappingsFile(bytes: Uint8Array, file: string): Mapping[] {
  const text = withoutBrowserView(decodeXmlBytes(bytes).text);
  if (text.trimStart().startsWith('<')) {
    const { services, mappings, problems } = readDescriptor(text, file);
    refuseErrors(problems);
    return services.length > 0 ? services.flatMap((service) => service.mappings) : mappings;
  }
  const list = z.array(mappingSchema);
  const yaml = yamlText(bytes, file);
  return Array.isArray(parseYaml(yaml, z.unknown(), file))
    ? parseYaml(yaml, list, file)
    : parseYaml(yaml, z.looseObject({ mappings: list }), file).mappings;
}
