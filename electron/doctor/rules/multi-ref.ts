import { LatherError } from '#shared/errors';
import { plural } from '#shared/text';
import { elementsById, idOf, referencedId, serializationRoots, xsiType } from '../../soap/message/instance';
import { attributeNodesOf } from '../../soap/xml/comparable';
import { removeElement, replaceElement, type TextEdit } from '../../soap/xml/edits';
import { descendants, type XmlElement } from '../../soap/xml/element';
import { innerXml } from '../../soap/xml/fragment';
import { isEncodingNamespace, isEnvelopeNamespace, qname, sameName, type QName } from '../../soap/xml/names';
import { element, markup, text, writeXml, type AttributeNode, type ElementNode } from '../../soap/xml/writer';
import { anyType } from '../../soap/xsd/built-in-types';
import { annotatorFor } from '../encoding';
import { namesInText } from '../names-in-text';
import type { Rule } from '../rule';
import type { ExaminedMessage } from '../examined-message';

const maxElements = 500_000;
const maxDepth = 500;

/** Whether an attribute links a reference to its value. */
const isLink = ({ namespace, local }: QName): boolean =>
  namespace ? isEncodingNamespace(namespace) && /^(root|id|ref)$/.test(local) : /^(id|href)$/.test(local);

/** Whether an attribute is about where an element stands, and so does not move with its value. */
const isPositional = ({ namespace, local }: QName): boolean =>
  isEnvelopeNamespace(namespace) ? local !== 'encodingStyle' : isEncodingNamespace(namespace) && local === 'position';

/** The accessor's own attributes, and those of the value that it refers to. */
function attributesOf(accessor: XmlElement, source: XmlElement): AttributeNode[] {
  if (source === accessor) return attributeNodesOf(source).filter(({ name }) => name.local === 'href' || !isLink(name));
  const moved = attributeNodesOf(source).filter(({ name }) => !isLink(name) && !isPositional(name));
  const own = attributeNodesOf(accessor).filter(
    ({ name }) => !isLink(name) && !moved.some((each) => sameName(each.name, name)),
  );
  return [...own, ...moved];
}

/**
 * Returns a function that writes out all the references in an element. That function returns undefined if a reference
 * loops or dangles.
 */
function inliner(
  examined: ExaminedMessage,
  ids: ReadonlyMap<string, XmlElement>,
): (referrer: XmlElement) => ElementNode | undefined {
  const annotator = annotatorFor(examined);
  const nameIn = namesInText(examined);
  const { registry, message } = examined;
  const isTypeName = (name: XmlElement): boolean =>
    name.namespace !== '' && (message.operation ? registry.type(name) !== undefined : name.local !== 'multiRef');
  const open = new Set<XmlElement>();
  let count = 0;
  // References can multiply a small message many times over. This limit refuses that before the work is done.
  const most = Math.min(maxElements, 20_000 + 10 * message.envelope.source.text.length);
  const expand = (accessor: XmlElement): ElementNode | undefined => {
    const id = referencedId(accessor);
    const source = id === undefined ? accessor : ids.get(id);
    if (!source || open.has(source) || referencedId(source) !== undefined) return undefined;
    count++;
    if (count > most || open.size > maxDepth)
      throw new LatherError('limit', 'Written out, the references would make the message too large or too deep.', '');
    const attributes = attributesOf(accessor, source);
    const isIndependent = source !== accessor && source.parent === message.envelope.body;
    // ASMX names an independent element after its type. Inlining loses that name, so it becomes an xsi:type.
    if (isIndependent && !xsiType(source) && !xsiType(accessor) && isTypeName(source))
      attributes.push(...annotator.type({ ...anyType, name: qname(source.namespace, source.local) }, true));
    const name = qname(accessor.namespace, accessor.local);
    if (source.children.length === 0) {
      const value = nameIn(source) ?? source.text;
      return element(name, attributes, value ? [text(value)] : []);
    }
    if (source.text.trim()) return element(name, attributes, [markup(innerXml(source))]);
    open.add(source);
    const children = source.children.flatMap((child) => expand(child) ?? []);
    open.delete(source);
    return children.length === source.children.length ? element(name, attributes, children) : undefined;
  };
  return expand;
}

const referrersIn = (elements: readonly XmlElement[]): XmlElement[] =>
  elements.flatMap((each) => [...descendants(each)]).filter((each) => referencedId(each) !== undefined);

export const multiRef: Rule = {
  name: 'multi-ref',
  title: 'Values stand behind references',
  breaks: ['WCF', 'JAX-WS', 'node-soap and other clients with little SOAP encoding'],
  inMessage({ message, elements }) {
    const referrers = message.encoded ? elements().filter((each) => referencedId(each) !== undefined) : [];
    const words =
      `${plural(referrers.length, 'value stands', 'values stand')} behind references. ` +
      `That is valid, but a client that does not follow them sees empty elements.`;
    return referrers.slice(0, 1).map((at) => ({ at, message: words, severity: 'info' }));
  },
  repair: {
    does: 'Writes references out in place, except those that loop',
    apply(examined) {
      const { envelope, encoded } = examined.message;
      if (!encoded || !envelope.body) return {};
      const ids = elementsById(envelope.root);
      const expand = inliner(examined, ids);
      const roots = [
        ...(envelope.header ? serializationRoots(envelope.header, true) : []),
        ...serializationRoots(envelope.body, true),
      ];
      const edits: TextEdit[] = [];
      const needed = new Set<XmlElement | undefined>();
      for (const referrer of referrersIn(roots)) {
        const node = expand(referrer);
        if (node) edits.push(replaceElement(referrer, writeXml(node, { scope: referrer.parent?.scope, indent: '' })));
        else needed.add(ids.get(referencedId(referrer) ?? ''));
      }
      for (const each of needed)
        for (const inner of referrersIn(each ? [each] : [])) needed.add(ids.get(referencedId(inner) ?? ''));
      const independent = [...(envelope.header?.children ?? []), ...envelope.body.children].filter(
        (each) =>
          idOf(each) !== undefined &&
          !roots.includes(each) &&
          ![...descendants(each)].some((inner) => needed.has(inner)),
      );
      return edits.length > 0 ? { edits: [...edits, ...independent.map(removeElement)] } : {};
    },
  },
};
