import { partReferenceOf, sampleReference } from '../message/attachment-fields';
import { isNil, isProtocolAttribute } from '../message/instance';
import { referenceIn } from '../message/referents';
import { attribute, descendants, type XmlElement } from '../xml/element';
import { sameName } from '../xml/names';
import { readMessageXml } from '../xml/read-message';
import { fieldsOf } from '../xsd/fields';
import { isOpen, textTypeOf, type SimpleType, type Type } from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { actualType, itemDeclaration, type EditingContext } from './context';
import { fieldFor } from './form-groups';

/** With more elements and attributes than this, it is quicker to add the wanted fields than to remove the others. */
const mostFieldsInSmallSample = 40;

export function isLargeSample(envelope: string): boolean {
  const { root } = readMessageXml(envelope);
  let count = 0;
  for (const { attributes } of root ? descendants(root) : [])
    count += 1 + attributes.filter((each) => !isProtocolAttribute(each, true)).length;
  return count > mostFieldsInSmallSample;
}

/** Whether a sample has this value. With no type, the element may hold anything. */
export function isSampleValue(
  value: string,
  type: SimpleType | undefined,
  declared: { fixed?: string; default?: string } | undefined,
): boolean {
  if (value === sampleReference && partReferenceOf(type)) return true;
  if (type?.builtIn === 'ID' && /^id\d+$/.test(value)) return true;
  return value === (declared?.fixed ?? (declared?.default || (type ? sampleValue(type) : 'string')));
}

/** Whether an element holds nothing but sample values, at any depth. When in doubt, it counts as the user's work. */
export function isSampleChild(element: XmlElement, parentType: Type, context: EditingContext): boolean {
  if (parentType.kind === 'simple' || !element.parent) return false;
  const declaration = parentType.array
    ? itemDeclaration(element.parent, parentType, context)
    : fieldFor(fieldsOf(parentType), element)?.element;
  if (!declaration || isNil(element) || referenceIn(element, context.encoded) !== undefined) return false;

  const type = actualType(element, declaration.type, context);
  const href = partReferenceOf(type) === 'href' ? attribute(element, 'href') : undefined;
  if (href !== undefined) return href === sampleReference;
  const uses = type.kind === 'complex' ? type.attributes : [];
  const hasSampleAttributes = element.attributes.every((each) => {
    const use = uses.find(({ name }) => sameName(name, each));
    return use ? isSampleValue(each.value, use.type, use) : isProtocolAttribute(each, context.encoded);
  });
  if (!hasSampleAttributes) return false;
  const textType = textTypeOf(type);
  if (element.children.length === 0 && (textType || isOpen(type)))
    return isSampleValue(element.text, textType, declaration);
  return element.text.trim() === '' && element.children.every((child) => isSampleChild(child, type, context));
}
