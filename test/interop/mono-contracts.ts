import { describe, expect, test } from 'vitest';
import { call } from '../support/cli';

/** These tests share the Mono server that stacks.test.ts starts. `Seen` says what DataContractSerializer read. */
export function dataContractTests(stack: { origin: string }) {
  describe.each([
    ['types marked IsReference', ''],
    ['all references preserved', '?preserve'],
  ])('%s', (_name, query) => {
    const address = () => `${stack.origin}/Orders.ashx`;
    const send = (order: object, ...flags: string[]) =>
      call(`${address()}?wsdl`, 'Order', order, '--endpoint', address() + query, ...flags);

    test('a shared value is one object there, and is resolved here', async () => {
      const { values, findings } = await send({ Buyer: { $id: 'a', Name: 'Acme' }, Payer: { $ref: '#a' }, Tags: {} });
      const party = { Name: 'Acme', Partner: null };
      expect(values).toEqual({ Buyer: party, Payer: party, Seen: 'Order shared', Tags: { string: ['Order shared'] } });
      expect(findings).toMatchObject([{ rule: 'lossy-json', severity: 'info' }]);
    });

    test("a cycle and the type of the Body's element survive the way back", async () => {
      const Buyer = { $id: 'a', Name: 'A', Partner: { Name: 'B', Partner: { $ref: '#a' } } };
      const order = { $type: '{urn:orders}RushOrder', Buyer, Payer: { $ref: '#a' }, Tags: {}, Hours: 4 };
      const { values } = await send(order, '--exact');
      expect((await send(values)).values).toMatchObject({
        Seen: 'RushOrder shared cyclic',
        Payer: { Name: 'A', Partner: { Name: 'B', Partner: { $ref: expect.any(String) } } },
        Tags: { string: ['RushOrder shared cyclic', 'RushOrder shared cyclic'] },
        Hours: 4,
      });
    });
  });
}
