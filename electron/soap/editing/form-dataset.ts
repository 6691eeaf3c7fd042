import type { FormRow } from '#shared/contract/editing';
import {
  cellTypeOf,
  dataSetNameIn,
  dataSetShapeOf,
  readTables,
  unescapeName,
  type Table,
} from '../message/dataset-schema';
import { sampleDataSet } from '../message/write-dataset';
import { child, type XmlElement } from '../xml/element';
import { namespaces, qname, type QName } from '../xml/names';
import { anySimpleType, anyType, xsdType } from '../xsd/built-in-types';
import {
  structOf,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  type Particle,
  type Type,
} from '../xsd/model';
import { positionsInside, type Form, type Position } from './form-state';

const rowState: AttributeUse = {
  name: qname(namespaces.diffgram, 'hasChanges'),
  type: { ...xsdType('string'), facets: { enumeration: ['inserted', 'modified', 'descent'] } },
  required: false,
  documentation: 'A new row is "inserted". Without this attribute, .NET takes the row as unchanged.',
};

const optional = (element: ElementDeclaration, max: number): Particle => ({ kind: 'element', element, min: 0, max });

const additionOf = ({ local }: QName, at: Position): FormRow => ({
  ...at,
  kind: 'addition',
  label: unescapeName(local),
  state: 'absent',
});

function rowDeclaration({ name, columns }: Table): ElementDeclaration {
  const cells = columns
    .filter(({ isAttribute }) => !isAttribute)
    .map((column) => ({ name: column.name, type: column.type ?? anyType, nillable: false }));
  const attributes = columns
    .filter(({ isAttribute }) => isAttribute)
    .map((column) => ({ name: column.name, type: cellTypeOf(column) ?? anySimpleType, required: false }));
  return {
    name,
    type: { ...structOf('sequence', cells, 0), name: qname('', 'row'), attributes: [...attributes, rowState] },
    nillable: false,
    documentation:
      'A row of this table. A column that is left out is null. To change the columns, edit the schema in the XML.',
  };
}

/** Offers the first row of a typed DataSet that is empty, and has no diffgram yet. */
function addEmptyTypedSet(form: Form, element: XmlElement, type: Type, at: Position): boolean {
  const shape = dataSetShapeOf(type, form.context.registry.schemas);
  const isEmpty = element.children.length <= 1 && !element.children[0]?.children.length;
  if (shape?.kind !== 'typed' || !isEmpty) return false;
  for (const [index, table] of shape.tables.filter(({ isNested }) => !isNested).entries()) {
    form.rows.push({
      row: additionOf(table.name, positionsInside(at)(`${index} +`)),
      edit: () => [form.edits.fill(element, sampleDataSet(shape, table))],
    });
  }
  return true;
}

/**
 * Adds the rows of a DataSet's tables, typed by the schema that stands before them. The schema itself is edited in the
 * XML. It gives false, and adds nothing, for an element that is not a DataSet.
 */
export function addDataSet(form: Form, element: XmlElement, type: Type, at: Position): boolean {
  const schema = child(element, 'schema', namespaces.xsd);
  const diffgram = child(element, 'diffgram', namespaces.diffgram);
  if (!schema || !diffgram || element.children.length > 2) return addEmptyTypedSet(form, element, type, at);
  const tables = [...readTables(schema).values()].filter(({ isNested }) => !isNested).map(rowDeclaration);
  const first = form.rows.length;
  // The diffgram's other children are diffgr:before and diffgr:errors.
  const current = diffgram.children.find(({ namespace }) => namespace !== diffgram.namespace);
  if (current) {
    const particles = tables.map((table) => optional(table, Infinity));
    const holder: ComplexType = {
      kind: 'complex',
      attributes: [],
      particle: { kind: 'sequence', particles, min: 1, max: 1 },
    };
    form.addContent(current, holder, at);
    for (const { row } of form.rows.slice(first)) row.label = unescapeName(row.label);
  } else {
    for (const [index, table] of tables.entries()) {
      const holder = { name: dataSetNameIn(schema), type: structOf('sequence', [table], 1), nillable: false };
      form.rows.push({
        row: additionOf(table.name, positionsInside(at)(`${index} +`)),
        edit: () => form.edits.add({ parent: diffgram }, holder),
      });
    }
  }
  return true;
}
