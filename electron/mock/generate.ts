import { LatherError } from '#shared/errors';
import { listOf } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { MockFault } from '#shared/workspace/mock';
import { encodeMessage } from '../soap/message/encode-message';
import { readEnvelope, soapPrefixes } from '../soap/message/envelope';
import type { InputObject } from '../soap/message/input-value';
import { sampleHeader, sampleResponse } from '../soap/message/sample-message';
import { usableMessages } from '../soap/wsdl/find-operation';
import { rpcLayout } from '../soap/wsdl/layouts';
import type { MessageLayout, Operation } from '../soap/wsdl/model';
import { applyEdits, insertChild } from '../soap/xml/edits';
import { namespaces, qname, type QName } from '../soap/xml/names';
import { element, text, writeXml, type XmlNode } from '../soap/xml/writer';
import { anyType } from '../soap/xsd/built-in-types';
import { fieldsOf } from '../soap/xsd/fields';
import { hasWsdl, type Mock, type MockReply } from './model';
import { detailOf, faultReply } from './replies';
import { withoutComments } from '../soap/xml/scan';

/** What a response is written for. */
export interface MockedOperation {
  mock: Mock;
  /** Absent in a mock with no service. */
  operation?: Operation;
  version: SoapVersion;
  /** The request's Body element. */
  method?: QName;
}

/** Writes a response with these values, or a sample if there are none. It is empty for a one-way operation. */
export function responseEnvelope({ mock, operation, version, method }: MockedOperation, values?: InputObject): string {
  const options = { registry: mock.registry, encoding: mock.encoding, version, withoutParts: true };
  if (operation && hasWsdl(mock)) {
    const { input, output } = usableMessages(operation);
    if (!output) return '';
    const xml = values
      ? encodeMessage(output, values, {}, options)
      : withoutComments(sampleResponse(operation, options));
    return version === '1.2' && output.rpc && output.encoded ? withRpcResult(xml, input) : xml;
  }
  // With no WSDL, nothing says what the method returns, so it is void until it is given values.
  const name = qname(method?.namespace ?? '', `${method?.local ?? ''}Response`);
  const layout = { ...rpcLayout(name, [], true), body: [{ name, type: anyType, nillable: false }] };
  return encodeMessage(layout, values ?? {}, {}, options);
}

/** Adds `rpc:result`, without which a response is void (SOAP 1.2 part 2 section 4.2.2). */
function withRpcResult(xml: string, { body: [call] }: MessageLayout): string {
  const wrapper = readEnvelope(xml).body?.children[0];
  const first = wrapper?.children[0];
  if (!first) return xml;
  // A part that the request has too is an in/out parameter, and not the result.
  if (call?.type.kind === 'complex' && fieldsOf(call.type).byName.has(first.local)) return xml;
  const result = element(qname(namespaces.rpc12, 'result'), [], [text(qname(first.namespace, first.local))]);
  const written = writeXml(result, { scope: wrapper.scope, prefixes: soapPrefixes('1.2'), indent: '' });
  return applyEdits(xml, [insertChild(wrapper, undefined, written)]);
}

export function faultResponse(
  { mock, operation, version }: MockedOperation,
  { name, code, reason, detail }: MockFault,
): MockReply {
  const faults = operation?.messages().faults ?? [];
  const declared = faults.find((each) => each.name === name);
  if (name && !declared) {
    const hint = faults.length > 0 ? `Choose ${listOf(faults.map((each) => each.name))}.` : 'It declares none.';
    throw new LatherError('not-found', `The operation has no fault named "${name}".`, hint);
  }
  const nodes = declared?.elements.flatMap((element) =>
    sampleHeader(version, { element, encoded: declared.encoded }, { ...mock, withoutParts: true }),
  );
  let detailNodes: XmlNode[] | undefined;
  if (nodes && !declared?.inHeader) detailNodes = nodes;
  else if (detail) detailNodes = detailOf(detail, mock);
  const written = faultReply(version, code ?? 'receiver', reason || name || 'Server error', {
    mock,
    headers: declared?.inHeader ? nodes : undefined,
    detail: detailNodes,
  });
  return { ...written, text: withoutComments(written.text) };
}
