import { expect, test } from 'vitest';
import { PagedText, pageOfBytes } from '../../../electron/api/inspection/paged-text';
import { previewValue } from '../../../electron/api/inspection/preview';
import { csvField, Table } from '../../../electron/api/inspection/table';
import { ValueTree } from '../../../electron/api/inspection/value-tree';
import { encoded, read } from '../../support/soap';

const treeOf = (xml: string, independent?: string) => new ValueTree(read(encoded(xml, independent)).message, []);
const rowNames = (tree: ValueTree, toggled = {}, search = '') =>
  tree.rows({ toggled, search }, 0, 1000).rows.map(({ name }) => name);

test('a cycle opens only as far as the user opens it', () => {
  const tree = treeOf('<a href="#r"/>', '<m id="r"><self href="#r"/></m>');
  expect(rowNames(tree)).toEqual(['a', 'self']);
  expect(rowNames(tree, { 'values.a.self': true })).toEqual(['a', 'self', 'self']);
  expect(rowNames(tree, {}, 'SELF')).toEqual(['a.self']);
});

test('the items of a long array start closed, and any one can be opened or found', () => {
  const tree = treeOf(`<a>${Array.from({ length: 500 }, (_, at) => `<b><c>v${at}</c></b>`).join('')}</a>`);
  expect(tree.rows({ toggled: {}, search: '' }, 0, 1).total).toBe(502);
  expect(tree.indexOf({ toggled: { 'values.a.b[400]': true }, search: '' }, ['values', 'a', 'b', 400, 'c'])).toBe(403);
  expect(rowNames(tree, {}, 'v499')).toEqual(['a.b[499].c']);
  for (const path of [
    ['values', 'a', 'b', 0],
    ['values', 'a', 'b', 7, 'c'],
  ])
    expect(tree.pathTo(tree.at(path).element)).toEqual(path);
});

test('a table sorts numbers by value, whatever their size, and tells nil from absent', () => {
  const row = (id: string, more = '') => `<i><id xsi:type="xsd:long">${id}</id>${more}</i>`;
  const table = new Table(
    treeOf(
      `<a enc:arrayType="t:R[3]">${row('9007199254740993', '<p><q>x</q></p>')}${row('-10', '<n xsi:nil="1"/>')}${row('9007199254740992')}</a>`,
    ).at(['values', 'a']),
  );
  const { columns, rows } = table.page({ column: 0, descending: false }, 0, 10);
  expect([columns, ...rows.map(({ cells }) => cells)]).toEqual([
    ['id', 'p.q', 'n'],
    ['-10', false, null],
    ['9007199254740992', false, false],
    ['9007199254740993', 'x', false],
  ]);
});

test('CSV gives a spreadsheet no formula', () => {
  expect(['=1+1', ' @SUM(A1)', '-2+3', '\tx', '-2.5', 'a;=b', 'say "x"'].map(csvField)).toEqual([
    "'=1+1",
    "' @SUM(A1)",
    "'-2+3",
    '"\'\tx"',
    '-2.5',
    '"a;=b"',
    '"say ""x"""',
  ]);
});

test('previews: escaped XML, base64 text and images, but never SVG as an image', () => {
  const preview = (content: string, type = 'base64Binary') =>
    previewValue(treeOf(`<a xsi:type="xsd:${type}">${content}</a>`).at(['values', 'a']), []);
  const base64 = (text: string) => Buffer.from(text, 'latin1').toString('base64');
  expect(preview('&lt;a>&lt;b/>&lt;/a>', 'string')).toMatchObject({ kind: 'xml', text: '<a>\n  <b/>\n</a>' });
  expect([base64('hello'), base64('\x89PNG\r\n'), base64('<svg/>')].map((each) => preview(each).kind)).toEqual([
    'text',
    'image',
    'xml',
  ]);
});

test('pages lose nothing, and split no character', () => {
  const text = 'aé€😀\n'.repeat(200_000);
  const paged = new PagedText(text);
  const pieces = [Buffer.from(text).subarray(0, 1001), Buffer.from(text).subarray(1001)];
  const joined = (page: (index: number) => { text: string; pages: number }) =>
    Array.from({ length: page(0).pages }, (_, index) => page(index).text).join('');
  expect([
    joined((index) => paged.page(index)) === text,
    joined((index) => pageOfBytes(pieces, index, 'UTF-8')) === text,
  ]).toEqual([true, true]);
  const { page, start } = paged.place(text.length - 6, text.length);
  expect(paged.page(page).firstLine + start.line - 1).toBe(200_000);
});
