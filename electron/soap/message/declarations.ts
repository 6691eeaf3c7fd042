import type { QName } from '../xml/names';
import { matchContent } from '../xsd/content-model';
import { fieldNamed, fieldsOf } from '../xsd/fields';
import type { ComplexType, ElementDeclaration } from '../xsd/model';
import type { SchemaSet } from '../xsd/schema-set';

/**
 * The declaration of each of a type's children. The place decides, because a wildcard may take an element that has a
 * field's name. After the first child that does not fit, the name decides.
 */
export function declarationsInOrder(
  type: ComplexType,
  names: readonly QName[],
  schemas: SchemaSet | undefined,
): (ElementDeclaration | undefined)[] {
  const fields = fieldsOf(type);
  const terms = type.particle ? matchContent(type.particle, names).terms : [];
  return names.map((name, position) => {
    const term = terms[position];
    if (term?.kind === 'any') return term.processContents === 'skip' ? undefined : schemas?.element(name);
    const isOwnName = term?.element.name.local === name.local && term.element.name.namespace === name.namespace;
    return isOwnName ? term.element : (fieldNamed(fields, name)?.element ?? schemas?.element(name));
  });
}
