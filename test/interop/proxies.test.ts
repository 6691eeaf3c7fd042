import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { latherJson } from '../support/cli';
import { withStack } from '../support/fixtures';
import { temporaryFolder } from '../support/soap';
import { createProject, runProgram } from '../support/proxy';
import { hasStacks } from '../support/stacks';

/** Runs a program in which `Client` is the class of the WSDL's first port. */
async function withClient(wsdl: string, program: string) {
  const project = createProject(temporaryFolder());
  const { clients } = await latherJson(['generate', wsdl, '--out', join(project, 'proxy')]);
  return runProgram(project, `const Client = proxy.${clients[0].name};${program}`);
}

describe.skipIf(!hasStacks('mono'))('a generated client of ASMX', () => {
  const stack = withStack('mono');

  test.each(['Doc', 'Rpc'])('%s: LogOn keeps the session, and all outputs come in one result', async (page) => {
    const program = `
      const client = new Client();
      const refused = await client.GetUser({ UserID: 7 }).catch((error) => error instanceof proxy.SoapFault);
      await client.LogOn({ UserName: 'alice', Password: 'secret' });
      const user = (await client.GetUser({ UserID: 7 })).GetUserResult!;
      same<typeof user.Role, 'Reader' | 'Editor' | 'Admin'>(true);
      const fault = await client.Fail().catch((error) => error instanceof proxy.SoapFault && error.detailText);
      return [refused, client.session.get('SessionHeader')?.SessionId, user.UserID, await client.Divide({ A: 7, B: 2 }), fault];`;
    expect(await withClient(`${stack.origin}/${page}.asmx?wsdl`, program)).toEqual([
      ...[true, 'session-0001', 7],
      { DivideResult: false, Quotient: 3, Remainder: 1 },
      'bare text in detail',
    ]);
  });

  test('exact numbers, derived types, one-way calls and cookies', async () => {
    const program = `
      const client = new Client();
      const { Big, Ratio } = (await client.GetExtras()).GetExtrasResult!;
      const shape = (await client.GetShape()).GetShapeResult!;
      await client.Notify({ Text: 'hello' });
      await client.CountCalls();
      return [Big, Ratio === Infinity, 'Radius' in shape && shape.Radius, await client.CountCalls()];`;
    expect(await withClient(`${stack.origin}/Doc.asmx?wsdl`, program)).toEqual([
      ...['9007199254740993', true, 1.5],
      { CountCallsResult: 2 },
    ]);
  });
});

describe.skipIf(!hasStacks('axis'))('a generated client of Axis', () => {
  const stack = withStack('axis');

  test('beans, arrays and faults', async () => {
    const program = `
      const client = new Client();
      const address: proxy.Address = { streetNum: 1, streetName: 'Café Row', city: 'Town', state: null, zip: 2, phoneNumber: { areaCode: 3, exchange: '010', number: '4' } };
      await client.addEntry({ name: 'Zoë', address });
      const found = (await client.getAddressFromName({ name: 'Zoë' })).getAddressFromNameReturn;
      const matrix: number[][] | null = (await client.getMatrix()).getMatrixReturn;
      const fault = await client.fail({ message: 'no' }).catch((error) => error instanceof proxy.SoapFault && error.code);
      return [found, await client.getSum({ values: [1, 2, 3] }), matrix?.[1], fault];`;
    expect(await withClient(`${stack.origin}/axis/services/AddressBook?wsdl`, program)).toMatchObject([
      { streetName: 'Café Row', state: null, phoneNumber: { areaCode: 3, exchange: '010' } },
      { getSumReturn: 6 },
      [3, 4],
      'Server.userException',
    ]);
  });
});

describe.skipIf(!hasStacks('gsoap'))('a generated client of gSOAP', () => {
  const stack = withStack('gsoap');

  test('bytes come down and go up again as MTOM', async () => {
    const program = `
      const client = new Client({ mtom: true });
      const [part] = Object.values(await client.download({ size: 300 }));
      const bytes = proxy.bytesOf(part!);
      return [[...bytes], await client.upload({ data: bytes })];`;
    const [bytes, uploaded] = await withClient(`${stack.origin}/?wsdl`, program);
    expect(uploaded).toEqual({ size: 300, sha256: createHash('sha256').update(Buffer.from(bytes)).digest('hex') });
  });
});
