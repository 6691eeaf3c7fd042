// Asks an endpoint for its WSDL with WS-MetadataExchange. This is the only place where loading posts anything.
import { randomUUID } from 'node:crypto';
import { fromErrorData, isNetworkCode, LatherError } from '#shared/errors';
import type { HeaderList } from '#shared/http';
import type { SoapVersion } from '#shared/values';
import { soapName, writeEnvelope } from '../soap/message/envelope';
import { quoted } from '../soap/mime/content-type';
import { displayAddress, type FetchedDocument } from '../soap/wsdl/documents';
import { faultAnswer, FaultAnswer } from '../soap/wsdl/fault-answer';
import { holdsMetadata, metadataNamespace } from '../soap/wsdl/metadata-sections';
import { decodeXmlBytes } from '../soap/xml/charset';
import { describeContent } from '../soap/xml/describe-content';
import { namespaces, qname } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { element, markup, text } from '../soap/xml/writer';
import { buildRequest, type HttpRequest } from '../transport/request';
import { sendHttp } from '../transport/send';
import { fetchOverHttp, isWrongAnswer, StatusAnswer, type FetchOptions } from './fetch-document';

const transferGet = 'http://schemas.xmlsoap.org/ws/2004/09/transfer/Get';
const getMetadata = `${metadataNamespace}/GetMetadata/Request`;

interface Question {
  version: SoapVersion;
  action: string;
}

/** The first is the one that WCF answers. */
const questions: Question[] = [
  { version: '1.2', action: transferGet },
  { version: '1.1', action: transferGet },
  { version: '1.2', action: getMetadata },
  { version: '1.1', action: getMetadata },
];

function envelopeOf({ version, action }: Question, address: string, parameters: readonly string[]): string {
  const { origin, pathname, search } = new URL(address);
  const addressing = (local: string) => qname(namespaces.addressing, local);
  // A service that picks its operation by the Body alone must refuse this, and not run one that takes no parameters.
  const mustUnderstand = { name: soapName(version, 'mustUnderstand'), value: '1' };
  const anonymous = element(addressing('Address'), [], [text(`${namespaces.addressing}/anonymous`)]);
  const headers = [
    element(addressing('Action'), [mustUnderstand], [text(action)]),
    element(addressing('MessageID'), [], [text(`urn:uuid:${randomUUID()}`)]),
    element(addressing('ReplyTo'), [], [anonymous]),
    element(addressing('To'), [], [text(origin + pathname + search)]),
    ...parameters.map((xml) => markup(xml)),
  ];
  const body = action === getMetadata ? [element(qname(metadataNamespace, 'GetMetadata'))] : [];
  return writeEnvelope(version, headers, body);
}

function requestOf(question: Question, address: string, envelope: string, { headers = [] }: FetchOptions): HttpRequest {
  const standard: HeaderList =
    question.version === '1.2'
      ? [['Content-Type', `application/soap+xml; charset=utf-8; action=${quoted(question.action)}`]]
      : [
          ['Content-Type', 'text/xml; charset=utf-8'],
          ['SOAPAction', quoted(question.action)],
        ];
  const own = headers.filter(([name]) => !/^(content-|soapaction)/i.test(name));
  return buildRequest('POST', address, [...standard, ...own], Buffer.from(envelope));
}

async function ask(request: HttpRequest, options: FetchOptions): Promise<FetchedDocument> {
  const fetched = await fetchOverHttp(request.url, options, async (limited) => {
    // A redirect would post to an address that no GET has tried.
    const { request: sent, response, error } = await sendHttp(request, { ...limited, followRedirects: false });
    if (error) throw fromErrorData(error);
    if (!response) throw new LatherError('network', `${displayAddress(sent.url)} gave no answer.`, 'Try again.');
    return { ...response, url: sent.url };
  });
  const { text: reply } = decodeXmlBytes(fetched.bytes, fetched.charset);
  if (holdsMetadata(reply, options.limits)) return fetched;
  const file = displayAddress(request.url);
  const { root } = readMessageXml(reply, options.limits);
  const message = `The answer is ${describeContent(reply, root).description} with no metadata.`;
  throw faultAnswer(root, 'not-wsdl', file) ?? new LatherError('not-wsdl', message, '', { file });
}

/** The endpoint's reply. `parameters` are the headers that a reference to the endpoint says to send. */
export async function requestMetadata(
  address: string,
  options: FetchOptions,
  parameters: readonly string[] = [],
): Promise<FetchedDocument> {
  const failures: LatherError[] = [];
  for (const question of questions) {
    try {
      return await ask(requestOf(question, address, envelopeOf(question, address, parameters), options), options);
    } catch (error) {
      if (!isWrongAnswer(error)) throw error;
      failures.push(error);
    }
  }
  // An endpoint refuses the other version of SOAP with 415, which says nothing of the cause.
  const clearest =
    failures.find((each) => each instanceof FaultAnswer) ??
    failures.find((each) => !(each instanceof StatusAnswer) || each.status !== 415) ??
    failures[0];
  const Failure = clearest instanceof FaultAnswer ? FaultAnswer : LatherError;
  throw new Failure(
    'http-status',
    `The address gives no WSDL, either to a GET or to WS-MetadataExchange. ${clearest?.message}`,
    'Check the address. Lather tried WS-Transfer Get and GetMetadata, each in SOAP 1.2 and 1.1.',
    { file: displayAddress(address) },
  );
}

/** How a SOAP endpoint answers a GET. A page, or a 404, shows that the address is something else. */
const refusesGet = (answer: LatherError | undefined): boolean =>
  answer instanceof FaultAnswer || (answer instanceof StatusAnswer && [400, 405, 415, 501].includes(answer.status));

/** The metadata at an address whose GET gave no WSDL. Undefined if the address does not seem to be meant for that. */
export async function discoverMetadata(
  address: string,
  answerToGet: LatherError | undefined,
  options: FetchOptions,
): Promise<FetchedDocument | undefined> {
  const { pathname, search } = new URL(address);
  if (/\.(wsdl|xml|xsd)$/i.test(pathname) || /wsdl/i.test(search)) return undefined;
  const isNamedSo = /(mex|metadata(exchange)?)\/?$/i.test(pathname);
  if (!isNamedSo && !refusesGet(answerToGet)) return undefined;
  try {
    return await requestMetadata(address, options);
  } catch (error) {
    // This was only a guess, so the answer to the GET explains more.
    const isRefused = isWrongAnswer(error) || (error instanceof LatherError && isNetworkCode(error.code));
    if (isNamedSo || !isRefused || options.signal?.aborted) throw error;
    return undefined;
  }
}
