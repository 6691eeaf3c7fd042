import { describe, expect, test } from 'vitest';
import { escapeName, unescapeName } from '../../../electron/soap/message/dataset-schema';
import { encodeMessage } from '../../../electron/soap/message/encode-message';
import { parseInputObject } from '../../../electron/soap/message/input-value';
import { sampleRequest } from '../../../electron/soap/message/sample-message';
import { editor } from '../../support/form';
import { decode, documentWsdl, envelope, field, load, registryFor, schema, sequence } from '../../support/soap';

const holding = (content: string) => documentWsdl(`<xsd:element name="set">${sequence(content)}</xsd:element>`);
const untyped = holding('<xsd:element ref="xsd:schema"/><xsd:any/>');
const dataTable = holding(
  '<xsd:any namespace="http://www.w3.org/2001/XMLSchema" minOccurs="0" maxOccurs="unbounded" processContents="lax"/>' +
    '<xsd:any namespace="urn:schemas-microsoft-com:xml-diffgram-v1" processContents="lax"/>',
);
const item = `<xsd:element name="Item">${sequence(field('Unit_x0020_Price', 'xsd:decimal', 'minOccurs="0"'))}</xsd:element>`;
const stock = schema(
  `<xsd:element name="Stock" m:IsDataSet="true" xmlns:m="urn:schemas-microsoft-com:xml-msdata"><xsd:complexType>
    <xsd:choice minOccurs="0" maxOccurs="unbounded">${item}</xsd:choice></xsd:complexType></xsd:element>`,
  'targetNamespace="urn:stock" elementFormDefault="qualified"',
);
const typed = holding('<xsd:any namespace="urn:stock"/>').replace('</types>', `${stock}</types>`);

async function write(wsdl: string, json: string) {
  const definition = await load(wsdl);
  const warnings: string[] = [];
  const xml = encodeMessage(
    definition.bindings[0].operations[0].messages().input,
    parseInputObject(`{"set": ${json}}`, 'The test'),
    {},
    {
      version: '1.1',
      registry: registryFor(definition),
      onWarning: (...words: string[]) => warnings.push(words.join(' ')),
    },
  );
  return { xml, warnings, set: decode(xml, definition).values.set };
}

async function sampleForm(wsdl: string) {
  const definition = await load(wsdl);
  return editor(wsdl, sampleRequest(definition.bindings[0].operations[0], { registry: registryFor(definition) }));
}

describe('a DataSet as input', () => {
  test.each([
    ['1, null, -2147483648', 'int'],
    ['1, 2147483648', 'long'],
    ['9223372036854775808', 'decimal'],
    ['1, 0.30000000000000004', 'double'],
    ['1, "INF"', 'double'],
    ['0.1234567890123456789', 'decimal'],
    ['true', 'boolean'],
    ['"007", "2020-01-02"', 'string'],
    ['1, "a"', 'string'],
    ['null', 'string'],
  ])('a column of %s is guessed to be %s, with a warning', async (cells, type) => {
    const rows = cells.split(', ').map((cell) => `{"a": ${cell}}`);
    const { xml, warnings } = await write(untyped, `{"T": [${rows.join()}]}`);
    expect(xml).toContain(`name="a" type="xsd:${type}"`);
    expect(warnings).toEqual([expect.stringContaining(`a as ${type}`)]);
  });

  test('stated columns need no guess, and decode to what was given', async () => {
    const tables = { 'Order Line': [{ '1st': '9007199254740993', Note: '' }, { Count: 2 }], Empty: [] };
    const $columns = { 'Order Line': { '1st': 'xsd:long', Note: 'xsd:string', Count: 'xsd:short' } };
    expect(await write(untyped, JSON.stringify({ ...tables, $columns }))).toMatchObject({ set: tables, warnings: [] });
    expect(await write(untyped, '{"T": [{"a": 1}, {"a": {"$type": "xsd:long", "$value": 2}}]}')).toMatchObject({
      set: { T: [{ a: '1' }, { a: '2' }] },
      warnings: [],
    });
  });

  test('a typed DataSet takes its columns from the contract', async () => {
    expect(await write(typed, '{"Item": [{"Unit Price": 10.50}]}')).toMatchObject({
      set: { Item: [{ 'Unit Price': '10.50' }] },
      warnings: [],
    });
  });

  test.each([
    [untyped, '{"T": {"a": 1}}', 'set.T must be an array of rows'],
    [untyped, '{"T": [{"a": [1]}]}', 'set.T[0].a must be a single value'],
    [untyped, '{"T": [{"a": "x"}], "$columns": {"T": {"a": "xsd:int"}}}', 'set.T[0].a is "x"'],
    [untyped, '{"T": [{"$state": "deleted"}]}', 'must be "inserted" or "unchanged"'],
    [dataTable, '{"A": [], "B": []}', 'must have one table'],
    [typed, '{"Items": []}', 'set.Items is not a table'],
    [typed, '{"Item": [{"Price": 1}]}', 'Price is not a column'],
  ])('input that does not fit is refused (%#)', async (wsdl, json, message) => {
    await expect(write(wsdl, json)).rejects.toThrow(message);
  });

  test('$xml is sent as it is', async () => {
    expect((await write(untyped, '{"$xml": "<a>1</a>"}')).xml).toContain('set><a>1</a></');
  });

  test.each([
    ['Full Name', 'Full_x0020_Name'],
    ['1:_x0020_', '_x0031__x003A__x005F_x0020_'],
    ['Größe_1', 'Größe_1'],
    ['€😀', '_x20AC__x0001F600_'],
  ])('the name %s is written %s', (name, written) => {
    expect([escapeName(name), unescapeName(written)]).toEqual([written, name]);
  });
});

describe('a DataSet in the form', () => {
  test.each([untyped, dataTable])('the sample is valid, and its rows are fields with types (%#)', async (wsdl) => {
    const form = await sampleForm(wsdl);
    expect(await form.problems()).toEqual([]);
    expect([form.row('schema'), form.row('@rowOrder')]).toEqual([undefined, undefined]);
    form.act('Table', { type: 'add' }, 'addition');
    form.act('Id', { type: 'set', value: 'x' });
    expect(form.row('Id').problem).toContain('It must be');
    form.act('Id', { type: 'set', value: '2' });
    expect(form.values().set).toEqual({ Table: [{ Id: 1, Name: 'string' }, { Id: 2 }] });
  });

  test('the first row of a typed DataSet brings its schema and a diffgram', async () => {
    const form = await sampleForm(typed);
    expect(await form.problems()).toEqual([]);
    form.act('Item', { type: 'add' }, 'addition');
    form.act('Unit Price', { type: 'set', value: '2.50' });
    expect(form.values().set).toEqual({ Item: [{ 'Unit Price': '2.50' }] });
  });

  test('a row can be added to an empty diffgram', async () => {
    const diffgram = '<d:diffgram xmlns:d="urn:schemas-microsoft-com:xml-diffgram-v1"/>';
    const form = await editor(untyped, envelope(`<t:op><t:set>${stock}${diffgram}</t:set></t:op>`));
    form.act('Item', { type: 'add' }, 'addition');
    expect(form.values().set).toEqual({ Item: [{}] });
  });
});
