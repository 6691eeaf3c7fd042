import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { LatherError, messageOf, systemCodeOf } from '#shared/errors';
import { readBodyWithin } from '../base/read-stream';

/** Creates a server that accepts clients which Node's defaults would turn away. Node never limits an answer's time. */
export function createPatientServer(listener?: RequestListener): Server {
  const options = {
    // A Kerberos ticket alone can pass Node's 16 KB.
    maxHeaderSize: 128 * 1024,
    requireHostHeader: false,
    // Node gives a request five minutes to arrive, which a large one on a slow line exceeds.
    requestTimeout: 0,
    headersTimeout: 60_000,
    // After Node's five seconds, a pooling client may send into a closing connection, and NTLM must start again.
    keepAliveTimeout: 120_000,
  };
  return createServer(options, listener);
}

/** Listens on loopback only, unless the user has named another `host`, and gives the port: 0 asks for any free one. */
export function listenOnLoopback(server: Server, port: number, host = '127.0.0.1'): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) => {
      if (/^(EADDRNOTAVAIL|ENOTFOUND|EAI_AGAIN)$/.test(systemCodeOf(error) ?? '')) {
        const hint = 'Give one of its addresses, or 0.0.0.0 for all of them.';
        reject(new LatherError('usage', `"${host}" is not an address of this computer.`, hint));
        return;
      }
      const cause = systemCodeOf(error) === 'EADDRINUSE' ? 'is already in use' : `cannot be used: ${messageOf(error)}`;
      reject(
        new LatherError('usage', `Port ${port} ${cause}.`, 'Choose another with --port, or give 0 for any free one.'),
      );
    });
    server.listen(port, host, () => {
      const address = server.address();
      resolve(typeof address === 'object' && address ? address.port : port);
    });
  });
}

export function closeServer(server: Server): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}

export async function readRequestBody(request: IncomingMessage, mostBytes: number): Promise<Buffer> {
  const body = await readBodyWithin(request, mostBytes);
  if (!body) throw new LatherError('limit', 'The request is too large.', 'Send a smaller one.');
  return body;
}
