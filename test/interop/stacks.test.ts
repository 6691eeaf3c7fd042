import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { call, callWithoutWsdl, latherJson } from '../support/cli';
import { withStack } from '../support/fixtures';
import { hasStacks } from '../support/stacks';
import { axisFileTests } from './axis-files';
import { dataContractTests } from './mono-contracts';
import { dataSetTests } from './mono-datasets';

const presets = ['atl-server', 'asmx', 'axis', 'apache-soap'];

/** Sends each operation's sample as it was generated. */
async function sendSamples(wsdl: string, ...flags: string[]) {
  const answers: Record<string, any> = {};
  for (const { operation, envelope } of await latherJson(['sample', wsdl, '--all', ...flags])) {
    answers[operation] = await latherJson(['call', wsdl, operation, '--envelope', '-'], { input: envelope });
  }
  return answers;
}

describe.skipIf(!hasStacks('axis'))('Apache Axis', () => {
  const stack = withStack('axis');
  const book = () => `${stack.origin}/axis/services/AddressBook`;
  const address = {
    city: 'Zürich & <Co>',
    phoneNumber: { areaCode: 44, exchange: '007', number: '1' },
    state: null,
    streetName: ' two  spaces ',
    streetNum: 7,
    zip: 8001,
  };

  test.each(presets)('stores and returns a bean written as %s does', async (preset) => {
    expect(await call(book(), 'addEntry', { name: preset, address }, '--preset', preset)).toMatchObject({
      exit: 0,
      status: 200,
    });
    expect((await call(book(), 'getAddressFromName', { name: preset })).values).toEqual({
      getAddressFromNameReturn: address,
    });
  });

  test('multiRef siblings: shared, cyclic, and for a lone int', async () => {
    const [first, second] = (await call(book(), 'getRepeated', { name: 'Alice', count: 2 })).values.getRepeatedReturn;
    expect([first.streetName, second]).toEqual(['Café Row', first]);
    expect((await call(book(), 'getCycle')).values.getCycleReturn).toEqual({
      label: 'a',
      next: { label: 'b', next: { $ref: '#id0' } },
    });
    expect((await call(book(), 'getSum', { values: [1, 2, 3] })).values).toEqual({ getSumReturn: 6 });
  });

  test('maps, jagged and empty arrays, null and literal XML', async () => {
    expect((await call(book(), 'getMap')).values.getMapReturn).toEqual({ count: 2, name: 'x', none: null });
    expect((await call(book(), 'getMatrix')).values.getMatrixReturn).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect((await call(book(), 'getRepeated', { name: 'Alice', count: 0 })).values.getRepeatedReturn).toEqual([]);
    expect((await call(book(), 'getAddressFromName', { name: 'Nobody' })).values.getAddressFromNameReturn).toBeNull();
    expect((await call(book(), 'getAllListings')).values.getAllListingsReturn.$xml).toContain('<Listing name="Alice">');
  });

  test('a fault', async () => {
    expect(await call(book(), 'fail', { message: 'no & no' })).toMatchObject({
      exit: 1,
      status: 500,
      fault: { code: 'Server.userException', reason: expect.stringContaining('no & no') },
    });
  });

  test.each(['1.1', '1.2'])('a call with no WSDL, in SOAP %s', async (version) => {
    expect(
      (await callWithoutWsdl(book(), 'urn:AddressBook', 'getSum', { values: [4, 5] }, '--soap', version)).values,
    ).toEqual({ getSumReturn: 9 });
  });

  describe('files', () => axisFileTests(stack));
});

