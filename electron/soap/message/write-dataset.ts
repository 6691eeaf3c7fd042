import { outerXml } from '../xml/fragment';
import { namespaces, qname, type QName } from '../xml/names';
import { element, markup, text, type ElementNode, type TextValue, type XmlNode } from '../xml/writer';
import { xsdType } from '../xsd/built-in-types';
import { sampleValue } from '../xsd/sample-value';
import { cellTypeOf, unescapeName, type Column, type DataSetShape, type Table } from './dataset-schema';

export interface Row {
  /** A column that is not here is null. */
  cells: Map<Column, TextValue>;
  /** Otherwise the row is unchanged, as one that was read from a database is. */
  isInserted: boolean;
}

export interface FilledTable extends Table {
  rows: Row[];
}

const xsd = (local: string): QName => qname(namespaces.xsd, local);
const msdata = (local: string): QName => qname(namespaces.msdata, local);
const diffgr = (local: string): QName => qname(namespaces.diffgram, local);
const untypedName = qname('', 'NewDataSet');

function columnSchema(column: Column): ElementNode {
  const type = xsd(cellTypeOf(column)?.builtIn ?? 'string');
  const node = element(xsd('element'), { name: column.name.local, type, minOccurs: '0' });
  if (column.isGuid) node.attributes.push({ name: msdata('DataType'), value: 'System.Guid' });
  return node;
}

function inlineSchema(tables: readonly Table[], isDataTable: boolean): ElementNode {
  const holding = (name: string, group: ElementNode): ElementNode =>
    element(xsd('element'), { name }, [element(xsd('complexType'), [], [group])]);
  const declarations = tables.map(({ name, columns }) =>
    holding(name.local, element(xsd('sequence'), [], columns.map(columnSchema))),
  );
  const choice = element(xsd('choice'), { minOccurs: '0', maxOccurs: 'unbounded' }, declarations);
  const set = holding(untypedName.local, choice);
  set.attributes.push({ name: msdata('IsDataSet'), value: 'true' });
  if (isDataTable && tables[0]) set.attributes.push({ name: msdata('MainDataTable'), value: tables[0].name.local });
  set.attributes.push({ name: msdata('UseCurrentLocale'), value: 'true' });
  return element(xsd('schema'), [], [set]);
}

function cellNode(name: QName, value: TextValue): ElementNode {
  // Without this mark, .NET reads a value of nothing but white space as empty.
  const isBlank = typeof value === 'string' && /^\s+$/.test(value);
  const attributes = isBlank ? [{ name: qname(namespaces.xml, 'space'), value: 'preserve' }] : [];
  return element(name, attributes, value === '' ? [] : [text(value)]);
}

function rowNode({ name, columns }: Table, { cells, isInserted }: Row, index: number): ElementNode {
  const node = element(name, [
    { name: diffgr('id'), value: `${unescapeName(name.local).replace(/\p{Cc}/gu, '_')}${index + 1}` },
    { name: msdata('rowOrder'), value: String(index) },
  ]);
  if (isInserted) node.attributes.push({ name: diffgr('hasChanges'), value: 'inserted' });
  for (const column of columns) {
    const value = cells.get(column);
    if (value === undefined) continue;
    if (column.isAttribute) node.attributes.push({ name: column.name, value });
    else node.children.push(cellNode(column.name, value));
  }
  return node;
}

/** A DataSet as .NET sends one: its schema, and then its rows in a diffgram. */
export function writeDataSet(shape: DataSetShape, tables: readonly FilledTable[]): XmlNode[] {
  const rows = tables.flatMap((table) => table.rows.map((row, index) => rowNode(table, row, index)));
  // The contract's own schema has what the typed classes rely on, such as keys and .NET's types.
  const isTyped = shape.kind === 'typed';
  const schema = isTyped ? markup(outerXml(shape.schema)) : inlineSchema(tables, shape.kind === 'table');
  return [schema, element(diffgr('diffgram'), [], [element(isTyped ? shape.name : untypedName, [], rows)])];
}

const exampleTable: Table = {
  name: qname('', 'Table'),
  columns: [
    { name: qname('', 'Id'), type: xsdType('int') },
    { name: qname('', 'Name'), type: xsdType('string') },
  ],
};

function withSampleRow(table: Table): FilledTable {
  const cells = table.columns.map((column): [Column, string] => {
    const type = cellTypeOf(column);
    return [column, type ? sampleValue(type) : 'string'];
  });
  return { ...table, rows: [{ cells: new Map(cells), isInserted: true }] };
}

/** A DataSet with one new row in this table. */
export function sampleDataSet(shape: DataSetShape, table = exampleTable): XmlNode[] {
  return writeDataSet(shape, [withSampleRow(table)]);
}
