import { LatherError } from '#shared/errors';
import { formatPath, type PathStep } from '#shared/values';
import type { Capture, SoapHeader } from '#shared/workspace/scope';
import type { DecodedMessage } from '../../soap/message/decode-message';
import { soapPrefixes } from '../../soap/message/envelope';
import { isProtocolAttribute, xsiType } from '../../soap/message/instance';
import { dereference, membersOf, type Value } from '../../soap/message/value';
import { isEnvelopeNamespace, isInstanceNamespace, qname, type QName } from '../../soap/xml/names';
import { element, text, writeXml, type AttributeNode, type ElementNode } from '../../soap/xml/writer';

/** A response's header with each value replaced by a variable, and the captures that fill those variables. */
export function sessionHeader(message: DecodedMessage, name: string): { header: SoapHeader; captures: Capture[] } {
  const block = message.headers.fields.get(name);
  if (!block)
    throw new LatherError('not-found', `The response has no header named ${name}.`, 'Choose one under SOAP headers.');
  const captures: Capture[] = [];
  const variableFor = (path: PathStep[]): string => {
    const stem = String(path.findLast((step) => typeof step === 'string' && step !== '#text')).replace('@', '');
    const variable = captures.some((each) => each.variable === stem) ? path.join('.') : stem;
    captures.push({ variable, from: 'headers', path: formatPath(path) });
    return `{{${variable}}}`;
  };

  // Built from the value and not from the text, because ASMX keeps an encoded header's content behind references.
  const write = (accessor: Value, path: PathStep[]): ElementNode[] => {
    const value = dereference(accessor);
    if (value.kind === 'array' && value.repeated)
      return value.items.flatMap((item, index) => (item ? write(item, [...path, index]) : []));
    const own = (of: QName): QName => qname(of.namespace, of.local);
    const kept = value.element.attributes.flatMap((each): AttributeNode[] => {
      if (isInstanceNamespace(each.namespace))
        return [{ name: own(each), value: (each.local === 'type' && xsiType(value.element)) || each.value }];
      if (isProtocolAttribute(each, message.encoded))
        return isEnvelopeNamespace(each.namespace) && each.local === 'encodingStyle'
          ? [{ name: own(each), value: each.value }]
          : [];
      return [{ name: own(each), value: variableFor([...path, `@${each.local}`]) }];
    });
    const members = path.length > 16 ? [] : membersOf(value).filter(([step]) => !String(step).startsWith('@'));
    const children = members.flatMap(([step, member]) => {
      if (step === '#text') return [text(variableFor([...path, step]))];
      return member ? write(member, [...path, step]) : [];
    });
    return [element(own(accessor.element), kept, value.kind === 'simple' ? [text(variableFor(path))] : children)];
  };
  const xml = write(block, [name])
    .map((node) => writeXml(node, { prefixes: soapPrefixes(message.envelope.version) }))
    .join('\n');
  return { header: { except: message.operationName ? [message.operationName] : undefined, xml }, captures };
}
