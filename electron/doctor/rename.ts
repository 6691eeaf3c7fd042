import { attributeNodesOf } from '../soap/xml/comparable';
import { replaceText, type TextEdit } from '../soap/xml/edits';
import { contentEnd, isSelfClosing, type XmlElement } from '../soap/xml/element';
import type { QName } from '../soap/xml/names';
import { namesInText } from './names-in-text';
import { Prefixes } from './prefixes';
import type { ExaminedMessage } from './examined-message';

/** Gives a prefix to each name in the element's values that relied on the default namespace. */
function withoutDefault(element: XmlElement, inText: QName | undefined, prefixes: Prefixes): TextEdit[] {
  const attributes = attributeNodesOf(element).filter(
    ({ value }, index) => typeof value !== 'string' && !element.attributes[index]?.value.includes(':'),
  );
  const edits = attributes.length > 0 ? prefixes.set(element, attributes) : [];
  if (inText && !element.text.includes(':'))
    edits.push(replaceText(element, `${prefixes.at(element, inText.namespace)}:${inText.local}`));
  return edits;
}

/** Gives elements other names or namespaces. All the others keep theirs, and all else stays as it is written. */
export function renameElements(examined: ExaminedMessage, names: ReadonlyMap<XmlElement, QName>): TextEdit[] {
  if (names.size === 0) return [];
  const { root } = examined.message.envelope;
  const nameIn = namesInText(examined);
  const prefixes = new Prefixes(root);
  const edits: TextEdit[] = [];
  const pending: [XmlElement, string][] = [[root, '']];
  for (const [element, outerDefault] of pending) {
    const { namespace, local } = names.get(element) ?? element;
    const nameEnd = element.start + element.name.length + 1;
    const attributes = element.source.text
      .slice(nameEnd, element.contentStart)
      .matchAll(/(?<!\s)\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g);
    const own = Array.from(attributes).find(([, name]) => name === 'xmlns');
    let defaultNamespace = own ? (element.scope.get('') ?? '') : outerDefault;
    let name = local;
    let declaration = '';
    if (element.name !== element.local && namespace === element.namespace)
      name = element.name.slice(0, -element.local.length) + local;
    else if (namespace && namespace !== defaultNamespace) name = `${prefixes.at(element, namespace)}:${local}`;
    else if (namespace !== defaultNamespace) {
      // An element can be in no namespace only if the default namespace is empty.
      defaultNamespace = '';
      declaration = outerDefault ? ' xmlns=""' : '';
      if (own) edits.push({ start: nameEnd + own.index, end: nameEnd + own.index + own[0].length, text: '' });
    }
    if (name !== element.name || declaration)
      edits.push({ start: element.start + 1, end: nameEnd, text: name + declaration });
    if (!defaultNamespace && element.scope.get('')) edits.push(...withoutDefault(element, nameIn(element), prefixes));
    if (name !== element.name && !isSelfClosing(element)) {
      const start = contentEnd(element) + 2;
      edits.push({ start, end: start + element.name.length, text: name });
    }
    for (const child of element.children) pending.push([child, defaultNamespace]);
  }
  return prefixes.declaredFor(edits);
}
