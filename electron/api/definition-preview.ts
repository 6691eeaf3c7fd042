import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { BindingOutline, DefinitionSource, DescriptorPreview, WsdlPreview } from '#shared/contract/definitions';
import { LatherError } from '#shared/errors';
import { openDefinition, openPastedDefinition, toAddress, type OpenOptions } from '../sources/open-definition';
import { readUserFile } from '../base/read-file';
import { isDescriptor, readDescriptor } from '../soap/mapping/descriptor';
import { problemsOf } from '../soap/wsdl/definition';
import { displayAddress } from '../soap/wsdl/documents';
import { soapBindings } from '../soap/wsdl/find-operation';
import type { Binding, Definition } from '../soap/wsdl/model';
import { decodeXmlBytes } from '../soap/xml/charset';
import { readDefinitionXml } from '../soap/xml/read-definition';

/** Definitions that the wizard has read and the user has not yet added. */
const previewed = new Map<string, Definition>();
const mostPreviewed = 3;

export function previewedDefinition(token: string): Definition {
  const definition = previewed.get(token);
  if (!definition)
    throw new LatherError('not-found', 'The definition is no longer loaded.', 'Go back and load it again.');
  return definition;
}

export function outlineOf(bindings: readonly Binding[], documented: boolean): BindingOutline[] {
  return bindings.map(({ name, soapVersion, ports, operations, policy }) => ({
    policy: documented ? policy?.() : undefined,
    name,
    soapVersion,
    ports: [...ports],
    operations: operations.map(({ id, style, use, messages }) => ({
      id,
      style,
      use,
      documentation: documented ? messages().documentation : undefined,
    })),
  }));
}

export async function previewDefinition(
  source: DefinitionSource,
  options: OpenOptions,
): Promise<WsdlPreview | DescriptorPreview> {
  const bytes = 'base64' in source ? Buffer.from(source.base64, 'base64') : undefined;
  const content = 'text' in source ? source.text : bytes;
  const address = 'address' in source ? source.address : '';
  try {
    return previewWsdl(
      await (content === undefined ? openDefinition(address, options) : openPastedDefinition(content, options)),
    );
  } catch (error) {
    if (!(error instanceof LatherError) || error.code !== 'not-wsdl') throw error;
    const descriptor = descriptorIn(content ?? (await bytesAt(address, options)));
    if (!descriptor) throw error;
    return descriptor;
  }
}

async function bytesAt(written: string, options: OpenOptions): Promise<Buffer> {
  const address = toAddress(written);
  if (address.startsWith('file:')) return readUserFile(fileURLToPath(address), options.limits, 'definitionMegabytes');
  const { getDocument } = await import('../transport/get');
  return (await getDocument(address, options)).body;
}

function descriptorIn(content: string | Buffer): DescriptorPreview | undefined {
  const text = typeof content === 'string' ? content : decodeXmlBytes(content).text;
  if (!isDescriptor(readDefinitionXml(text).root)) return undefined;
  const { services, problems } = readDescriptor(text);
  if (services.length > 0) return { kind: 'descriptor', services, problems };
  throw new LatherError(
    'invalid-file',
    'This file has mappings but no service.',
    'Add the service first, then import the file under its Mappings.',
  );
}

function previewWsdl(definition: Definition): WsdlPreview {
  let unusable: string | undefined;
  try {
    soapBindings(definition);
  } catch (error) {
    if (!(error instanceof LatherError) || error.code !== 'missing-import') throw error;
    unusable = error.message;
  }
  const token = randomUUID();
  previewed.set(token, definition);
  for (const oldest of previewed.keys()) if (previewed.size > mostPreviewed) previewed.delete(oldest);
  const address = definition.documents[0]?.address ?? '';
  return {
    kind: 'wsdl',
    token,
    name: definition.name,
    documentation: definition.documentation,
    source: address.startsWith('pasted:') ? undefined : displayAddress(address),
    documents: definition.documents.length,
    bindings: outlineOf(definition.bindings, true),
    unsupportedBindings: [...definition.unsupportedBindings],
    missingImports: definition.missingImports.map((each) => ({ ...each, display: displayAddress(each.address) })),
    problems: problemsOf(definition).filter(({ rule }) => rule !== 'missing-import'),
    unusable,
  };
}
