import { lengthFault, positionOf, readArrayHeader } from '../../soap/message/array-header';
import { setAttributes } from '../../soap/xml/edits';
import { isEncodingNamespace } from '../../soap/xml/names';
import type { Rule } from '../rule';

export const arrayLength: Rule = {
  name: 'array-length',
  title: "An array's declared size is not its number of items",
  breaks: ['Apache SOAP', 'ASMX', 'gSOAP'],
  repair: {
    does: 'Declares the size that it has',
    apply: ({ elements }) => ({
      edits: elements().flatMap((element) => {
        const header = readArrayHeader(element);
        const size = element.attributes.find(
          ({ namespace, local }) => isEncodingNamespace(namespace) && /^array(Type|Size)$/.test(local),
        );
        const isPlain = header?.sizes.length === 1 && !header.offset && !element.children.some(positionOf);
        if (!isPlain || !size || !lengthFault(element, header)) return [];
        return setAttributes(element, [
          [size, size.value.replace(/(?<!\d)\d+(?=\s*(?:\]\s*)?$)/, String(element.children.length))],
        ]);
      }),
    }),
  },
};
