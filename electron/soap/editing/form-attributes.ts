import type { FormAction } from '#shared/contract/editing';
import { isProtocolAttribute } from '../message/instance';
import { setAttributes } from '../xml/edits';
import type { XmlAttribute, XmlElement } from '../xml/element';
import { clark, namespaces, sameName, type QName } from '../xml/names';
import { typeLabel, type AttributeUse } from '../xsd/model';
import { sampleValue } from '../xsd/sample-value';
import { inputFor } from './form-row';
import type { Form, Position } from './form-state';
import { isSampleValue } from './samples';

/** Whether an attribute is a part of the element's value, and not of how a stack writes that value. */
export function isOwnAttribute(attribute: XmlAttribute, { context }: Form): boolean {
  const { namespace, local, value } = attribute;
  if (namespace === namespaces.diffgram || namespace === namespaces.msdata) return false;
  const namesPart = namespace === '' && local === 'href' && /^cid:/i.test(value);
  return !namesPart && !isProtocolAttribute(attribute, context.encoded);
}

export function addAttributes(
  form: Form,
  element: XmlElement,
  uses: readonly AttributeUse[],
  inside: (step: string) => Position,
  accessor = element,
): void {
  const undeclared = element.attributes.filter(
    (each) => isOwnAttribute(each, form) && !uses.some(({ name }) => sameName(name, each)),
  );
  const add = (name: QName, use?: AttributeUse): void => {
    // z:Ref belongs to the reference, and every other attribute to the value that it leads to.
    const owner = name.namespace === namespaces.serialization && name.local === 'Ref' ? accessor : element;
    const value = owner.attributes.find((each) => sameName(each, name))?.value;
    const missing = value === undefined && use?.required ? { problem: 'It is required.' } : {};
    const about = {
      label: `@${name.local}`,
      typeLabel: use && typeLabel(use.type),
      documentation: use?.documentation,
      required: use?.required,
    };
    const valueAfter = (action: FormAction): string | undefined => {
      if (action.type === 'set') return action.value;
      if (action.type === 'add' && use) return use.fixed ?? use.default ?? sampleValue(use.type);
      return undefined;
    };
    form.rows.push({
      row: {
        ...inside(`@${clark(name)}`),
        kind: 'attribute',
        state: value === undefined ? 'absent' : 'present',
        ...about,
        ...inputFor(use?.type, value),
        sample: use !== undefined && value !== undefined && isSampleValue(value, use.type, use),
        ...missing,
      },
      edit: (action) => setAttributes(owner, [[name, valueAfter(action)]]),
    });
  };
  for (const use of uses) add(use.name, use);
  for (const each of undeclared) add(each);
}