describe.skipIf(!hasStacks('mono'))('.NET ASMX', () => {
  const stack = withStack('mono');
  const session = ['--soap-header', '{"SessionHeader": {"SessionId": "session-0001"}}'];

  describe.each([
    ['Doc', 'DirectoryDocSoap'],
    ['Doc', 'DirectoryDocSoap12'],
    ['Rpc', 'DirectoryRpcSoap'],
    ['Rpc', 'DirectoryRpcSoap12'],
  ])('%s.asmx, %s', (style, binding) => {
    const ask = (operation: string, args = {}, ...flags: string[]) =>
      call(`${stack.origin}/${style}.asmx`, operation, args, '--binding', binding, ...flags);

    test('logs on, and the session header is read', async () => {
      expect((await ask('LogOn', { UserName: 'alice', Password: 'secret' })).headers).toEqual({
        SessionHeader: { SessionId: 'session-0001' },
      });
      expect((await ask('GetUser', { UserID: 7 }, ...session)).values.GetUserResult).toMatchObject({
        UserID: 7,
        FirstName: 'Zoë',
        Created: '2020-01-02T03:04:05',
        Role: 'Editor',
      });
    });

    test('an empty array, a null one, output parameters and bare detail', async () => {
      expect((await ask('GetUsers', { Count: 0 }, ...session)).values).toEqual({
        GetUsersResult: style === 'Doc' ? { User: [] } : [],
      });
      expect((await ask('GetUsers', { Count: -1 }, ...session)).values).toEqual({});
      expect((await ask('Divide', { A: 7, B: 2 })).values).toEqual({ DivideResult: false, Quotient: 3, Remainder: 1 });
      expect(await ask('Fail')).toMatchObject({
        exit: 1,
        fault: { reason: 'Something went wrong', detailText: 'bare text in detail' },
      });
    });
  });

  test.each(['asmx', 'axis'])('reads encoded arrays and structs written as %s does', async (preset) => {
    const user = { UserID: 3, FirstName: 'A', Created: '2020-01-01T00:00:00', Role: 'Admin', Groups: ['x', 'y'] };
    expect(
      (await call(`${stack.origin}/Rpc.asmx`, 'EchoUser', { User: user }, '--preset', preset)).values.EchoUserResult,
    ).toEqual(user);
    expect(
      (await call(`${stack.origin}/Rpc.asmx`, 'Sum', { Values: [1, 2] }, '--preset', preset)).values.SumResult,
    ).toBe(3);
  });

  test('exact values, a derived type, a DataSet and a one-way call', async () => {
    const ask = (operation: string, args = {}) => call(`${stack.origin}/Doc.asmx`, operation, args);
    expect((await ask('GetExtras')).values.GetExtrasResult).toMatchObject({
      '@Tag': 't',
      Age: null,
      Big: '9007199254740993',
      Ratio: 'INF',
      Rights: ['Read', 'Write'],
    });
    expect((await ask('GetShape')).values.GetShapeResult).toEqual({
      $type: '{http://example.com/directory/}Circle',
      Name: 'c',
      Radius: 1.5,
    });
    expect((await ask('GetDataSet')).values.GetDataSetResult).toEqual({
      User: [{ UserID: 1, 'Full Name': 'Alice' }, { UserID: 2 }],
    });
    expect(await ask('Notify', { Text: 'x' })).toMatchObject({ exit: 0, status: 200, values: {} });
  });

  describe('a DataSet as input', () => dataSetTests(stack));
  describe("WCF's serializer", () => dataContractTests(stack));
});

describe.skipIf(!hasStacks('php'))('PHP SoapServer', () => {
  const stack = withStack('php');
  const item = { id: 1, name: 'Café', price: 9.5 };

  test('maps both ways, inline references and an encoded header', async () => {
    const wsdl = `${stack.origin}/wsdl?wsdl`;
    const map = { 'two words': 1, nested: { 'a b': true } };
    expect((await call(wsdl, 'echoMap', { map })).values.return).toEqual(map);
    expect((await call(wsdl, 'getItems', { count: 2 })).values.return).toEqual([item, item]);
    expect((await call(wsdl, 'whoAmI', {}, '--soap-header', '{"Auth": {"token": "secret"}}')).values.return).toBe(
      'alice',
    );
    expect((await call(wsdl, 'fail')).fault).toMatchObject({ code: 'E42', detailText: 'bare text in detail' });
    expect(await call(wsdl, 'crash')).toMatchObject({
      exit: 3,
      error: { code: 'no-soap-answer', message: expect.stringContaining('an empty body') },
    });
  });

  test.each(['1.1', '1.2'])('with no WSDL, values arrive typed, in SOAP %s', async (version) => {
    const value = { n: 1, on: true, text: '007', list: [1.5, 'x'], none: null };
    const ask = (operation: string, args = {}) =>
      callWithoutWsdl(`${stack.origin}/nowsdl`, 'urn:shop', operation, args, '--soap', version);
    expect(JSON.parse((await ask('describe', { value })).values.return)).toEqual(value);
    expect((await ask('getItems', { count: 2 })).values.return).toEqual([item, item]);
  });
});

