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

function responseAction({ received, mock, operation }: MockRequest): string {
  const declared = mock.definition && operation && declaredAction(mock.definition, operation);
  if (declared) return declared;
  const requestAction = addressingHeader(received.envelope, 'Action')?.text.trim() ?? '';
  return requestAction.replace(/(Request)?$/, 'Response');
}

/** WS-Addressing 1.0 keeps `/fault` for its own faults. The version of 2004 uses it for all of them. */
function faultAction(namespace: string): string {
  return namespace === namespaces.addressing ? `${namespace}/soap/fault` : `${namespace}/fault`;
}

/** A client that sent a MessageID refuses a response that does not relate to it. The response's own headers win. */
export function withAddressing(reply: MockReply, request: MockRequest): MockReply {
  const id = addressingHeader(request.received.envelope, 'MessageID');
  const envelope: Envelope | undefined = id && !reply.bytes ? envelopeIn(readMessageXml(reply.text)) : undefined;
  if (!id || !envelope?.wellFormed) return reply;
  const action = faultElement(envelope.body) ? faultAction(id.namespace) : responseAction(request);
  const blocks = Object.entries({ Action: action, RelatesTo: id.text.trim() })
    .filter(([local]) => !addressingHeader(envelope, local))
    .map(([local, value]) => ({
      xml: writeXml(element(qname(id.namespace, local), [], [text(value)]), {
        prefixes: new Map([[id.namespace, 'wsa']]),
      }),
    }));
  return { ...reply, text: addHeaders(envelope, blocks) };
}
