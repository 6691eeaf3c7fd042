import { resolveName, type NamespaceScope } from '../xml/element';
import type { TextValue } from '../xml/writer';
import { listItems } from '../xsd/check-value';
import type { SimpleType } from '../xsd/model';

/** A value taken from a schema, fit for a message: a QName's prefix means nothing outside the schema's `scope`. */
export function schemaValue(type: SimpleType, written: string, scope: NamespaceScope | undefined): TextValue {
  const { itemType } = type;
  if (itemType?.builtIn === 'QName')
    return listItems(written).map((item) => schemaValue(itemType, item, scope ?? itemType.facets.scope));
  const name = type.builtIn === 'QName' && scope && resolveName(scope, written);
  // libxml2 compares an element with its fixed value as text, so the schema's own prefix is kept.
  return name ? { ...name, prefix: /^\s*([^\s:]+):/.exec(written)?.[1] } : written;
}
