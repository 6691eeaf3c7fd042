import type { IncomingMessage, ServerResponse } from 'node:http';
import { LatherError, toErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { megabyte, raiseLimitHint } from '#shared/limits';
import { announcedVersion } from '../soap/mime/content-type';
import { unpack } from '../soap/mime/unpack';
import { decompress } from '../transport/content-coding';
import { logged, type CallLog } from './call-log';
import { hasWsdl, type MockReply } from './model';
import { publishedDocument } from './publish';
import { refusal, reply } from './replies';
import type { Responder } from './responder';
import { route, type Routed } from './router';

/** A mock at its place on a port. */
export interface Deployed {
  id: string;
  /** As `pathOf` gives it. */
  path: string;
  responder: Responder;
  calls: number;
}

/** Normalises a path: it has one slash at the start and none at the end, and is escaped as a client would do it. */
export function pathOf(written = ''): string {
  const steps = written
    .replace(/[?#].*/s, '')
    .split('/')
    .filter(Boolean);
  return `/${steps.map((step) => step.replace(/[^\x21-\x7e]+/gu, encodeURIComponent)).join('/')}`;
}

export const publishes = ({ responder }: Deployed): boolean => hasWsdl(responder.mock);

/** What follows `?wsdl` for this mock. Of several mocks at one address, all but the first are asked for by name. */
export function wsdlTail(target: Deployed, neighbours: readonly Deployed[]): string {
  return neighbours.find(publishes) === target ? '' : `&mock=${encodeURIComponent(target.responder.mock.file.name)}`;
}

/** Answers one HTTP request to a port, and logs it. */
export async function serve(
  deployed: readonly Deployed[],
  log: CallLog,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const time = Date.now();
  const started = performance.now();
  const { method = '', url = '/', rawHeaders } = request;
  const headers: HeaderList = [];
  for (let index = 0; index < rawHeaders.length; index += 2)
    headers.push([rawHeaders[index] ?? '', rawHeaders[index + 1] ?? '']);
  // A client that treats this server as a proxy sends the whole address.
  const path = deployed.some((each) => each.path === url) ? url : pathOf(url.replace(/^https?:\/\/[^/?]*/i, ''));
  const here = deployed.filter((each) => each.path.toLowerCase() === path.toLowerCase());

  let text = '';
  let routed: Routed<Deployed>;
  try {
    if (here.length === 0) routed = { reply: listMocks(request, deployed, path) };
    else if (method === 'POST') {
      const megabytes = Math.max(...here.map(({ responder }) => responder.mock.limits.messageMegabytes));
      const unpacked = unpack(await bodyOf(request, headers, megabytes), headerValue(headers, 'Content-Type'));
      text = unpacked.text;
      routed = await route(here, headers, unpacked);
    } else routed = answerNonPost(request, here, path);
  } catch (error) {
    const { code, message } = toErrorData(error);
    const version = announcedVersion(headerValue(headers, 'Content-Type'));
    const refused = refusal(version, code === 'internal' ? 'receiver' : 'sender', message);
    routed = { reply: code === 'limit' ? { ...refused, status: 413 } : refused };
  }

  const { target, operation, reply: answer } = routed;
  if (answer.delay) await pause(answer.delay, response);
  const sent = !response.destroyed && answer.status !== undefined;
  if (sent) send(response, answer);
  else response.destroy();
  if (target) target.calls++;
  const hasClientLeft = !sent && Boolean(answer.status);
  log.add(
    {
      time,
      duration: performance.now() - started,
      method,
      path: url,
      mock: target?.id,
      mockName: target?.responder.mock.file.name,
      operation,
      response: answer.response || undefined,
      status: sent ? answer.status : undefined,
      problem: answer.problem ?? (hasClientLeft ? 'The client left before the answer.' : undefined),
    },
    {
      request: logged(headers, text),
      response: logged(answer.headers, answer.text),
      log: answer.log ?? [],
      findings: answer.findings ?? [],
      failedScript: answer.failedScript,
    },
  );
}

function send(response: ServerResponse, { status = 200, headers, text, bytes }: MockReply): void {
  // A recorded or imported Content-Length would be that of another body, so it is worked out again.
  const kept: string[] = [];
  for (const [name, value] of headers) if (!/^(content-length|transfer-encoding)$/i.test(name)) kept.push(name, value);
  const length = bytes?.length ?? Buffer.byteLength(text);
  if (status !== 204 && status !== 304) kept.push('Content-Length', String(length));
  response.writeHead(status, kept).end(bytes ?? text);
}

/** Ends early if the client leaves or the server closes. */
function pause(seconds: number, response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    if (response.destroyed) {
      resolve();
      return;
    }
    const timer = setTimeout(resolve, seconds * 1000);
    response.once('close', () => {
      clearTimeout(timer);
      resolve();
    });
  });
}

async function bodyOf(request: IncomingMessage, headers: HeaderList, megabytes: number): Promise<Buffer> {
  const tooLarge = (): LatherError =>
    new LatherError('limit', `The request is larger than ${megabytes} MB.`, raiseLimitHint('messageMegabytes'));
  const mostBytes = megabytes * megabyte;
  const body = await new Promise<Buffer>((resolve, reject) => {
    let chunks: Buffer[] = [];
    let size = 0;
    // A body that is too large is still read to its end, so that the client goes on to read the refusal.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > mostBytes) chunks = [];
      else chunks.push(chunk);
    });
    request.on('end', () => {
      if (size > mostBytes) reject(tooLarge());
      else resolve(Buffer.concat(chunks));
    });
    request.on('error', () => reject(new LatherError('network', 'The request was cut short.', '')));
  });
  const coding = headerValue(headers, 'Content-Encoding');
  if (!coding) return body;
  return decompress(body, coding, megabytes).catch((error: unknown) => {
    if (toErrorData(error).code === 'response-too-large') throw tooLarge();
    throw new LatherError('network', `The request is labelled ${coding}, but cannot be decompressed.`, '');
  });
}

