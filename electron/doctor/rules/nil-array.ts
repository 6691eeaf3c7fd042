import { isNil, xsiType } from '../../soap/message/instance';
import type { Value } from '../../soap/message/value';
import { isEncodingNamespace, isInstanceNamespace } from '../../soap/xml/names';
import { anyType } from '../../soap/xsd/built-in-types';
import { annotatorFor } from '../encoding';
import { Prefixes } from '../prefixes';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

/** Without a contract, an array can be recognised only by the type name that generators give it. */
const isArrayByName = ({ message }: ExaminedMessage, { kind, element, type }: Value): boolean =>
  kind === 'nil' &&
  message.encoded &&
  !message.operation &&
  (!type || (type.kind === 'complex' && type.content === 'any')) &&
  /^ArrayOf[\p{L}_]/u.test(xsiType(element)?.local ?? '');

export const nilArray: Rule = {
  name: 'nil-array',
  title: 'A nil array may mean an empty one',
  breaks: ['Apache SOAP', 'PHP'],
  reproducedOn: 'PHP',
  inMessage: (examined) =>
    examined
      .accessors()
      .filter(({ value }) => isArrayByName(examined, value))
      .map(({ element }) => ({
        at: element,
        message: `${element.local} is nil, and its type is named as an array's. Apache SOAP clients expect an array of size 0 and fail here.`,
      })),
  repair: {
    does: 'Turns a nil array into one of size 0',
    apply(examined) {
      const annotator = annotatorFor(examined);
      const prefixes = new Prefixes(examined.message.envelope.root);
      const nils = new Map(
        examined.accessors().flatMap(({ value }) => (isNil(value.element) ? [[value.element, value]] : [])),
      );
      const edits = [...nils.values()].flatMap((value) => {
        const { element, type, kind } = value;
        const shape = type?.kind === 'complex' ? type.array : undefined;
        // With a mapping that reads nil as empty, the value is an array already.
        if (!shape && kind !== 'array' && !isArrayByName(examined, value)) return [];
        const nil = element.attributes.filter(
          ({ namespace, local }) => isInstanceNamespace(namespace) && local !== 'type',
        );
        // The message's own arrayType is kept, since it may say more about the items than the contract does.
        const stated = element.attributes.find(
          ({ namespace, local }) => isEncodingNamespace(namespace) && local === 'arrayType',
        );
        if (stated) {
          const emptied = stated.value.replace(/\[[^[]*$/, (size) => `[${size.split(',').fill('0').join(',')}]`);
          return prefixes.set(element, [{ name: stated, value: emptied }], nil);
        }
        const sizes = Array.from({ length: shape?.dimensions ?? 1 }, () => 0);
        return prefixes.set(
          element,
          examined.message.encoded ? annotator.array(anyType, shape?.itemType ?? anyType, sizes) : [],
          nil,
        );
      });
      return { edits: prefixes.declaredFor(edits) };
    },
  },
};
