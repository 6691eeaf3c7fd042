import { LatherError } from '#shared/errors';
import type { SoapVersion } from '#shared/values';
import { applyEdits, childMargin, insertChild, replaceElement, setAttributes, type TextEdit } from '../xml/edits';
import type { XmlElement } from '../xml/element';
import { outerXml, readFragment } from '../xml/fragment';
import { qname, sameName } from '../xml/names';
import { element, markup, writeXml } from '../xml/writer';
import { envelopeNamespaces, soapName, type Envelope } from './envelope';
import { roleOf } from './processing-model';

export interface HeaderBlock {
  xml: string;
  mustUnderstand?: boolean;
  /** The actor, in SOAP 1.1. */
  role?: string;
}

function blocksOf(header: HeaderBlock, envelope: Envelope): { name: XmlElement; role: string; xml: string }[] {
  const { version } = envelope;
  const scope = new Map([['soap', envelopeNamespaces[version]], ...envelope.root.scope]);
  const holder = readFragment(header.xml, 'A SOAP header', scope);
  if (holder.children.length === 0 || holder.text.trim() !== '') {
    throw new LatherError(
      'invalid-value',
      'A SOAP header must be an XML element.',
      'Correct it under Headers, or turn it off.',
    );
  }
  return holder.children.map((block) => {
    const alone = readFragment(outerXml(block), 'A SOAP header').children[0] ?? block;
    const edits = setAttributes(alone, attributesOf(header, version));
    const inserted = edits.reduce((length, edit) => length + edit.text.length - (edit.end - edit.start), 0);
    return {
      name: block,
      role: header.role || roleOf(block),
      xml: applyEdits(alone.source.text, edits).slice(alone.start, alone.end + inserted),
    };
  });
}

function attributesOf(
  { mustUnderstand, role }: HeaderBlock,
  version: SoapVersion,
): Parameters<typeof setAttributes>[1] {
  const attributes: Parameters<typeof setAttributes>[1] = [];
  if (mustUnderstand) attributes.push([soapName(version, 'mustUnderstand'), version === '1.1' ? '1' : 'true']);
  if (role) attributes.push([soapName(version, version === '1.1' ? 'actor' : 'role'), role]);
  return attributes;
}

/**
 * The envelope's text with the blocks in its Header. A block takes the place of one with the same name,
 * such as a sample's placeholder for a session: a service would read only one of the two.
 */
export function addHeaders(envelope: Envelope, headers: readonly HeaderBlock[]): string {
  const { root, header, source } = envelope;
  const blocks = headers.flatMap((each) => blocksOf(each, envelope));
  // A block is written with no default namespace, so it must not inherit one from its new parent.
  const placed = (xml: string, parent: XmlElement): string =>
    parent.scope.get('') && !/^<[^>]*\sxmlns\s*=/.test(xml) ? xml.replace(/^<[^\s/>]+/, '$& xmlns=""') : xml;

  if (!header) {
    const node = element(
      qname(root.namespace, 'Header'),
      [],
      blocks.map(({ xml }) => markup(placed(xml, root))),
    );
    const margin = childMargin(root);
    const written = writeXml(node, { scope: root.scope, margin, indent: margin === undefined ? '' : '  ' });
    return blocks.length > 0 ? applyEdits(source.text, [insertChild(root, undefined, written)]) : source.text;
  }
  const unreplaced = new Set(header.children);
  const edits: TextEdit[] = [];
  const added: string[] = [];
  for (const { name, role, xml } of blocks) {
    // A block meant for another node, such as a gateway's Security header, is not a duplicate.
    const duplicate = [...unreplaced].find((each) => sameName(each, name) && ['', role].includes(roleOf(each)));
    if (duplicate) {
      unreplaced.delete(duplicate);
      edits.push(replaceElement(duplicate, placed(xml, header)));
    } else {
      added.push(placed(xml, header));
    }
  }
  const margin = childMargin(header);
  if (added.length > 0)
    edits.push(insertChild(header, header.children.at(-1), added.join(margin === undefined ? '' : `\n${margin}`)));
  return applyEdits(source.text, edits);
}
