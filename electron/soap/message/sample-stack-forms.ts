import { listOf } from '#shared/text';
import { qname } from '../xml/names';
import { comment, element, text, type ElementNode, type XmlNode } from '../xml/writer';
import { xsdType } from '../xsd/built-in-types';
import { isEmptiable, type Type } from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import type { SchemaSet } from '../xsd/schema-set';
import { partReferenceOf, sampleReference } from './attachment-fields';
import { dataSetShapeOf, unescapeName, type TypedShape } from './dataset-schema';
import { sampleDataSet } from './write-dataset';

const untypedNote = 'the contract does not name the tables and columns: change them in the schema and in the rows';

/**
 * .NET reads a typed DataSet's rows only from a diffgram, which its own contract does not allow. The one sample that
 * is both valid and understood has no rows.
 */
function emptyTypedSet({ name, tables }: TypedShape, schemas: SchemaSet | undefined): XmlNode[] | undefined {
  const type = schemas?.element(name)?.type;
  if (type?.kind !== 'complex' || (type.particle && !isEmptiable(type.particle))) return undefined;
  const names = tables.map((table) => unescapeName(table.name.local));
  const note = `an empty DataSet: add rows of ${listOf(names)} in the form or as JSON, because .NET reads only a diffgram`;
  return [comment(note), element(name)];
}

/** Fills an element whose stack sends something other than what its type describes. It gives false for any other. */
export function fillStackSample(node: ElementNode, type: Type, schemas: SchemaSet | undefined): boolean {
  if (type.kind === 'simple' && partReferenceOf(type) === 'href') {
    node.attributes.push({ name: qname('', 'href'), value: sampleReference });
    return true;
  }
  const shape = dataSetShapeOf(type, schemas);
  if (!shape) return false;
  const content =
    shape.kind === 'typed' ? emptyTypedSet(shape, schemas) : [comment(untypedNote), ...sampleDataSet(shape)];
  if (!content) return false;
  // A typed DataTable names itself in fixed attributes.
  for (const { name, fixed, required } of type.kind === 'complex' ? type.attributes : [])
    if (required && fixed !== undefined) node.attributes.push({ name, value: fixed });
  node.children = content;
  return true;
}

/** Gives each field of a sample that names a part an ordinary value of its type. */
export function dropPartReferences(nodes: readonly XmlNode[]): void {
  for (const node of nodes) {
    if (node.kind === 'text' && node.value === sampleReference) node.value = sampleValue(xsdType('anyURI'));
    if (node.kind !== 'element') continue;
    const link = node.attributes.find(({ name, value }) => name.local === 'href' && value === sampleReference);
    node.attributes = node.attributes.filter((each) => each !== link);
    if (link) node.children = [text(sampleValue(xsdType('base64Binary')))];
    else dropPartReferences(node.children);
  }
}
