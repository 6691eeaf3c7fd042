import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';

/** A port that was free a moment ago. */
export function freePort(): Promise<number> {
  const server = createServer();
  return new Promise((resolve) => {
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

/** The files of one collection, with the steps in this order. */
export const collection = (folder: string, steps: Record<string, object>) =>
  Object.fromEntries(
    Object.entries(steps).map(([name, step], index) => [
      `collections/${folder}/${name.replace(/\W/g, '-')}.yaml`,
      { name, position: index + 1, ...step },
    ]),
  );

export const http = (path: string, more: object = {}) => ({ kind: 'http', endpoint: `{{host}}${path}`, ...more });
export const json = (path: string, is: string, value?: string, more: object = {}) => ({
  type: 'json',
  path,
  is,
  value,
  ...more,
});

export const order =
  '{"id":12345678901234567890123,"total":44.80,"note":null,"paid":true,"items":[{"name":"Tea","price":1.50},{"name":"It\'s","price":20}]}';

/** A small REST service. `/start` calls the address in its body before it answers, and `/job` is done on every third call. */
export function shop() {
  let polls = 0;
  return async ({ url, body }, response) => {
    const reply = (status: number, text: string, type = 'application/json') =>
      response.writeHead(status, { 'Content-Type': type }).end(text);
    const path = url.split('?')[0];
    if (path === '/start') {
      const { to, send } = JSON.parse(String(body));
      const answers = [];
      for (const each of send) {
        const answer = await fetch(to, {
          method: 'POST',
          body: each,
          headers: { Authorization: 'Bearer from-the-service' },
        });
        answers.push(`${answer.status} ${await answer.text()}`);
      }
      return reply(200, JSON.stringify(answers));
    }
    if (path === '/job') {
      polls++;
      return reply(200, JSON.stringify({ state: polls % 3 === 0 ? 'done' : 'busy' }));
    }
    if (path === '/log-on') return response.writeHead(302, { Location: '/order', 'Set-Cookie': 'session=1' }).end();
    if (path === '/echo') return reply(200, String(body));
    if (path === '/cut') return reply(200, order.slice(0, 30));
    if (path === '/xml') return reply(200, '<order><id>7</id><empty/></order>', 'application/xml');
    if (path === '/text') return reply(200, 'ticket=AB-12;', 'text/plain');
    return path.startsWith('/order') ? reply(200, order) : reply(404, '{"error":"none"}');
  };
}