/** The origin that the client asked for, which a tunnel or a container may have changed. */
function originOf({ headers: { host = '' }, socket: { localAddress = '', localPort } }: IncomingMessage): string {
  if (/^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host)) return `http://${host}`;
  return `http://${localAddress.includes(':') ? `[${localAddress}]` : localAddress}:${localPort}`;
}

function listMocks(request: IncomingMessage, deployed: readonly Deployed[], path: string): MockReply {
  const lines = deployed.map((each) => `${originOf(request)}${each.path}  ${each.responder.mock.file.name}\n`);
  if (path === '/' && request.method === 'GET' && !request.url?.includes('?'))
    return reply(200, 'text/plain', lines.join(''));
  const problem = `No mock is deployed at ${path}.`;
  return { ...reply(404, 'text/plain', `${problem} This port has:\n${lines.join('')}`), problem };
}

function answerNonPost(request: IncomingMessage, here: readonly Deployed[], path: string): Routed<Deployed> {
  const endpoint = originOf(request) + (here[0]?.path ?? path);
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    const refused = reply(405, 'text/plain', 'POST a SOAP request.\n');
    return { reply: { ...refused, headers: [...refused.headers, ['Allow', 'GET, HEAD, POST']] } };
  }
  const query = new URLSearchParams(/\?(.*)/s.exec(request.url ?? '')?.[1]);
  const wanted = [...query].find(([name]) => /^((single)?wsdl|xsd)$/i.test(name))?.[1];
  if (wanted === undefined) {
    const lines = here.map((each) => {
      const wsdl = publishes(each) ? `: ${endpoint}?wsdl${wsdlTail(each, here)}` : '';
      return `${each.responder.mock.file.name}${wsdl}\n`;
    });
    return { reply: reply(200, 'text/plain', `POST a SOAP request to ${endpoint}\n${lines.join('')}`) };
  }
  const name = query.get('mock');
  const target = here.filter(publishes).find((each) => name === null || each.responder.mock.file.name === name);
  const definition = target?.responder.mock.definition;
  const document = definition && publishedDocument(definition, wanted, endpoint, wsdlTail(target, here));
  if (document) return { target, reply: reply(200, 'text/xml', document) };
  const problem = target ? 'The definition has no such document.' : 'No such mock here has a WSDL.';
  return { target, reply: { ...reply(404, 'text/plain', `${problem}\n`), problem } };
}
