import { isNil } from '../../soap/message/instance';
import { isEncodingNamespace, isInstanceNamespace } from '../../soap/xml/names';
import { anyType } from '../../soap/xsd/built-in-types';
import { annotatorFor } from '../encoding';
import { Prefixes } from '../prefixes';
import type { Rule } from '../rule';

export const nilArray: Rule = {
  name: 'nil-array',
  title: 'A nil array may mean an empty one',
  breaks: ['Apache SOAP', 'PHP'],
  reproducedOn: 'PHP',
  repair: {
    does: 'Turns a nil array into one of size 0',
    apply(specimen) {
      const annotator = annotatorFor(specimen);
      const prefixes = new Prefixes(specimen.message.envelope.root);
      const nils = new Map(
        specimen.accessors().flatMap(({ value }) => (isNil(value.element) ? [[value.element, value]] : [])),
      );
      const edits = [...nils.values()].flatMap(({ element, type, kind }) => {
        const shape = type?.kind === 'complex' ? type.array : undefined;
        // With a mapping that reads nil as empty, the value is an array already.
        if (!shape && kind !== 'array') return [];
        const nil = element.attributes.filter(
          ({ namespace, local }) => isInstanceNamespace(namespace) && local !== 'type',
        );
        // What the message says of its items may be more than is known otherwise.
        const stated = element.attributes.find(
          ({ namespace, local }) => isEncodingNamespace(namespace) && local === 'arrayType',
        );
        if (stated) {
          const value = stated.value.replace(/\[[^[]*$/, (size) => `[${size.split(',').fill('0').join(',')}]`);
          return prefixes.set(element, [{ name: stated, value }], nil);
        }
        const sizes = Array.from({ length: shape?.dimensions ?? 1 }, () => 0);
        return prefixes.set(
          element,
          specimen.message.encoded ? annotator.array(anyType, shape?.itemType ?? anyType, sizes) : [],
          nil,
        );
      });
      return { edits: prefixes.declaredFor(edits) };
    },
  },
};
