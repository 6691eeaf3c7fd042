import { attribute, child, descendants, type XmlElement } from '../xml/element';
import { builtInType } from '../xsd/built-in-types';
import { textTypeOf, type Type } from '../xsd/model';
import { decodeSimple } from './decode-struct';
import type { Decoder } from './decoder';
import { nothingExpected } from './expectation';
import { nameInValue } from './instance';
import type { ArrayValue, Origin, StructValue, Value } from './value';

/** .NET writes a character that a name cannot hold as `_x0020_`. */
function unescapeName(name: string): string {
  return name.replace(/_x([\da-fA-F]{4})_/g, (_escape, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Each table's column types, from the schema that travels with the DataSet. */
function readTables(schema: XmlElement | undefined): Map<string, Map<string, Type | undefined>> {
  const tables = new Map<string, Map<string, Type | undefined>>();
  const owner = (node: XmlElement | undefined): XmlElement | undefined =>
    !node || node.local === 'element' ? node : owner(node.parent);
  for (const node of schema ? descendants(schema) : []) {
    const name = (node.local === 'element' || node.local === 'attribute') && attribute(node, 'name');
    if (!name) continue;
    if (child(node, 'complexType')) {
      if (!node.attributes.some(({ local }) => local === 'IsDataSet')) tables.set(name, new Map());
      continue;
    }
    const restriction = child(child(node, 'simpleType'), 'restriction');
    const written = attribute(node, 'type') ?? (restriction && attribute(restriction, 'base'));
    const table = owner(node.parent);
    tables
      .get((table && attribute(table, 'name')) ?? '')
      ?.set(name, written ? builtInType(nameInValue(node, written)) : undefined);
  }
  return tables;
}

/** A DataSet as its tables, each an array of rows. A null column is absent, as it is on the wire. */
export function decodeDataSet(decoder: Decoder, origin: Origin, diffgram: XmlElement): StructValue {
  const columnTypes = readTables(child(origin.element, 'schema'));
  const tables = new Map<string, ArrayValue>();
  const table = (name: string, element: XmlElement): ArrayValue => {
    const rows = tables.get(unescapeName(name)) ?? {
      kind: 'array',
      element,
      typedBy: 'dataset',
      items: [],
      repeated: true,
    };
    tables.set(unescapeName(name), rows);
    return rows;
  };
  // The diffgram's other children are diffgr:before and diffgr:errors.
  const current = diffgram.children.find((each) => each.namespace !== diffgram.namespace);
  for (const name of columnTypes.keys()) table(name, current ?? diffgram);

  const addRow = (row: XmlElement): void => {
    const fields = new Map<string, Value>();
    table(row.local, row).items.push({ kind: 'struct', element: row, typedBy: 'dataset', fields });
    for (const { namespace, local, value } of row.attributes) {
      if (namespace) continue;
      const type = columnTypes.get(row.local)?.get(local);
      fields.set(
        unescapeName(local),
        decodeSimple({ element: row, type, typedBy: 'dataset' }, local, value, type && textTypeOf(type)),
      );
    }
    for (const column of row.children) {
      const type = columnTypes.get(row.local)?.get(column.local);
      if (!type && columnTypes.has(column.local)) addRow(column);
      else
        fields.set(
          unescapeName(column.local),
          decoder.accessor(column, type ? { type, typedBy: 'dataset' } : nothingExpected),
        );
    }
  };
  current?.children.forEach(addRow);
  return { kind: 'struct', element: origin.element, typedBy: 'dataset', fields: tables };
}
