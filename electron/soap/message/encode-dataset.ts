import { getOwn, remember } from '#shared/collections';
import { listOf } from '#shared/text';
import { parseName, qname } from '../xml/names';
import { suggestion } from '../xml/suggestion';
import type { ElementNode, TextValue } from '../xml/writer';
import { anySimpleType, xsdType } from '../xsd/built-in-types';
import { isEmptiable, type Type } from '../xsd/model';
import { guessColumnType } from './dataset-columns';
import {
  cellTypeOf,
  dataSetShapeOf,
  escapeName,
  unescapeName,
  type Column,
  type DataSetShape,
  type Table,
} from './dataset-schema';
import { addAttributes } from './encode-struct';
import { encodeText } from './encode-text';
import type { Encoder } from './encoder';
import { isDescribing } from './input-parts';
import { isInputObject, type InputObject, type InputValue } from './input-value';
import { writeDataSet, type FilledTable, type Row } from './write-dataset';

const example = 'Write it as {"Table": [{"Column": 1}]}, or give its XML as {"$xml": "…"}.';

const entriesOf = (object: InputValue | undefined): [string, InputValue][] =>
  isInputObject(object)
    ? Object.entries(object).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]))
    : [];

/** Whether the value names the elements that the contract declares, and not tables. */
function isWrittenOut(shape: DataSetShape, type: Type, value: InputObject): boolean {
  const entries = entriesOf(value).filter(([key]) => !isDescribing(key) && !key.startsWith('@'));
  if (entries.length === 0) return type.kind === 'complex' && type.particle !== undefined && isEmptiable(type.particle);
  const declared = shape.kind === 'typed' ? [shape.name.local] : ['schema', 'diffgram'];
  return entries.some(
    ([key, member]) =>
      (/^[${]/.test(key) && key !== '$columns') || (declared.includes(parseName(key).local) && !Array.isArray(member)),
  );
}

/** A cell may state its type, and one of nothing but white space is decoded with its `xml:space`. */
function contentOf(cell: InputValue): InputValue {
  if (!isInputObject(cell)) return cell;
  const content = cell.$value === undefined ? cell['#text'] : cell.$value;
  return content === undefined ? cell : content;
}

function rowsOf(encoder: Encoder, given: InputValue | undefined, path: string): InputObject[] {
  if (given === undefined) return [];
  if (Array.isArray(given) && given.every(isInputObject)) return given;
  encoder.misfit(path, 'must be an array of rows, because it is a table of a DataSet', example);
  return [];
}

function statedColumn(encoder: Encoder, name: string, expression: InputValue, path: string): Column {
  const column = { name: qname('', escapeName(name)), type: xsdType('string') };
  if (expression === 'guid') return { ...column, isGuid: true };
  const type = typeof expression === 'string' ? encoder.registry.require(expression, path) : undefined;
  if (type?.kind === 'simple') return { ...column, type };
  encoder.misfit(path, 'must name a simple type', 'Give one such as "xsd:int", or "guid".');
  return column;
}

/** The columns of a table that the contract does not describe: those in `$columns`, then those that its rows have. */
function describeTable(
  encoder: Encoder,
  name: string,
  rows: readonly InputObject[],
  stated: InputValue | undefined,
  path: string,
): Table {
  const columns = new Map<string, Column>();
  if (stated !== undefined && !isInputObject(stated))
    encoder.misfit(`${path}.$columns.${name}`, 'must be an object', 'Name each column, as in {"Id": "xsd:int"}.');
  for (const [key, expression] of entriesOf(stated))
    columns.set(key, statedColumn(encoder, key, expression, `${path}.$columns.${name}.${key}`));

  const cellsByColumn = new Map<string, InputValue[]>();
  for (const row of rows) {
    for (const [key, cell] of entriesOf(row))
      if (key !== '$state' && !columns.has(key)) remember(cellsByColumn, key, () => []).push(cell);
  }
  const guesses: string[] = [];
  for (const [key, cells] of cellsByColumn) {
    const expression = cells.filter(isInputObject).find((cell) => cell.$type !== undefined)?.$type;
    if (expression !== undefined) {
      columns.set(key, statedColumn(encoder, key, expression, `${path}.${name}.${key}`));
      continue;
    }
    const guess = guessColumnType(cells.map(contentOf).filter((cell) => cell !== null));
    columns.set(key, { name: qname('', escapeName(key)), type: xsdType(guess) });
    guesses.push(`${key} as ${guess}`);
  }
  if (guesses.length > 0)
    encoder.warn(
      `${path}.${name}`,
      `has columns whose types were guessed: ${listOf(guesses, 'and', 12)}. State them in "$columns"`,
    );
  if (columns.has('') || name === '') encoder.misfit(`${path}.${name}`, 'has an empty name in it', example);
  return { name: qname('', escapeName(name)), columns: [...columns.values()] };
}

function fillTable(
  encoder: Encoder,
  node: ElementNode,
  table: Table,
  rows: readonly InputObject[],
  path: string,
): FilledTable {
  const columns = new Map(table.columns.map((column) => [unescapeName(column.name.local), column]));
  const rowOf = (given: InputObject, index: number): Row => {
    const cells = new Map<Column, TextValue>();
    for (const [key, cell] of entriesOf(given)) {
      const cellPath = `${path}[${index}].${key}`;
      const column = columns.get(key);
      const content = contentOf(cell);
      if (key === '$state') {
        if (cell !== 'inserted' && cell !== 'unchanged')
          encoder.misfit(cellPath, 'must be "inserted" or "unchanged"', 'For other states, use {"$xml": "…"}.');
      } else if (!column) {
        const names = [...columns.keys()];
        encoder.misfit(cellPath, 'is not a column', suggestion(key, names) ?? `There is ${listOf(names, 'and', 20)}.`);
      } else if (content !== null) {
        cells.set(column, encodeText(encoder, node, cellTypeOf(column) ?? anySimpleType, content, cellPath));
      }
    }
    return { cells, isInserted: given.$state === 'inserted' };
  };
  if (table.isNested && rows.length > 0)
    encoder.warn(path, 'is a nested table, but its rows are sent beside their parents. To nest them, use "$xml"');
  return { ...table, rows: rows.map(rowOf) };
}

/** Writes the tables form of a DataSet into its element. It gives false, and does nothing, for any other value. */
export function fillDataSet(encoder: Encoder, node: ElementNode, type: Type, value: InputObject, at: string): boolean {
  const shape = dataSetShapeOf(type, encoder.registry.schemas);
  if (!shape || isWrittenOut(shape, type, value)) return false;
  const path = at || node.name.local;
  const stated = new Map(entriesOf(value.$columns));
  if (value.$columns !== undefined && (shape.kind === 'typed' || !isInputObject(value.$columns))) {
    const why = shape.kind === 'typed' ? 'has no place, as the contract gives the columns' : 'must be an object';
    encoder.misfit(`${path}.$columns`, why, 'It gives the columns of each table that the contract does not describe.');
  }
  const named = entriesOf(value).flatMap(([key]) =>
    key === '$columns' || isDescribing(key) || key.startsWith('@') ? [] : key,
  );
  const names = [...new Set([...named, ...stated.keys()])];
  if (shape.kind === 'table' && names.length !== 1)
    encoder.misfit(path, `is a DataTable, so it must have one table and not ${names.length}`, example);

  const declared = new Map(
    shape.kind === 'typed' ? shape.tables.map((each) => [unescapeName(each.name.local), each]) : [],
  );
  const tables = names.flatMap((name) => {
    const tablePath = `${path}.${name}`;
    const rows = rowsOf(encoder, getOwn(value, name), tablePath);
    const table =
      shape.kind === 'typed' ? declared.get(name) : describeTable(encoder, name, rows, stated.get(name), path);
    if (table) return fillTable(encoder, node, table, rows, tablePath);
    const known = [...declared.keys()];
    encoder.misfit(tablePath, 'is not a table', suggestion(name, known) ?? `There is ${listOf(known, 'and', 20)}.`);
    return [];
  });
  addAttributes(encoder, node, type, value, path);
  node.children = writeDataSet(shape, tables);
  return true;
}
