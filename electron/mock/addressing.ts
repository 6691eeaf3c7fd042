import { remember } from '#shared/collections';
import { addHeaders } from '../soap/message/add-headers';
import { envelopeIn, type Envelope } from '../soap/message/envelope';
import { faultElement } from '../soap/message/fault';
import type { Definition, Operation } from '../soap/wsdl/model';
import { attribute, attributeIn, child, childrenNamed } from '../soap/xml/element';
import { namespaces, qname } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { element, text, writeXml } from '../soap/xml/writer';
import type { MockReply } from './model';
import { addressingHeader, type MockRequest } from './request';

const declaredActions = new WeakMap<Operation, string>();

function declaredAction({ documents }: Definition, operation: Operation): string {
  return remember(declaredActions, operation, () => {
    const outputs = documents
      .flatMap(({ root }) => [...childrenNamed(root, 'portType'), ...childrenNamed(root, 'interface')])
      .flatMap((portType) => childrenNamed(portType, 'operation'))
      .flatMap((each) => (attribute(each, 'name') === operation.name && child(each, 'output')) || []);
    return outputs.map((output) => attributeIn(output, 'Action')).find(Boolean) ?? '';
  });
}

/** A client that sent a MessageID refuses a response that does not relate to it. The response's own headers win. */
export function withAddressing(reply: MockReply, { received, mock, operation }: MockRequest): MockReply {
  const id = addressingHeader(received.envelope, 'MessageID');
  const envelope: Envelope | undefined = id && !reply.bytes ? envelopeIn(readMessageXml(reply.text)) : undefined;
  if (!id || !envelope?.wellFormed) return reply;
  const asked = addressingHeader(received.envelope, 'Action')?.text.trim() ?? '';
  // Since 2005, the shorter action is kept for WS-Addressing's own faults.
  const action = faultElement(envelope.body)
    ? `${id.namespace}${id.namespace === namespaces.addressing ? '/soap' : ''}/fault`
    : (mock.definition && operation && declaredAction(mock.definition, operation)) ||
      asked.replace(/(Request)?$/, 'Response');
  const blocks = Object.entries({ Action: action, RelatesTo: id.text.trim() })
    .filter(([local]) => !addressingHeader(envelope, local))
    .map(([local, value]) => ({
      xml: writeXml(element(qname(id.namespace, local), [], [text(value)]), {
        prefixes: new Map([[id.namespace, 'wsa']]),
      }),
    }));
  return { ...reply, text: addHeaders(envelope, blocks) };
}
