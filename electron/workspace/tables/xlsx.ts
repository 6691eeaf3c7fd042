import type { Limits } from '#shared/limits';
import { listOf } from '#shared/text';
import { attribute, attributeIn, child, childrenNamed, isTrue, type XmlElement } from '../../soap/xml/element';
import { releaseChildren } from '../../soap/xml/element-table';
import { columnLetters, Grid } from './grid';
import { builtInFormat, formatNumber, partOfMoment, readFormat, type NumberFormat } from './number-format';
import { badTable, type Table } from './table';
import { WorkbookArchive } from './workbook-archive';

interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

/** What the cells of every sheet refer to. */
interface Workbook {
  file: string;
  archive: WorkbookArchive;
  strings: string[];
  formats: NumberFormat[];
  from1904: boolean;
}

const mostColumns = 16_384;
const saveAsHint = 'Save it as xlsx or CSV.';

export function readXlsx(file: string, bytes: Buffer, wanted: string | undefined, limits: Limits): Table {
  const archive = new WorkbookArchive(file, bytes, limits);
  const main = archive.relationships('').find(({ type }) => type === 'officeDocument')?.part;
  if (main?.endsWith('.bin')) throw badTable(file, 'This is a binary Excel workbook (.xlsb).', saveAsHint);
  if (!main && archive.read('content.xml')) throw badTable(file, 'This is an OpenDocument file (.ods).', saveAsHint);
  const root = main === undefined ? undefined : archive.xml(main);
  if (!main || root?.local !== 'workbook')
    throw badTable(file, 'This is a zip archive, but not an xlsx workbook.', 'Choose a CSV, JSON or xlsx file.');

  const related = archive.relationships(main);
  const partOfType = (type: string): XmlElement | undefined => {
    const found = related.find((each) => each.type === type);
    return found && archive.xml(found.part);
  };
  const sheets = childrenNamed(child(root, 'sheets'), 'sheet').flatMap((sheet): Sheet[] => {
    const target = related.find(({ id }) => id === attributeIn(sheet, 'id'));
    const hidden = (attribute(sheet, 'state') ?? 'visible') !== 'visible';
    return target?.type === 'worksheet' ? [{ name: attribute(sheet, 'name') ?? '', part: target.part, hidden }] : [];
  });
  const workbook: Workbook = {
    file,
    archive,
    strings: childrenNamed(partOfType('sharedStrings'), 'si').map(stringOf),
    formats: formatsOf(partOfType('styles')),
    from1904: root.children.some((each) => each.local === 'workbookPr' && isTrue(attribute(each, 'date1904'))),
  };

  const visible = sheets.filter(({ hidden }) => !hidden);
  for (const sheet of wanted ? [sheetNamed(file, sheets, wanted)] : visible) {
    const { columns, rows } = readSheet(workbook, sheet, limits);
    if (columns.length === 0 && !wanted) continue;
    if (rows.length === 0) {
      const hint = "Put the titles in its first row and values below them, or set the table's sheet option.";
      throw badTable(file, `The sheet "${sheet.name}" has no rows of values.`, hint);
    }
    const description = `Excel workbook, sheet "${sheet.name}"`;
    return { columns, rows, description, sheets: visible.map(({ name }) => name) };
  }
  return { columns: [], rows: [], description: 'Excel workbook' };
}

function sheetNamed(file: string, sheets: Sheet[], wanted: string): Sheet {
  const found = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (found) return found;
  const names = listOf(sheets.map(({ name }) => `"${name}"`));
  throw badTable(file, `The workbook has no sheet "${wanted}".`, `Set the table's sheet option to ${names}.`);
}

function formatsOf(styles: XmlElement | undefined): NumberFormat[] {
  const codes = new Map(
    childrenNamed(child(styles, 'numFmts'), 'numFmt').map((each) => [
      attribute(each, 'numFmtId'),
      attribute(each, 'formatCode'),
    ]),
  );
  return childrenNamed(child(styles, 'cellXfs'), 'xf').map((style) => {
    const id = attribute(style, 'numFmtId');
    return readFormat(codes.get(id) ?? builtInFormat(Number(id)));
  });
}

/** Plain text or runs of rich text, without the phonetic readings that Japanese Excel keeps beside them. */
function stringOf(item: XmlElement): string {
  const pieces = item.children.map((each) => (each.local === 'r' ? child(each, 't') : each));
  releaseChildren(item);
  return pieces.map((piece) => (piece?.local === 't' ? withoutEscapes(piece.text) : '')).join('');
}

function withoutEscapes(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_whole, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function readSheet(workbook: Workbook, sheet: Sheet, limits: Limits): Grid {
  const grid = new Grid(workbook.file, limits, sheet.name);
  let line = 0;
  for (const row of childrenNamed(child(workbook.archive.xml(sheet.part), 'sheetData'), 'row')) {
    line = Number(attribute(row, 'r')) || line + 1;
    const cells: (string | undefined)[] = [];
    let column = -1;
    for (const cell of childrenNamed(row, 'c')) {
      column = columnOf(attribute(cell, 'r')) ?? column + 1;
      if (column >= mostColumns) throw workbook.archive.damaged(`row ${line} has a cell beyond the last column`);
      const value = valueOf(workbook, cell, () => `${columnLetters(column)}${line} on the sheet "${sheet.name}"`);
      if (value !== '') cells[column] = value;
    }
    releaseChildren(row);
    grid.add(cells, line);
  }
  return grid;
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]+/.exec(reference.toUpperCase())?.[0];
  return letters ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function valueOf(workbook: Workbook, cell: XmlElement, place: () => string): string {
  const inline = child(cell, 'is');
  if (inline) return stringOf(inline);
  const type = attribute(cell, 't');
  const stored = child(cell, 'v')?.text;
  if (stored !== undefined && (type === 'str' || type === 'inlineStr')) return withoutEscapes(stored);
  if (!stored) {
    if (!child(cell, 'f')) return '';
    const hint = 'Open the workbook in a spreadsheet and save it, which stores the results.';
    throw badTable(workbook.file, `The formula in ${place()} has never been calculated.`, hint);
  }
  const format = workbook.formats[Number(attribute(cell, 's') ?? 0)] ?? { kind: 'number' };
  switch (type) {
    case 's': {
      const shared = workbook.strings[Number(stored)];
      if (shared === undefined) throw workbook.archive.damaged(`the text of ${place()} is missing`);
      return shared;
    }
    case 'b':
      return String(isTrue(stored));
    case 'e':
      return stored;
    case 'd':
      return partOfMoment(stored, format.kind);
    default:
      return formatNumber(stored.trim(), format, workbook.from1904);
  }
}
