import { defaultEncoding } from '#shared/encoding';
import { descendants } from '../xml/element';
import { escapeText } from '../xml/escape';
import { innerXml } from '../xml/fragment';
import { writeXml, type XmlNode } from '../xml/writer';
import { Annotator } from './annotator';
import type { DecodedMessage } from './decode-message';
import { Encoder } from './encoder';
import { soapPrefixes } from './envelope';
import { exactJson } from './exact-json';
import { referencedId, serializationAttribute } from './instance';
import type { Value } from './value';

/**
 * What is inside a value, as XML that can stand in another message. It is as it was written, unless it holds references,
 * whose targets would be left behind: then it is written anew with them.
 */
export function contentXml(value: Value, { encoded, registry, envelope: { version } }: DecodedMessage): string {
  const { element } = value;
  const refers = [...descendants(element)].some(
    (each) => (encoded ? referencedId(each) : serializationAttribute(each, 'Ref')) !== undefined,
  );
  const isRun = value.kind === 'array' && value.repeated;
  if (!refers || isRun || registry.hasScripts) return innerXml(element);

  const annotator = new Annotator(version, encoded, defaultEncoding);
  // A value that breaks the contract is copied as it is.
  const encoder = new Encoder(registry, annotator, { onMisfit: () => undefined });
  const json = exactJson(value, { registry, encoded, keepsText: true, isContentOnly: true });
  const node = encoder.run(() => encoder.element(element, value.declared && { type: value.declared }, json, ''));
  annotator.finish(false);
  const write = (child: XmlNode): string => {
    if (child.kind === 'element') return writeXml(child, { prefixes: soapPrefixes(version), indent: '' });
    if (child.kind === 'markup') return child.xml;
    return child.kind === 'text' && typeof child.value === 'string' ? escapeText(child.value) : '';
  };
  return node.children.map(write).join('');
}
