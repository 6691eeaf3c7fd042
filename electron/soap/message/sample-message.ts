import { defaultEncoding, type EncodingOptions } from '#shared/encoding';
import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { MappingRegistry } from '../mapping/registry';
import { usableMessages } from '../wsdl/find-operation';
import type { HeaderLayout, MessageLayout, Operation } from '../wsdl/model';
import { comment, element, type XmlNode } from '../xml/writer';
import { Annotator } from './annotator';
import { writeEnvelope } from './envelope';
import { faultNode } from './fault';
import { markEncodingStyle } from './mark-encoding-style';
import { dropPartReferences } from './sample-stack-forms';
import { Sampler } from './sampler';

export interface SampleOptions {
  registry: MappingRegistry;
  requiredOnly?: boolean;
  /** For a sender that has no attachments: no field then names a part. */
  withoutParts?: boolean;
  encoding?: EncodingOptions;
  /** Declared headers to leave out, because something else adds them. */
  omitHeader?: (header: HeaderLayout) => boolean;
}

/** Roughly how many elements a person will read. Optional content is added only while the sample stays this small. */
const readableElements = 300;
const maxOptionalDepth = 16;

/** Writes with ever more optional content, and keeps the fullest result that is still readable. */
export function sampleNodes(
  version: SoapVersion,
  encoded: boolean,
  { registry, requiredOnly, withoutParts, encoding = defaultEncoding }: SampleOptions,
  write: (sampler: Sampler, annotator: Annotator) => XmlNode[],
): XmlNode[] {
  let kept: { nodes: XmlNode[]; keysHold: boolean } | undefined;
  for (let depth = requiredOnly ? 0 : 1; depth <= maxOptionalDepth; depth++) {
    const annotator = new Annotator(version, encoded, encoding);
    const sampler = new Sampler(registry.forStyle(encoded), annotator, depth);
    const nodes = write(sampler, annotator);
    const keysHold = sampler.finish();
    const isLarge = depth > 1 && sampler.count > readableElements;
    // A required reference may need optional content to refer to.
    const isBetter = keysHold === kept?.keysHold ? !requiredOnly && !isLarge : keysHold;
    if (!kept || isBetter) kept = { nodes, keysHold };
    if (isLarge || !sampler.wasCut || (requiredOnly && keysHold)) break;
  }
  if (kept && withoutParts) dropPartReferences(kept.nodes);
  return kept?.nodes ?? [];
}

export function sampleHeader(
  version: SoapVersion,
  { element: declaration, encoded }: HeaderLayout,
  options: SampleOptions,
): XmlNode[] {
  return sampleNodes(version, encoded, options, (sampler, annotator) => {
    const nodes = sampler.element(declaration);
    for (const node of nodes) if (encoded && node.kind === 'element') node.attributes.push(annotator.encodingStyle());
    return nodes;
  });
}

function sampleEnvelope(version: SoapVersion, layout: MessageLayout, options: SampleOptions): string {
  const headers = layout.headers
    .filter((header) => !options.omitHeader?.(header))
    .flatMap((header) => sampleHeader(version, header, options));
  const body = sampleNodes(version, layout.encoded, options, (sampler, annotator) => {
    const nodes = layout.body.flatMap((declaration) => {
      if (!layout.rpc || declaration.type.kind === 'simple') return sampler.element(declaration);
      const wrapper = element(declaration.name);
      sampler.fill(wrapper, declaration.type);
      return [wrapper];
    });
    const independent = annotator.finish();
    markEncodingStyle(nodes, layout, annotator);
    return [...nodes, ...independent];
  });
  const attached =
    layout.attachments.length > 0 ? [comment(`sent as MIME attachments: ${listOf(layout.attachments, 'and')}`)] : [];
  return writeEnvelope(version, headers, [...body, ...attached]);
}

export function sampleRequest(operation: Operation, options: SampleOptions): string {
  return sampleEnvelope(operation.soapVersion, usableMessages(operation).input, options);
}

export function sampleResponse(operation: Operation, options: SampleOptions): string {
  const { output } = usableMessages(operation);
  if (output) return sampleEnvelope(operation.soapVersion, output, options);
  throw new LatherError('not-found', `${operation.name} has no response.`, 'It is a one-way operation.');
}

/** A declared fault by name; with none, the first, or a plain fault if the operation declares none. */
export function sampleFault(operation: Operation, name: string | undefined, options: SampleOptions): string {
  const version = operation.soapVersion;
  const { faults } = usableMessages(operation);
  const fault = name === undefined ? faults[0] : faults.find((each) => each.name === name);
  if (!fault && name !== undefined) {
    const hint = faults.length > 0 ? `Choose ${listOf(faults.map((each) => each.name))}.` : 'It declares none.';
    throw new LatherError('not-found', `${operation.name} has no fault named "${name}".`, hint);
  }
  const nodes = fault?.elements.flatMap((each) =>
    sampleHeader(version, { element: each, encoded: fault.encoded }, options),
  );
  const body = faultNode(version, 'receiver', fault?.name ?? 'Server error', fault?.inHeader ? undefined : nodes);
  return writeEnvelope(version, (fault?.inHeader && nodes) || [], [body]);
}
