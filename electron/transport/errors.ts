import { LatherError, messageOf, systemCodeOf } from '#shared/errors';

/** Turns what Node says about a failed connection into the cause and the next step. */
export function explainNetworkError(error: unknown, url: URL, received: number): LatherError {
  if (error instanceof LatherError) return error;
  // With several addresses to try, Node reports the failure of each.
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const code = systemCodeOf(cause) ?? '';
  const { host, hostname } = url;

  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return new LatherError(
      'host-not-found',
      `The host ${hostname} was not found.`,
      'Check its spelling. If it is inside a company, check that the VPN is connected.',
    );
  }
  if (code === 'ECONNREFUSED') {
    return new LatherError(
      'connection-refused',
      `${host} refused the connection.`,
      'Nothing is listening there. Check the port, and that the service is running.',
    );
  }
  if (code === 'ECONNRESET' || code === 'EPIPE') {
    if (received > 0) {
      return new LatherError(
        'connection-reset',
        `${host} closed the connection before the response was complete.`,
        "What did arrive is kept. Look in the server's log for the cause.",
      );
    }
    const hint = `Check that it speaks ${url.protocol === 'https:' ? 'HTTPS' : 'HTTP, and not HTTPS,'} on this port.`;
    return new LatherError('connection-reset', `${host} closed the connection without answering.`, hint);
  }
  if (code === 'ETIMEDOUT' || code === 'EHOSTUNREACH' || code === 'ENETUNREACH') {
    return new LatherError(
      'network',
      `${host} cannot be reached.`,
      'A firewall may be in the way, or the VPN may be down.',
    );
  }
  if (code.startsWith('HPE_')) {
    return new LatherError(
      'network',
      `${host} answered with something that is not valid HTTP (${messageOf(cause)}).`,
      'Check the port, and whether the address should start with https.',
    );
  }
  return new LatherError(
    'network',
    `The connection to ${host} failed: ${messageOf(cause)}.`,
    'Check the address and the network.',
  );
}

export function cancelled(): LatherError {
  return new LatherError('cancelled', 'Cancelled.', 'The server may still have received the request.');
}
