import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { readTable } from '../../../electron/workspace/tables/read-table';

const folder = mkdtempSync(join(tmpdir(), 'lather-tables-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Uint8Array, options = {}, limits = defaultLimits) {
  writeFileSync(join(folder, 'table'), content);
  return readTable(join(folder, 'table'), options, limits);
}

async function cells(content: string | Uint8Array, options = {}) {
  const { columns, rows } = await read(content, options);
  return [columns, ...rows].map((row) => row.join('¦'));
}

describe('CSV', () => {
  test.each([
    ['commas', 'id,name\n007,Ann\n'],
    ['semicolons and CRLF', 'id;name\r\n007;Ann\r\n'],
    ['tabs and CR', 'id\tname\r007\tAnn'],
    ['pipes', 'id|name\n007|Ann'],
    ['a sep line after a mark', '\uFEFFsep=~\r\nid~name\r\n007~Ann'],
    ['empty rows and columns', '\n;;;\n;id;name;;\n;;;;\n \n;007;Ann;;\n\n;;\n'],
    ['spaces round titles', ' id ,name \n007,Ann'],
    ['typed spaces', 'id, name\n007, "Ann"'],
    ['aligned columns', 'id  | name\n007 | Ann'],
    ['a text formula', 'id,name\n="007","=""Ann"""'],
    ['Ctrl+Z', 'id,name\r\n007,Ann\r\n\x1a'],
  ])('reads %s', async (_name, text) => expect(await cells(text)).toEqual(['id¦name', '007¦Ann']));

  test.each([
    ['price\n1,5\n2,25\n', ['price', '1,5', '2,25']],
    ['name\nSmith, Ann\n"Doe, Jo"\n', ['name', 'Smith, Ann', 'Doe, Jo']],
    ['"last, first"\n"Smith, Ann"', ['last, first', 'Smith, Ann']],
    ['last, first;price, net\nSmith, Ann;1,5', ['last, first¦price, net', 'Smith, Ann¦1,5']],
    ['id,"a;b"\n1,"c;d"', ['id¦a;b', '1¦c;d']],
    ['[id],size\n1,5" disk', ['[id]¦size', '1¦5" disk']],
    ['a,b\n x ,"one\r\ntwo"', ['a¦b', ' x ¦one\r\ntwo']],
  ])('keeps the values of %j whole', async (text, expected) => expect(await cells(text)).toEqual(expected));

  test('obeys the delimiter option', async () => {
    expect(await cells('a;b,c\n1;2,3', { delimiter: ',' })).toEqual(['a;b¦c', '1;2¦3']);
    expect(await cells('tags\na,b\nc,d', { delimiter: 'none' })).toEqual(['tags', 'a,b', 'c,d']);
  });

  test.each([
    ['a,b\r\n"x\r\ny",2\r\n\r\n3\r\n', /Line 5 has 1 value, but there are 2 columns/, 5],
    ['a,b\n1,2,3', /Line 2 has 3 values/, 2],
    ['sep=;\na;b;a\n1;2;3', /Columns A and C both have the title "a"/, 2],
    ['a,,c\n1,2,3', /Column B has no title, but holds "2" in line 2/, 1],
    ['a,b\n1,2\n3,"open\n5,6', /quote in line 3 is never closed/, 3],
    ['Customers\nid,name\n1,Ann', /first line has one title/, 1],
    ['a,b\n,\n', /titles but no rows/, undefined],
    ['', /no rows/, undefined],
    ['```csv\na,b\n```', /code fence/, undefined],
    ['<html><table>', /XML or HTML/, undefined],
  ])('refuses %j', async (text, message, line) => {
    const error = await read(text).catch((thrown) => thrown);
    expect([error.message, error.place.line]).toEqual([expect.stringMatching(message), line]);
  });

  test('gives back whatever was quoted', async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a0é,;|\t" \r\n'), maxLength: 6 });
    const table = fc.array(fc.tuple(fc.constant('x'), cell, cell), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(table, fc.constantFrom(...',;|\t'), async (rows, delimiter) => {
      const quote = (value: string) => (/[,;|\t"\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
      const text = [['a', 'b', 'c'], ...rows].map((row) => row.map(quote).join(delimiter)).join('\r\n');
      expect((await read(text)).rows).toEqual(rows);
    });
    await fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

describe('charsets', () => {
  test.each([
    ['UTF-16LE', '山田一郎'],
    ['UTF-16BE', 'Zoë'],
    ['Windows-1252', 'Müller'],
    ['Windows-1252', 'José pays 5 € for “Crème brûlée” in São Paulo'],
    ['Windows-1252', 'Søren Åberg, François, Muñoz, STRAßE'],
    ['Windows-1250', 'Łukasz Wałęsa, Łódź'],
    ['Windows-1250', 'Antonín Dvořák, Plzeň, Černý, Šťastný'],
    ['Windows-1254', 'Ayşe Yılmaz, İstanbul, Çağrı'],
    ['Windows-1251', 'Иван Петров, Москва'],
    ['KOI8-R', 'Иван Петров, Москва'],
    ['Windows-1253', 'Γιώργος Παπαδόπουλος, Αθήνα'],
    ['Windows-1256', 'محمد عبد الله, القاهرة'],
    ['CP850', 'Jürgen Müller, Köln, Straße'],
    ['Macintosh', 'Jürgen Müller, Köln, José'],
    ['Shift_JIS', '山田太郎'],
    ['Shift_JIS', 'ソフト表示, ﾔﾏﾀﾞ'],
    ['GBK', '张伟, 北京市, 王芳'],
    ['Big5', '陳大文, 台北市'],
    ['EUC-KR', '김민수, 서울'],
  ])('tells %s from "%s"', async (charset, value) => {
    const table = await read(iconv.encode(`id;name\r\n1;${value}\r\n`, charset));
    expect(table).toEqual({
      columns: ['id', 'name'],
      rows: [['1', value]],
      description: `CSV in ${charset}, with semicolons`,
    });
  });

  test.each(['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE'])('puts the mark of %s before the option', async (charset) => {
    const bytes = iconv.encode('\uFEFF"id"\tname\n1\tZoë', charset);
    expect(await cells(bytes, { charset: 'Windows-1251' })).toEqual(['id¦name', '1¦Zoë']);
  });

  test('says when it cannot tell, and the option settles it', async () => {
    const bytes = iconv.encode('name\nKovač', 'Windows-1250');
    expect((await read(bytes)).description).toMatch(/may be Windows-1252.* Windows-1250.*charset option/);
    expect(await cells(bytes, { charset: 'cp1250' })).toEqual(['name', 'Kovač']);
    await expect(read(iconv.encode('name\n赵敏', 'GBK'))).rejects.toThrow(/may be .*GBK/);
    await expect(read(iconv.encode('name\nČerný', 'cp1250'))).rejects.toThrow(/may be Windows-1250.*1252/);
  });

  test('refuses a wrong or unknown charset, damaged UTF-8 and binary data', async () => {
    const bytes = iconv.encode('name\nMüller', 'Windows-1252');
    await expect(read(bytes, { charset: 'utf-8' })).rejects.toMatchObject({ place: { line: 2 } });
    await expect(read(bytes, { charset: 'klingon' })).rejects.toThrow('"klingon" is not known');
    await expect(read(Buffer.concat([Buffer.from('name\nZoë Brontë\n'), bytes]))).rejects.toThrow('not valid UTF-8');
    await expect(read(Buffer.from('89504e470d0a1a0a0000000d', 'hex'))).rejects.toThrow('binary data');
  });
});

describe('JSON', () => {
  test('keeps digits, and tells null from a missing key', async () => {
    const table = await read('\uFEFF[{"id":9007199254740993,"a":null,"b":{"c":[1.50]}},{"id":"007","d":true}]');
    expect(table.columns).toEqual(['id', 'a', 'b', 'd']);
    expect(table.rows).toEqual([
      ['9007199254740993', '', '{"c":[1.50]}', undefined],
      ['007', undefined, undefined, 'true'],
    ]);
  });

  test.each([
    ['{"a":1}', 'not an array'],
    ['[{"a":1},2]', 'Item 2'],
    ['[]', 'no rows'],
    ['[{"a":1,"a":2}]', "Duplicate key 'a'"],
  ])('refuses %s', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('names the line of a mistake', () =>
    expect(read('[\n{"a":1},\n{"a":}]')).rejects.toMatchObject({ place: { line: 3 } }));
});

describe('xlsx', () => {
  const inline = (text: string, place = '') =>
    `<c ${place && `r="${place}"`} t="inlineStr"><is><t>${text}</t></is></c>`;
  const column = (cell: string) => `<row>${inline('title')}</row><row>${cell}</row>`;

  function workbook(
    sheets: Record<string, string>,
    { format = 0 as string | number, strings = '', from1904 = false } = {},
  ) {
    const links = (list: string[][]) =>
      `<Relationships>${list.map(([type, target], id) => `<Relationship Id="r${id}" Type="urn:x/${type}" Target="${target}"/>`).join('')}</Relationships>`;
    const names = Object.keys(sheets);
    const custom = typeof format === 'string' ? `<numFmt numFmtId="164" formatCode='${format}'/>` : '';
    const parts = {
      '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
      'xl/_rels/workbook.xml.rels': links([
        ...names.map((name) => ['worksheet', `${name}.xml`]),
        ['styles', '/xl/styles.xml'],
        ['sharedStrings', 'strings.xml'],
      ]),
      'xl/workbook.xml': `<workbook xmlns:r="urn:r"><workbookPr date1904="${from1904}"/><sheets>${names.map((name, id) => `<sheet name="${name}" r:id="r${id}" state="${name === 'Hidden' ? 'hidden' : 'visible'}"/>`).join('')}</sheets></workbook>`,
      'xl/styles.xml': `<styleSheet><numFmts>${custom}</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="${custom ? 164 : format}"/></cellXfs></styleSheet>`,
      'xl/strings.xml': `<sst>${strings}</sst>`,
      ...Object.fromEntries(
        names.map((name) => [`xl/${name}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
      ),
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  }

  test.each([
    ['0.30000000000000004', 0, '0.3'],
    ['1E+15', 0, '1000000000000000'],
    ['-1.2E-7', 11, '-0.00000012'],
    ['9007199254740993', 0, '9007199254740993'],
    ['501', '00000', '00501'],
    ['1234567', '000\\-000', '1234-567'],
    ['42', '"INV-"0000', 'INV-0042'],
    ['12.5', 2, '12.50'],
    ['12.345', 2, '12.345'],
    ['3', '0" days"', '3'],
    ['1234.5', '#,##0.00\\ [$USD];[Red]\\-0', '1234.5'],
    ['0.15', '0%', '0.15'],
    ['45352', 14, '2024-03-01'],
    ['59', 14, '1900-02-28'],
    ['45352.573032407407', '[$-409]d/m/yy\\ h:mm\\ AM/PM;@', '2024-03-01T13:45:10'],
    ['0.57291666666666663', 20, '13:45:00'],
    ['1.5', '[h]:mm', 'PT36H0M0S'],
  ])('reads %s in the format %s as %s', async (stored, format, expected) => {
    const bytes = workbook({ One: column(`<c s="1"><v>${stored}</v></c>`) }, { format });
    expect(await cells(bytes)).toEqual(['title', expected]);
  });

  test('counts days from 1904 when the workbook does', async () => {
    const bytes = workbook({ One: column('<c s="1"><v>43890</v></c>') }, { format: 14, from1904: true });
    expect(await cells(bytes)).toEqual(['title', '2024-03-01']);
  });

  test.each([
    ['<c t="s"><v>0</v></c>', '山田 a\rb_x000D_'],
    ['<c t="b"><v>0</v></c>', 'false'],
    ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '#DIV/0!'],
    ['<c t="str"><f>A1</f><v>007</v></c>', '007'],
    ['<c t="d"><v>2024-03-01T10:00:00.000Z</v></c>', '2024-03-01T10:00:00'],
  ])('reads %s', async (cell, expected) => {
    const strings = '<si><r><t>山田</t></r><r><rPr/><t> a_x000D_b_x005F_x000D_</t></r><rPh><t>ヤマダ</t></rPh></si>';
    expect(await cells(workbook({ One: column(cell) }, { strings }))).toEqual(['title', expected]);
  });

  test('places sparse cells', async () => {
    const rows = `<row r="3">${inline('a', 'B3')}${inline('b', 'AA3')}</row><row r="4"><c r="B4" s="1"/></row><row r="9">${inline('x', 'AA9')}</row>`;
    expect(await cells(workbook({ One: rows }))).toEqual(['a¦b', '¦x']);
  });

  test('takes the first visible sheet with content, or the one that is named', async () => {
    const bytes = workbook({ Hidden: column(inline('h')), Empty: '', Cases: column(inline('c')) });
    expect(await read(bytes)).toMatchObject({ rows: [['c']], sheets: ['Empty', 'Cases'] });
    expect(await cells(bytes, { sheet: 'hidden' })).toEqual(['title', 'h']);
    await expect(read(bytes, { sheet: 'Empty' })).rejects.toThrow('"Empty" has no rows');
    await expect(read(bytes, { sheet: 'Other' })).rejects.toMatchObject({ hint: expect.stringContaining('"Cases"') });
  });

  test('stops at the limit before unpacking', async () => {
    const bytes = workbook({ One: column(inline('x'.repeat(1_100_000))) });
    await expect(read(bytes, {}, { ...defaultLimits, messageMegabytes: 1 })).rejects.toThrow(
      'unpacks to more than 1 MB',
    );
  });

  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  test.each([
    ['A2 on the sheet "One" has never been calculated', workbook({ One: column('<c><f>1+1</f><v/></c>') })],
    ['damaged', workbook({ One: column(inline('x')) }).subarray(0, 300)],
    ['not well-formed', workbook({ One: '<row>' })],
    ['(.xls)', compound],
    ['encrypted', Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')])],
    ['(.ods)', zipSync({ 'content.xml': strToU8('<a/>') })],
    ['not an xlsx workbook', zipSync({ 'a.csv': strToU8('a') })],
  ])('refuses with "%s"', (message, bytes) => expect(read(bytes)).rejects.toThrow(message));
});
