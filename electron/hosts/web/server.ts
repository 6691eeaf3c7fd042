import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { join, resolve } from 'node:path';
import { WebSocketServer, type WebSocket } from 'ws';
import { isRecord } from '#shared/collections';
import { parseUrl } from '#shared/http';
import { createApi } from '../../api/api';
import { closeServer, listenOnLoopback } from '../../transport/listen';
import { Workspace } from '../../workspace/workspace';
import { rendererFile } from '../static-files';

/** The WebSocket close code for data that cannot be read (RFC 6455, 7.4.1). */
const invalidPayloadCode = 1007;

export interface WebHost {
  /** The page's address, including the token. */
  url: string;
  close(): Promise<void>;
}

/** The workbench for a browser. It reads files and sends requests, so only the page that has the token may drive it. */
export async function startWebHost({
  dist,
  port: wanted,
  workspace,
}: {
  dist: string;
  port: number;
  workspace?: string;
}): Promise<WebHost> {
  if (workspace !== undefined) await Workspace.open(workspace, '');
  const token = randomBytes(24).toString('base64url');
  const server = createServer();
  const port = await listenOnLoopback(server, wanted);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 512 * 1024 * 1024 });

  const urlOf = (request: IncomingMessage): URL | undefined => parseUrl(request.url ?? '', 'http://127.0.0.1');
  const hasToken = (request: IncomingMessage): boolean => {
    const given = Buffer.from(urlOf(request)?.searchParams.get('token') ?? '');
    return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  };
  /** A foreign Host is DNS rebinding, and a foreign Origin is another page. */
  const isSameOrigin = ({ headers: { host, origin } }: IncomingMessage): boolean =>
    (host === `127.0.0.1:${port}` || host === `localhost:${port}`) &&
    (origin === undefined || origin === `http://${host}`);

  const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const refuse = (status: number, why: string): void => {
      response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${why}\n`);
    };
    const pathname = urlOf(request)?.pathname ?? '';
    if (!isSameOrigin(request)) {
      refuse(403, 'Lather answers only its own page, on loopback.');
      return;
    }
    // The scripts and fonts need no token: they are the same for everyone.
    if (!pathname.startsWith('/assets/') && !hasToken(request)) {
      refuse(401, 'Open the address that Lather printed, with its token.');
      return;
    }
    const file = await rendererFile(dist, pathname, `ws://${request.headers.host}`);
    if (file) response.writeHead(200, file.headers).end(file.body);
    else refuse(404, 'There is no such file.');
  };

  const api = createApi({
    workerPath: join(dist, 'node', 'worker.js'),
    workspace: workspace && resolve(workspace),
    emit: (event) => sockets.clients.forEach((client) => client.send(JSON.stringify({ event }))),
  });
  const connect = (socket: WebSocket): void => {
    // There is one open workspace, so a second page takes over from the first.
    for (const other of sockets.clients) if (other !== socket) other.close();
    socket.on('error', () => socket.terminate());
    socket.on('message', (data: Buffer) => {
      const message = parseMessage(data);
      if (!message) {
        socket.close(invalidPayloadCode);
        return;
      }
      void api
        .call(message.name, message.input)
        .then((result) => socket.send(JSON.stringify({ id: message.id, result })));
    });
  };

  server.on('request', (request, response) => void serve(request, response));
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (isSameOrigin(request) && hasToken(request)) sockets.handleUpgrade(request, socket, head, connect);
    else
      socket.end(
        `HTTP/1.1 ${isSameOrigin(request) ? '401 Unauthorized' : '403 Forbidden'}\r\nConnection: close\r\n\r\n`,
      );
  });
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    close: async () => {
      for (const client of sockets.clients) client.terminate();
      await Promise.all([api.close(), closeServer(server)]);
    },
  };
}

function parseMessage(data: Buffer): Record<string, unknown> | undefined {
  try {
    const message: unknown = JSON.parse(data.toString());
    return isRecord(message) ? message : undefined;
  } catch {
    // The text is not JSON, and the caller closes the socket.
    return undefined;
  }
}
