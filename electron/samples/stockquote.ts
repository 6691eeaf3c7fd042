import type { SoapVersion } from '#shared/values';
import { writeEnvelope } from '../soap/message/envelope';
import { faultNode } from '../soap/message/fault';
import { qname } from '../soap/xml/names';
import { element, text, type ElementNode, type XmlNode } from '../soap/xml/writer';
import { textAt, type SampleReply, type SampleService } from './sample-service';
import wsdl from './stockquote.wsdl?raw';

const namespace = 'urn:stock:quotes';
const prices = new Map([
  ['ACME', '42.5'],
  ['ORCL', '18.25'],
  ['MSFT', '27.75'],
  ['IBM', '96.5'],
]);

const node = (local: string, ...children: XmlNode[]): ElementNode => element(qname(namespace, local), [], children);

function refuse(reason: string, version: SoapVersion, detail?: XmlNode[]): SampleReply {
  // SOAP 1.2 Part 2, table 20: a Sender fault has the HTTP status 400.
  return {
    status: version === '1.1' ? 500 : 400,
    version,
    envelope: writeEnvelope(version, [], [faultNode(version, 'sender', reason, detail)]),
  };
}

/** A modern service: document/literal, either version of SOAP, and a declared fault. */
export function createStockQuote(): SampleService {
  return {
    wsdl,
    refuse,
    answer({ envelope: { version }, operation, values }) {
      if (!operation || values.element.namespace !== namespace) return refuse('There is no such operation.', version);
      const symbol =
        values.fields.get('symbol')?.element.namespace === namespace ? textAt(values, 'symbol') : undefined;
      if (symbol === undefined) return refuse(`quoteForSymbol needs the element symbol in ${namespace}.`, version);
      const price = prices.get(symbol.toUpperCase());
      if (!price)
        return refuse(`Unknown symbol: ${symbol}`, version, [node('UnknownSymbol', node('symbol', text(symbol)))]);
      const quote = node('return', node('symbol', text(symbol.toUpperCase())), node('price', text(price)));
      return { status: 200, version, envelope: writeEnvelope(version, [], [node('quoteForSymbolResponse', quote)]) };
    },
  };
}
