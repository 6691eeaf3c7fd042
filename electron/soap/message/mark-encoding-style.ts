import type { MessageLayout } from '../wsdl/model';
import type { ElementNode, XmlNode } from '../xml/writer';
import type { Annotator } from './annotator';

const hasStyle = (node: ElementNode): boolean => node.attributes.some(({ name }) => name.local === 'encodingStyle');

/** Names the style on the Body's children. In a literal XML call, an encoded parameter has to say that it differs. */
export function markEncodingStyle(body: XmlNode[], layout: MessageLayout, annotator: Annotator): void {
  if (!layout.encoded) return;
  for (const node of body) {
    if (node.kind !== 'element' || hasStyle(node)) continue;
    node.attributes.push(annotator.encodingStyle(layout.encodingStyle));
    if (!layout.encodingStyle) continue;
    for (const parameter of node.children) {
      if (parameter.kind === 'element' && !hasStyle(parameter)) parameter.attributes.push(annotator.encodingStyle());
    }
  }
}
