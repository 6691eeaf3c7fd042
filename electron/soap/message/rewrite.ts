import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import type { JsonValue } from '#shared/values';
import { typeExpression } from '../mapping/mapped-type';
import type { MappingRegistry } from '../mapping/registry';
import { usableMessages } from '../wsdl/find-operation';
import { rpcLayout } from '../wsdl/layouts';
import type { Operation } from '../wsdl/model';
import { resolveName } from '../xml/element';
import { outerXml } from '../xml/fragment';
import { clark, formatName, qname } from '../xml/names';
import { markup, type XmlNode } from '../xml/writer';
import { anyType } from '../xsd/built-in-types';
import { isOpen } from '../xsd/model';
import { decodeMessage } from './decode-message';
import { encodeBody, encodeHeaders, type EncodeOptions } from './encode-message';
import { readEnvelope, writeEnvelope } from './envelope';
import { isInputObject, type InputObject } from './input-value';
import { idOf } from './instance';
import { toJson } from './to-json';
import type { Value } from './value';

export interface Rewritten {
  envelope: string;
  /** The values that the new shape has no place for, or that no longer fit their type. */
  misfits: string[];
}

/** Keeps what the contract's JSON form would lose: the exact text, and types that only the message knows. */
function keepingDetail(registry: MappingRegistry, keepTypes: boolean) {
  return (value: Value, json: JsonValue): JsonValue => {
    const { element, type, typedBy } = value;
    const name =
      value.kind === 'simple' && value.textType?.builtIn === 'QName'
        ? resolveName(element.scope, value.text)
        : undefined;
    let exact = json;
    if (value.kind === 'simple') exact = name ? clark(name) : value.text;
    const own = typedBy === 'xsi:type' || (typedBy === 'array' && value.kind === 'array');
    const expression =
      keepTypes && own && type && ['simple', 'struct', 'array', 'map'].includes(value.kind)
        ? typeExpression(type, formatName)
        : undefined;
    const usable = expression && (registry.resolve(expression) ?? (value.kind === 'struct' && type && isOpen(type)));
    const id = value.kind === 'struct' ? idOf(element) : undefined;
    if (isRecord(exact) && value.kind === 'struct')
      return { ...(usable ? { $type: expression } : {}), ...(id ? { $id: id } : {}), ...exact };
    return usable ? { $type: expression, $value: exact } : exact;
  };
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
  };
  const refine = keepingDetail(from.registry, from.operation === to.operation);
  const asObject = (value: Value): InputObject => {
    const json = toJson(value, { refine: (each, converted) => (each === value ? converted : refine(each, converted)) });
    return isInputObject(json) ? json : {};
  };
  const headerValues = asObject(message.headers);
  const headers = (envelope.header?.children ?? []).flatMap((block): XmlNode[] => {
    // Attributes such as mustUnderstand are no part of a header's value, so a block that has them is kept as written.
    const plain = block.attributes.every(({ local }) => local === 'type' || local === 'encodingStyle');
    const declared = plain && layout.headers.some(({ element }) => element.name.local === block.local);
    return declared
      ? encodeHeaders(layout, { [block.local]: headerValues[block.local] }, options)
      : [markup(outerXml(block))];
  });
  return {
    envelope: writeEnvelope(options.version, headers, encodeBody(layout, asObject(message.values), options)),
    misfits,
  };
}
