import type { SoapVersion } from '#shared/values';
import { writeEnvelope } from '../soap/message/envelope';
import { faultNode, type FaultCode } from '../soap/message/fault';
import { mustUnderstandFault, versionMismatchFault } from '../soap/message/processing-model';
import type { XmlElement } from '../soap/xml/element';
import { element, text, type XmlNode } from '../soap/xml/writer';
import type { Mock, MockReply } from './model';

export type Blame = 'sender' | 'receiver';

export const mediaTypes = { '1.1': 'text/xml', '1.2': 'application/soap+xml' } as const;

export function reply(status: number, mediaType: string, body: string): MockReply {
  return { status, headers: body ? [['Content-Type', `${mediaType}; charset=utf-8`]] : [], text: body };
}

/** SOAP 1.1 section 6.2, and SOAP 1.2 part 2 section 7.5.2.2. */
export const faultStatus = (version: SoapVersion, code: FaultCode): number =>
  version === '1.2' && code === 'sender' ? 400 : 500;

const isAtl = (mock: Mock | undefined): boolean => mock?.file.encoding?.preset === 'atl-server';

/** A reason may quote a request, which can hold characters that XML cannot carry. */
const xmlSafe = (words: string): string => words.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

/** ATL Server puts bare text in the detail. Apache SOAP clients lose that, so other mocks wrap it in an element. */
export function detailOf(words: string, mock: Mock | undefined): XmlNode[] {
  const content = text(xmlSafe(words));
  return [isAtl(mock) ? content : element('info', [], [content])];
}

export function faultReply(
  version: SoapVersion,
  code: FaultCode,
  reason: string,
  { mock, detail, headers = [] }: { mock?: Mock; detail?: XmlNode[]; headers?: XmlNode[] } = {},
): MockReply {
  // ATL Server gives every fault the same string, and its real message as the detail.
  const fault =
    isAtl(mock) && !detail
      ? faultNode(version, code, 'SOAP Server Application Faulted', detailOf(reason, mock))
      : faultNode(version, code, xmlSafe(reason), detail);
  return reply(faultStatus(version, code), mediaTypes[version], writeEnvelope(version, headers, [fault]));
}

/** A fault that is not one of the mock's responses: the request is wrong, or the mock is. */
export function refusal(version: SoapVersion, blame: Blame, problem: string, mock?: Mock): MockReply {
  return { ...faultReply(version, blame, problem, { mock }), problem };
}

export function versionMismatch(problem: string, supported: readonly SoapVersion[]): MockReply {
  return { ...reply(500, mediaTypes['1.1'], versionMismatchFault(xmlSafe(problem), supported)), problem };
}

export function notUnderstood(version: SoapVersion, blocks: readonly XmlElement[]): MockReply {
  const { reason, envelope } = mustUnderstandFault(version, blocks);
  return { ...reply(faultStatus(version, 'MustUnderstand'), mediaTypes[version], envelope), problem: reason };
}
