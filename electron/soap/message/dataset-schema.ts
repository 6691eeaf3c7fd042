import { attribute, attributeIn, child, descendants, isTrue, type XmlElement } from '../xml/element';
import { isSchemaNamespace, namespaces, qname, type QName } from '../xml/names';
import { builtInType } from '../xsd/built-in-types';
import { fieldsOf } from '../xsd/fields';
import { textTypeOf, type ComplexType, type Particle, type SimpleType, type Type } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';
import { nameInValue } from './instance';

/** Names are as they are on the wire, escapes included. */
export interface Column {
  name: QName;
  /** Absent if the schema does not give a built-in type. */
  type?: Type;
  isAttribute?: boolean;
  /** XML Schema has no type for a GUID, so .NET marks a string column as one. */
  isGuid?: boolean;
}

export interface Table {
  name: QName;
  columns: Column[];
  /** Its rows stand inside the rows of another table. */
  isNested?: boolean;
}

export interface TypedShape {
  kind: 'typed';
  name: QName;
  schema: XmlElement;
  tables: Table[];
}

/** What a contract says of a DataSet. Only for a typed one does it name the tables. */
export type DataSetShape = { kind: 'set' | 'table' } | TypedShape;

/** .NET writes a character that a name cannot hold as `_x0020_`. */
export function unescapeName(name: string): string {
  return name.replace(/_x([\da-fA-F]{4}|000[\da-fA-F]{5}|0010[\da-fA-F]{4})_/g, (_escape, code: string) =>
    String.fromCodePoint(parseInt(code, 16)),
  );
}

/** .NET follows the fourth edition of XML 1.0, which has fewer letters than Unicode does. */
const isLetter = (character: string): boolean => /^(?![ªµº])(?=[\0-\ud7a3])[\p{L}_]$/u.test(character);

export function escapeName(name: string): string {
  return name.replace(/_(?=x[\da-fA-F]{4}(?:[\da-fA-F]{4})?_)|[^_]/gu, (character, index: number) => {
    const mayFollow = index > 0 && /^(?=[\0-\ud7a3])[\p{Nd}\p{M}.·-]$/u.test(character);
    if (character !== '_' && (isLetter(character) || mayFollow)) return character;
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return `_x${code.padStart(code.length > 4 ? 8 : 4, '0')}_`;
  });
}

const isDataSetElement = (node: XmlElement): boolean => attributeIn(node, 'IsDataSet') !== undefined;

/** The name that a declaration in an inline schema gives to its elements or attributes. */
function declaredName(node: XmlElement, local: string, schema: XmlElement): QName {
  const form = attribute(node, 'form') ?? attribute(schema, `${node.local}FormDefault`);
  const isQualified = node.parent === schema || form === 'qualified';
  return qname((isQualified && attribute(schema, 'targetNamespace')) || '', local);
}

export function dataSetNameIn(schema: XmlElement): QName {
  const node = schema.children.find(isDataSetElement);
  return qname(attribute(schema, 'targetNamespace') ?? '', (node && attribute(node, 'name')) ?? 'NewDataSet');
}

/** The tables of the schema that travels with a DataSet, by their local names. */
export function readTables(schema: XmlElement | undefined): Map<string, Table> {
  const tables = new Map<string, Table>();
  if (!schema) return tables;
  const tableAround = (node: XmlElement | undefined): Table | undefined => {
    if (!node) return undefined;
    if (node.local !== 'element') return tableAround(node.parent);
    return isDataSetElement(node) ? undefined : tables.get(attribute(node, 'name') ?? '');
  };
  for (const node of descendants(schema)) {
    const local = (node.local === 'element' || node.local === 'attribute') && attribute(node, 'name');
    if (!local || isDataSetElement(node)) continue;
    const name = declaredName(node, local, schema);
    const table = tableAround(node.parent);
    if (child(node, 'complexType')) {
      tables.set(local, { name, columns: [], isNested: table !== undefined });
      continue;
    }
    const restriction = child(child(node, 'simpleType'), 'restriction');
    const written = attribute(node, 'type') ?? (restriction && attribute(restriction, 'base'));
    const type = written ? builtInType(nameInValue(node, written)) : undefined;
    table?.columns.push({ name, type, isAttribute: node.local === 'attribute' });
  }
  return tables;
}

/** The tables that a typed DataSet's element holds at any depth. */
function declaredTables(holder: ComplexType, tables = new Map<string, Table>(), isNested = false): Table[] {
  for (const { element } of fieldsOf(holder).list) {
    const { name, type } = element;
    if (type.kind === 'simple' || type.content || tables.has(name.local)) continue;
    const elements = fieldsOf(type).list.map((field) => field.element);
    const columns = [
      ...elements.filter((each) => each.type.kind === 'simple' || each.type.content),
      ...type.attributes.map((use) => ({ name: use.name, type: use.type, isAttribute: true })),
    ];
    tables.set(name.local, { name, columns, isNested });
    declaredTables(type, tables, true);
  }
  return [...tables.values()];
}

function typedShape(namespace: string, schemas: SchemaSet | undefined): DataSetShape | undefined {
  const schema = schemas
    ?.index()
    .documents.find(
      ({ root, targetNamespace }) =>
        targetNamespace === namespace && root.children.some((node) => isTrue(attributeIn(node, 'IsDataSet'))),
    )?.root;
  const name = schema && dataSetNameIn(schema);
  const type = name && schemas?.element(name)?.type;
  return schema && name && type?.kind === 'complex'
    ? { kind: 'typed', name, schema, tables: declaredTables(type) }
    : undefined;
}

const onlyNamespaceOf = (particle: Particle | undefined): string | undefined =>
  particle?.kind === 'any' && !particle.except && particle.namespaces.length === 1 ? particle.namespaces[0] : undefined;

/** Recognises the content models with which .NET and Mono describe a DataSet, a DataTable and a typed DataSet. */
export function dataSetShapeOf(type: Type, schemas: SchemaSet | undefined): DataSetShape | undefined {
  const model = type.kind === 'complex' ? type.particle : undefined;
  if (model?.kind !== 'sequence' || model.particles.length > 2) return undefined;
  const [first, second] = model.particles;
  const namespace = onlyNamespaceOf(first);
  if (!second) return namespace ? typedShape(namespace, schemas) : undefined;
  if (second.kind !== 'any') return undefined;
  if (first?.kind === 'element')
    return first.element.name.local === 'schema' && isSchemaNamespace(first.element.name.namespace)
      ? { kind: 'set' }
      : undefined;
  if (namespace !== namespaces.xsd || onlyNamespaceOf(second) !== namespaces.diffgram) return undefined;
  return { kind: model.max === 1 && first?.max === Infinity ? 'table' : 'set' };
}

export const cellTypeOf = ({ type }: Column): SimpleType | undefined => type && textTypeOf(type);