describe.skipIf(!hasStacks('soaplite'))('SOAP::Lite', () => {
  const stack = withStack('soaplite');
  const results = async (operation: string, args = {}) =>
    Object.values((await callWithoutWsdl(`${stack.origin}/`, 'urn:Demo', operation, args)).values);

  test('generated names, several results, shared values and odd keys', async () => {
    expect(await results('add', { x: 1, y: 2 })).toEqual([3]);
    expect(await results('several')).toEqual([1, 'two', [3, 4]]);
    expect(await results('shared')).toEqual([[{ name: 'same' }, { name: 'same' }]]);
    expect(await results('oddKeys')).toEqual([{ 'two words': 1, '9lives': 2 }]);
    expect(await results('echo', { value: { list: [1, 2], text: 'a&b' } })).toEqual([{ list: [1, 2], text: 'a&b' }]);
    expect(await results('nothing')).toEqual([]);
  });
});

describe.skipIf(!hasStacks('spyne'))('Spyne', () => {
  const stack = withStack('spyne');

  test.each([[[]], [['--required-only']]])('accepts unedited samples as well-typed %j', async (flags) => {
    const answers = await sendSamples(`${stack.origin}/soap11?wsdl`, ...flags);
    expect(Object.keys(answers).sort()).toEqual(['divide', 'echo_order', 'fail', 'list_names']);
    expect(Object.values(answers).filter(({ fault }) => fault?.code.includes('Validation'))).toEqual([]);
    expect(answers.echo_order.status).toBe(200);
  });

  test('refuses what is not, so that its judgement means something', async () => {
    const order = { customer: 'A', lines: { Line: [{ sku: 'wrong', quantity: 1 }] } };
    expect((await call(`${stack.origin}/soap11`, 'echo_order', { order })).fault.code).toBe(
      'Client.SchemaValidationError',
    );
  });

  test.each(['soap11', 'soap12'])('echoes an order given out of order, on /%s', async (path) => {
    const order = {
      tag: ['a', 'b'],
      lines: { Line: [{ price: '1.50', quantity: '2', sku: 'ABC-123' }] },
      status: 'paid',
      customer: 'Zoë',
      '@id': '1',
    };
    expect((await call(`${stack.origin}/${path}`, 'echo_order', { order })).values.echo_orderResult).toEqual(order);
  });
});

describe.skipIf(!hasStacks('gsoap'))('gSOAP', () => {
  const stack = withStack('gsoap');

  test('accepts unedited samples as well-typed', async () => {
    const { add, download, upload, fail } = await sendSamples(`${stack.origin}/?wsdl`);
    expect([add, download, upload].map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(fail.fault.detailText).toBe('42');
  });

  test('an MTOM answer', async () => {
    const { values, attachments } = await call(`${stack.origin}/?wsdl`, 'download', { size: 256 });
    expect(values).toEqual({ data: { $attachment: 'id1' } });
    expect(attachments).toMatchObject([
      {
        size: 256,
        sha256: createHash('sha256')
          .update(Uint8Array.from(Array(256).keys()))
          .digest('hex'),
      },
    ]);
  });
});

describe.skipIf(!hasStacks('jaxws'))('JAX-WS', () => {
  const stack = withStack('jaxws');

  test.each(['mtom', 'soap12'])(
    'unqualified children, lists, a declared fault and a one-way call, on /%s',
    async (path) => {
      const ask = (operation: string, args = {}) => call(`${stack.origin}/${path}`, operation, args);
      expect((await ask('add', { a: 1, b: 2 })).values).toEqual({ return: 3 });
      expect((await ask('names', { count: 1 })).values).toEqual({ return: ['x'] });
      expect((await ask('names', { count: 0 })).values).toEqual({ return: [] });
      expect((await ask('fail')).fault).toMatchObject({ reason: 'Out of stock', detail: { OutOfStock: { code: 42 } } });
      expect(await ask('ping')).toMatchObject({ exit: 0, status: 202 });
    },
  );
});
