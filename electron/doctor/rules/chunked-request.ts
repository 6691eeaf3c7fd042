import { headerValue } from '#shared/http';
import type { Rule } from '../rule';

export const chunkedRequest: Rule = {
  name: 'chunked-request',
  title: 'The request is sent in chunks',
  breaks: ["Axis's and Spyne's own HTTP servers"],
  reproducedOn: 'Axis',
  inMessage: ({ direction, http }) =>
    direction === 'request' && /chunked/i.test(headerValue(http?.headers ?? [], 'Transfer-Encoding') ?? '')
      ? [
          {
            severity: 'info',
            message:
              'The request is sent in chunks. Old servers need a Content-Length, and take the first size for bad XML.',
          },
        ]
      : [],
};
