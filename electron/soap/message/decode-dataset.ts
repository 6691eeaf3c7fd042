import { child, type XmlElement } from '../xml/element';
import { textTypeOf } from '../xsd/model';
import { readTables, unescapeName } from './dataset-schema';
import { decodeSimple } from './decode-struct';
import type { Decoder } from './decoder';
import { nothingExpected } from './expectation';
import type { ArrayValue, Origin, StructValue, Value } from './value';

/** A DataSet as its tables, each an array of rows. A null column is absent, as it is on the wire. */
export function decodeDataSet(decoder: Decoder, origin: Origin, diffgram: XmlElement): StructValue {
  const columnTypes = new Map(
    Array.from(readTables(child(origin.element, 'schema')), ([name, { columns }]) => [
      name,
      new Map(columns.map((column) => [column.name.local, column.type])),
    ]),
  );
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
