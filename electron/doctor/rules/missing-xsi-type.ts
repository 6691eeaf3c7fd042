import { listOf, plural } from '#shared/text';
import { readArrayHeader } from '../../soap/message/array-header';
import { xsiType } from '../../soap/message/instance';
import type { Value } from '../../soap/message/value';
import { namespaces, qname } from '../../soap/xml/names';
import { anyType } from '../../soap/xsd/built-in-types';
import { isOpen } from '../../soap/xsd/model';
import { annotatorFor } from '../encoding';
import { Prefixes } from '../prefixes';
import type { Rule } from '../rule';
import type { Accessor, ExaminedMessage } from '../examined-message';

const hasNoStatedType = ({ kind, element, typedBy }: Value): boolean =>
  !['xml', 'attachment', 'reference'].includes(kind) && typedBy !== 'xsi:type' && !xsiType(element);

/** The values whose type a receiver with no WSDL cannot know. An array's `arrayType` gives the type of its items. */
export function untypedAccessors({ message, accessors }: ExaminedMessage): Accessor[] {
  const isItem = ({ holder }: Accessor): boolean =>
    holder.kind === 'array' && readArrayHeader(holder.element)?.itemTypeName !== undefined;
  return message.encoded
    ? accessors().filter((each) => each.part === 'values' && hasNoStatedType(each.value) && !isItem(each))
    : [];
}

export const missingXsiType: Rule = {
  name: 'missing-xsi-type',
  title: 'Encoded values carry no xsi:type',
  breaks: ['Apache SOAP', 'PHP with no WSDL', 'Axis with no WSDL'],
  reproducedOn: 'PHP',
  inMessage(examined) {
    const untyped = untypedAccessors(examined).filter(({ value }) => value.kind !== 'nil');
    const names = listOf([...new Set(untyped.map(({ element }) => element.local))], 'and', 4);
    const message =
      `${plural(untyped.length, 'value carries', 'values carry')} no xsi:type. ` +
      `A stack that takes types from the message reads ${names} as text, or needs a mapping for each name.`;
    // A service that has a WSDL usually takes the types of its parameters from there.
    const severity = examined.direction === 'request' && examined.message.operation ? 'info' : 'warning';
    return untyped.slice(0, 1).map(({ element }) => ({ at: element, message, severity }));
  },
  repair: {
    does: 'Adds xsi:type from the WSDL or the mappings',
    apply(examined) {
      if (untypedAccessors(examined).length === 0) return {};
      const annotator = annotatorFor(examined);
      const prefixes = new Prefixes(examined.message.envelope.root);
      const values = new Map(
        examined
          .accessors()
          .flatMap(({ value, part }) => (part !== 'fault' && hasNoStatedType(value) ? [[value.element, value]] : [])),
      );
      const edits = [...values.values()].flatMap(({ element, type, kind }) => {
        const isArray = kind === 'array' || (type?.kind === 'complex' && type.array !== undefined);
        const stated = isArray ? { ...anyType, name: qname(namespaces.encoding11, 'Array') } : type;
        return stated && (isArray || stated.name?.local !== 'anyType' || !isOpen(stated))
          ? prefixes.set(element, annotator.type(stated, true))
          : [];
      });
      return { edits: prefixes.declaredFor(edits) };
    },
  },
};
