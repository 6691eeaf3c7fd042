import { expect, test } from 'vitest';
import { call, latherJson } from '../support/cli';
import { editor } from '../support/form';

/** These tests share the Mono server that stacks.test.ts starts. Its `Read` methods say what .NET made of the input. */
export function dataSetTests(stack: { origin: string }) {
  const wsdl = () => `${stack.origin}/Tables.asmx?wsdl`;
  const ask = async (operation: string, args = {}, ...flags: string[]) =>
    (await call(wsdl(), operation, args, ...flags)).values[`${operation}Result`];

  test('guessed types, escaped names, nulls, blanks and an empty table', async () => {
    const first = { Id: 1, 'Größe €': 1.5, '1st': ' ', 価格: true, a_x0020_: 2 ** 40 };
    const Set = { 'Order Line': [first, { $state: 'inserted', Id: null, '1st': '' }], Empty: [] };
    expect((await ask('ReadSet', { Set })).string).toEqual([
      'Order Line(Id:Int32, Größe €:Double, 1st:String, 価格:Boolean, a_x0020_:Int64)',
      'Unchanged 1|1.5| |True|1099511627776',
      'Added NULL|NULL||NULL|NULL',
      'Empty()',
    ]);
  });

  test('what was decoded goes back with stated types, or exactly as it came', async () => {
    const [plain, exact] = await Promise.all([ask('GetSet'), ask('GetSet', {}, '--exact')]);
    const types = { Id: 'xsd:long', Price: 'xsd:decimal', Due: 'xsd:dateTime', Key: 'guid', Scan: 'xsd:base64Binary' };
    const $columns = { 'Order Line': { ...types, Note: 'xsd:string' }, Empty: { Count: 'xsd:short' } };
    for (const Set of [{ ...plain, $columns }, exact])
      expect((await ask('ReadSet', { Set })).string).toEqual([
        'Order Line(Id:Int64, Price:Decimal, Due:DateTime, Key:Guid, Scan:Byte[], Note:String)',
        expect.stringMatching(/^Unchanged 9007199254740993\|10\.50\|2020-01-0.*\|0{8}-.*\|01-FF\|NULL$/),
        'Empty(Count:Int16)',
      ]);
  });

  test('a DataTable and a typed DataSet come back as they were sent', async () => {
    const Table = { 'My Table': [{ Id: 1, Name: 'a' }, { Id: 2 }] };
    const Stock = { Item: [{ Code: 7, 'Unit Price': '10.50' }], Store: [] };
    expect(await Promise.all([ask('EchoTable', { Table }), ask('EchoStock', { Stock })])).toEqual([Table, Stock]);
  });

  test('the sample is read, with a row that the form added', async () => {
    const [{ envelope }] = await latherJson(['sample', wsdl(), 'ReadSet']);
    const form = await editor(await (await fetch(wsdl())).text(), envelope);
    form.act('Table', { type: 'add' }, 'addition');
    form.act('Id', { type: 'set', value: '2' });
    form.act('@hasChanges', { type: 'set', value: 'inserted' });
    const { values } = await latherJson(['call', wsdl(), 'ReadSet', '--envelope', '-'], { input: form.xml() });
    expect(values.ReadSetResult.string).toEqual(['Table(Id:Int32, Name:String)', 'Added 1|string', 'Added 2|NULL']);
  });
}
