import { xsiType } from '../soap/message/instance';
import { resolveName, type XmlElement } from '../soap/xml/element';
import type { QName } from '../soap/xml/names';
import type { ExaminedMessage } from './examined-message';

/**
 * Returns a function that resolves the QName in an element's text. Such a name depends on namespace declarations, which
 * a repair may remove.
 */
export function namesInText({ message, accessors }: ExaminedMessage): (element: XmlElement) => QName | undefined {
  const typed = new Set(
    accessors().flatMap(({ value }) =>
      value.kind === 'simple' && value.textType?.builtIn === 'QName' ? value.element : [],
    ),
  );
  return (element) => {
    const isCode = element.local === 'faultcode' && element.parent === message.fault?.element;
    const holdsName = isCode || typed.has(element) || xsiType(element)?.local === 'QName';
    const written = holdsName && element.children.length === 0 ? element.text.trim() : '';
    return written ? resolveName(element.scope, written) : undefined;
  };
}
