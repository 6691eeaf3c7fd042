import { readArrayHeader } from '../../soap/message/array-header';
import { isNil, xsiType } from '../../soap/message/instance';
import type { ArrayValue } from '../../soap/message/value';
import { annotatorFor } from '../encoding';
import { Prefixes } from '../prefixes';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

function arraysWithoutType({ message, accessors }: ExaminedMessage): ArrayValue[] {
  const values = new Set(message.encoded ? accessors().map(({ value }) => value) : []);
  // Apache's Vector is an array that never has an arrayType.
  return [...values].flatMap((value) =>
    value.kind === 'array' &&
    !isNil(value.element) &&
    !readArrayHeader(value.element) &&
    xsiType(value.element)?.local !== 'Vector'
      ? value
      : [],
  );
}

export const arrayWithoutType: Rule = {
  name: 'array-without-type',
  title: 'An encoded array has no arrayType',
  breaks: ['ASMX', 'Apache SOAP'],
  reproducedOn: 'ASMX',
  inMessage: (examined) =>
    arraysWithoutType(examined).map(({ element }) => ({
      at: element,
      message: `The array ${element.local} has no arrayType. ASMX hands such an array to the method as null.`,
    })),
  repair: {
    does: 'Adds the item type and size from the WSDL',
    apply(examined) {
      const prefixes = new Prefixes(examined.message.envelope.root);
      const annotator = annotatorFor(examined);
      const edits = arraysWithoutType(examined).flatMap(({ element, type }) =>
        type?.kind === 'complex' && type.array?.dimensions === 1
          ? prefixes.set(element, annotator.array(type, type.array.itemType, [element.children.length]))
          : [],
      );
      return { edits: prefixes.declaredFor(edits) };
    },
  },
};
