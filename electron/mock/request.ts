import { lazy } from '#shared/collections';
import { headerValue, type HeaderList } from '#shared/http';
import type { Body } from '../exchange/read-body';
import { decodeMessage, type DecodedMessage } from '../soap/message/decode-message';
import type { Envelope } from '../soap/message/envelope';
import { withReferentsInPlace } from '../soap/message/referents';
import { parseContentType } from '../soap/mime/content-type';
import { idsOf } from '../soap/mime/named-part';
import type { Unpacked } from '../soap/mime/unpack';
import type { Operation } from '../soap/wsdl/model';
import { child, type XmlElement } from '../soap/xml/element';
import { namespaces } from '../soap/xml/names';
import type { Mock } from './model';

/** A well-formed envelope as it arrived. */
export interface Received {
  headers: HeaderList;
  unpacked: Unpacked;
  envelope: Envelope;
}

export function addressingHeader({ header }: Envelope, local: string): XmlElement | undefined {
  return child(header, local, namespaces.addressing) ?? child(header, local, namespaces.addressing2004);
}

/** The action, from where the request's version of SOAP puts it, or else from WS-Addressing. */
export function actionOf({ headers, envelope }: Received): string {
  const inType = (type: string | undefined): string | undefined => {
    const { parameters } = parseContentType(type);
    // MTOM moves the envelope's own media type into a parameter.
    return parameters.get('action') ?? parseContentType(parameters.get('start-info')).parameters.get('action');
  };
  const action =
    envelope.version === '1.1'
      ? headerValue(headers, 'SOAPAction')?.replace(/^"(.*)"$/, '$1')
      : inType(headerValue(headers, 'Content-Type'));
  return action || (addressingHeader(envelope, 'Action')?.text.trim() ?? '');
}

/** A request that has reached an operation. Its values are decoded only if something asks for them. */
export class MockRequest {
  private decoded: DecodedMessage | undefined;

  constructor(
    readonly received: Received,
    readonly mock: Mock,
    readonly name: string,
    readonly operation: Operation | undefined,
  ) {}

  get message(): DecodedMessage {
    this.decoded ??= decodeMessage(this.received.envelope, {
      registry: this.mock.registry,
      operations: this.operation && [this.operation],
      direction: 'request',
      partIds: idsOf(this.received.unpacked.attachments),
    });
    return this.decoded;
  }

  /** Undefined if the request has no references. */
  readonly withReferentsInPlace = lazy(() => {
    const { root, source } = this.received.envelope;
    const mayRefer = /href\s*=\s*["']#|:[rR]ef\s*=/.test(source.text);
    return mayRefer ? withReferentsInPlace(root, this.message.encoded) : undefined;
  });

  get body(): Body {
    const { unpacked, envelope } = this.received;
    return { ...unpacked, document: envelope, message: this.message };
  }
}
