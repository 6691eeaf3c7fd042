import { getOwn } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { MappingRegistry } from '../mapping/registry';
import { usableMessages } from '../wsdl/find-operation';
import { rpcLayout } from '../wsdl/layouts';
import type { Operation } from '../wsdl/model';
import { childrenNamed } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { qname } from '../xml/names';
import { markup, type XmlNode } from '../xml/writer';
import { anyType } from '../xsd/built-in-types';
import { decodeMessage } from './decode-message';
import { encodeBody, encodeHeaders, type EncodeOptions } from './encode-message';
import { readEnvelope, writeEnvelope } from './envelope';
import { exactHeaders, exactValues } from './exact-message';

export interface Rewritten {
  envelope: string;
  /** The values that the new shape has no place for, that no longer fit their type, or whose place had to be guessed. */
  misfits: string[];
}

/**
 * Reads a request's values under one description and writes them under another: a new version of the
 * contract, or other encoding options. Comments and layout do not survive, so callers must ask first.
 */
export function rewriteRequest(
  text: string,
  from: { operation?: Operation; registry: MappingRegistry },
  to: Omit<EncodeOptions, 'version'> & { operation?: Operation },
): Rewritten {
  const envelope = readEnvelope(text);
  const problem = envelope.source.findings.find((finding) => finding.severity === 'error');
  if (problem)
    throw new LatherError('not-xml', problem.message, 'Correct the envelope first.', {
      line: problem.line,
      column: problem.column,
    });
  const message = decodeMessage(envelope, {
    registry: from.registry,
    operations: from.operation && [from.operation],
    direction: 'request',
    wireValues: true,
  });
  const wrapper = qname(message.values.element.namespace, message.values.element.local);
  const layout = to.operation
    ? usableMessages(to.operation).input
    : { ...rpcLayout(wrapper, [], true), body: [{ name: wrapper, type: anyType, nillable: false }] };

  const misfits: string[] = [];
  const options = {
    ...to,
    wireValues: true,
    version: to.operation?.soapVersion ?? envelope.version,
    onMisfit: (path: string, why: string) => {
      misfits.push(`${path} ${why}`);
    },
    onWarning: (path: string, why: string) => {
      misfits.push(`${path} ${why}`);
    },
  };
  const headerValues = exactHeaders(message, { keepsText: true });
  const headers = (envelope.header?.children ?? []).flatMap((block): XmlNode[] => {
    // Attributes such as mustUnderstand are no part of a header's value, so a block that has them is kept as written.
    const plain = block.attributes.every(({ local }) => local === 'type' || local === 'encodingStyle');
    const value = getOwn(headerValues, block.local);
    const isAlone = childrenNamed(envelope.header, block.local).length === 1;
    const declared = plain && isAlone && layout.headers.some(({ element }) => element.name.local === block.local);
    return declared && value !== undefined
      ? encodeHeaders(layout, { [block.local]: value }, options)
      : [markup(outerXml(block))];
  });
  return {
    envelope: writeEnvelope(
      options.version,
      headers,
      encodeBody(layout, exactValues(message, { keepsText: true }), options),
    ),
    misfits,
  };
}
