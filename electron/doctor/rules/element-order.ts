import { remember } from '#shared/collections';
import type { Value } from '../../soap/message/value';
import { layoutOf } from '../../soap/wsdl/find-operation';
import { replaceElement, type TextEdit } from '../../soap/xml/edits';
import type { XmlElement } from '../../soap/xml/element';
import { matchContent } from '../../soap/xsd/content-model';
import { fieldsOf } from '../../soap/xsd/fields';
import type { Rule } from '../rule';
import type { Accessor, ExaminedMessage } from '../examined-message';

/** The children in the schema's order, if they are out of order and that is all that is wrong with them. */
function sorted(
  holder: Value,
  members: readonly Accessor[],
  { message, direction }: ExaminedMessage,
): XmlElement[] | undefined {
  const layout = message.operation && layoutOf(message.operation, direction);
  const type = holder.type ?? (holder === message.values && layout?.rpc ? layout.body[0]?.type : undefined);
  if (type?.kind !== 'complex' || !type.particle || members.length !== holder.element.children.length) return undefined;
  const { particle } = type;
  const { list, byName } = fieldsOf(type);
  const rank = ({ declared }: Accessor): number => {
    const field = byName.get(declared?.name.local ?? '')?.find(({ element }) => element === declared);
    return field ? list.indexOf(field.head ?? field) : list.length;
  };
  const fits = (order: readonly Accessor[]): boolean =>
    matchContent(
      particle,
      order.map((each) => each.declared?.name ?? each.element),
    ).complete;
  if (fits(members)) return undefined;
  const ordered = [...members].sort((a, b) => rank(a) - rank(b));
  return fits(ordered) ? ordered.map(({ element }) => element) : undefined;
}

export const elementOrder: Rule = {
  name: 'element-order',
  title: "Elements are not in the schema's order",
  breaks: ['Spyne', 'WCF', 'any validating stack'],
  reproducedOn: 'Spyne',
  fromValidation: true,
  repair: {
    does: "Puts elements in the schema's order",
    apply(examined) {
      const byHolder = new Map<Value, Accessor[]>();
      for (const each of examined.message.encoded ? [] : examined.accessors())
        remember(byHolder, each.holder, () => []).push(each);
      const moves = new Map<XmlElement, XmlElement>();
      for (const [holder, members] of byHolder)
        sorted(holder, members, examined)?.forEach((element, index) =>
          moves.set(members[index]?.element ?? element, element),
        );
      // An element that moves takes along whatever has moved inside it.
      const written = (element: XmlElement): string => {
        let text = '';
        let from = element.start;
        for (const child of element.children) {
          text += element.source.text.slice(from, child.start) + written(moves.get(child) ?? child);
          from = child.end;
        }
        return text + element.source.text.slice(from, element.end);
      };
      const { root } = examined.message.envelope;
      const edits: TextEdit[] = moves.size > 0 ? [replaceElement(root, written(root))] : [];
      return { edits };
    },
  },
};
