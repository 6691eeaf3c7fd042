import { listOf, shorten } from '#shared/text';
import type { SoapVersion } from '#shared/values';
import type { Operation } from '../wsdl/model';
import { attributeIn, isTrue, type XmlElement } from '../xml/element';
import { clark, isEnvelopeNamespace, qname, sameName } from '../xml/names';
import { element } from '../xml/writer';
import { envelopeNamespaces, soapName, writeEnvelope, type Envelope } from './envelope';
import { faultNode } from './fault';

/** The namespaces of WS-* headers, which a service may accept even if its WSDL does not mention them. */
const standards =
  /^http:\/\/(docs\.oasis-open\.org\/ws|schemas\.xmlsoap\.org\/ws\/|www\.w3\.org\/2005\/08\/addressing)/;

/** The actor or role of a header block. It is empty for the ultimate receiver, whether that is named or implied. */
export function roleOf(block: XmlElement): string {
  const role = attributeIn(block, 'actor', isEnvelopeNamespace) ?? attributeIn(block, 'role', isEnvelopeNamespace);
  return role?.trim().replace(`${envelopeNamespaces['1.2']}/role/ultimateReceiver`, '') ?? '';
}

/** The blocks that the service must understand, and that neither its contract nor a WS-* standard declares. */
export function undeclaredMandatoryBlocks({ header }: Envelope, operation: Operation | undefined): XmlElement[] {
  return (header?.children ?? []).filter(
    (block) =>
      isTrue(attributeIn(block, 'mustUnderstand', isEnvelopeNamespace)) &&
      /^$|\/next$/.test(roleOf(block)) &&
      !standards.test(block.namespace) &&
      !operation?.messages().input.headers.some(({ element: { name } }) => sameName(name, block)),
  );
}

/** SOAP 1.1 section 4.2.3, and SOAP 1.2 part 1 section 5.4.8, which also lists the blocks in the Header. */
export function mustUnderstandFault(
  version: SoapVersion,
  blocks: readonly XmlElement[],
): { reason: string; envelope: string } {
  const names = blocks.map(({ namespace, local }) => qname(namespace, local));
  const listed = listOf(
    names.map((name) => shorten(clark(name), 200)),
    'and',
  );
  const reason = `The service does not know ${listed}, which the request marks with mustUnderstand.`;
  const headers =
    version === '1.2' ? names.map((name) => element(soapName(version, 'NotUnderstood'), { qname: name })) : [];
  return { reason, envelope: writeEnvelope(version, headers, [faultNode(version, 'MustUnderstand', reason)]) };
}

/** SOAP 1.2 part 1 appendix A: this fault is written in SOAP 1.1, with a header that lists the supported versions. */
export function versionMismatchFault(reason: string, supported: readonly SoapVersion[]): string {
  const offers = supported.map((each) =>
    element(soapName('1.2', 'SupportedEnvelope'), { qname: soapName(each, 'Envelope') }),
  );
  const upgrade = element(soapName('1.2', 'Upgrade'), [], offers);
  return writeEnvelope('1.1', [upgrade], [faultNode('1.1', 'VersionMismatch', reason)]);
}
