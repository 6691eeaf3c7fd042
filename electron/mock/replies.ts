import type { SoapVersion } from '#shared/values';
import { envelopeNamespaces, soapName, writeEnvelope } from '../soap/message/envelope';
import { faultNode } from '../soap/message/fault';
import { qname } from '../soap/xml/names';
import { element, text, type XmlNode } from '../soap/xml/writer';
import type { Mock, Reply } from './model';

export type Blame = 'sender' | 'receiver';

export const mediaTypes = { '1.1': 'text/xml', '1.2': 'application/soap+xml' } as const;

export function reply(status: number, mediaType: string, body: string): Reply {
  return { status, headers: body ? [['Content-Type', `${mediaType}; charset=utf-8`]] : [], text: body };
}

/** SOAP 1.1 section 6.2, and SOAP 1.2 part 2 section 7.5.2.2. */
export const faultStatus = (version: SoapVersion, blame: Blame): number =>
  version === '1.2' && blame === 'sender' ? 400 : 500;

const isAtl = (mock: Mock | undefined): boolean => mock?.file.encoding?.preset === 'atl-server';

/** A reason may quote a request, which can hold characters that XML cannot carry. */
const carried = (words: string): string => words.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

/** ATL Server leaves the text bare, where Apache SOAP clients lose it. Others wrap it. */
export function detailOf(words: string, mock: Mock | undefined): XmlNode[] {
  return [isAtl(mock) ? text(carried(words)) : element('info', [], [text(carried(words))])];
}

export function faultReply(
  version: SoapVersion,
  blame: Blame,
  reason: string,
  { mock, detail, headers = [] }: { mock?: Mock; detail?: XmlNode[]; headers?: XmlNode[] } = {},
): Reply {
  // ATL Server gives every fault the same string, and its real message as the detail.
  const fault =
    isAtl(mock) && !detail
      ? faultNode(version, blame, 'SOAP Server Application Faulted', detailOf(reason, mock))
      : faultNode(version, blame, carried(reason), detail);
  return reply(faultStatus(version, blame), mediaTypes[version], writeEnvelope(version, headers, [fault]));
}

/** A fault that nobody asked for: the request is wrong, or the mock is. */
export function refusal(version: SoapVersion, blame: Blame, problem: string, mock?: Mock): Reply {
  return { ...faultReply(version, blame, problem, { mock }), problem };
}

/** SOAP 1.2 part 1 appendix A: it is written in SOAP 1.1, with a header that lists the versions that will do. */
export function versionMismatch(problem: string, supported: readonly SoapVersion[]): Reply {
  const upgrade = element(
    soapName('1.2', 'Upgrade'),
    [],
    supported.map((each) =>
      element(soapName('1.2', 'SupportedEnvelope'), { qname: qname(envelopeNamespaces[each], 'Envelope') }),
    ),
  );
  const fault = element(
    soapName('1.1', 'Fault'),
    [],
    [
      element('faultcode', [], [text(soapName('1.1', 'VersionMismatch'))]),
      element('faultstring', [], [text(carried(problem))]),
    ],
  );
  return { ...reply(500, mediaTypes['1.1'], writeEnvelope('1.1', [upgrade], [fault])), problem };
}
