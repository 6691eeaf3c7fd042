import { defaultEncoding } from '#shared/encoding';
import { declaredAt } from '../soap/editing/context';
import { addressOfPart, partNamedInText, partReferenceOf, type PartReference } from '../soap/message/attachment-fields';
import { contentIdOf } from '../soap/message/instance';
import type { Packaging } from '../settings/packaging';
import { applyEdits, replaceContent, setAttributes, type TextEdit } from '../soap/xml/edits';
import { descendants, type XmlElement } from '../soap/xml/element';
import { qname } from '../soap/xml/names';
import { readMessageXml } from '../soap/xml/read-message';
import { base64Of, includeOf, type FilePart } from './attachments';
import type { Call } from './call';

export interface Placed {
  xml: string;
  /** The files that are now base64 in the envelope. */
  inline: Set<FilePart>;
  /** The files that a field still names, or names by an `href`. They are parts even if they are inline elsewhere. */
  named: Set<FilePart>;
}

function referenceOf(field: XmlElement, { operation, registry }: Call): PartReference | undefined {
  const layout = operation?.messages().input;
  const encoded = layout?.encoded ?? false;
  const context = {
    version: operation?.soapVersion ?? '1.1',
    registry: registry.forStyle(encoded),
    encoding: defaultEncoding,
    encoded,
    layout,
    headers: layout?.headers ?? [],
  };
  return partReferenceOf(declaredAt(field, context).type);
}

/**
 * Rewrites each field that says `cid:` and an attachment's id, as its type and the packaging ask. `secured` is set if
 * the message will be signed or encrypted, which covers only what is in the envelope.
 */
export async function placeFiles(
  xml: string,
  parts: readonly FilePart[],
  call: Call,
  { packaging, secured }: { packaging: Packaging; secured: boolean },
): Promise<Placed> {
  const { root } = parts.length > 0 ? readMessageXml(xml) : {};
  const inline = new Set<FilePart>();
  const named = new Set<FilePart>();
  const edits: TextEdit[] = [];
  for (const field of root ? descendants(root) : []) {
    const linked = contentIdOf(field);
    const id = linked ?? (field.children.length === 0 ? partNamedInText(field.text) : undefined);
    const part = parts.find(({ contentId }) => contentId === id);
    if (!part) continue;
    const reference = referenceOf(field, call);
    const asMtom = packaging === 'mtom' && !part.swa;
    if (linked !== undefined || reference === 'text' || (part.swa && !reference)) named.add(part);
    else if (asMtom && !secured) edits.push(replaceContent(field, includeOf(part)));
    else if (reference === 'href' || (packaging === 'dime' && !secured)) {
      named.add(part);
      edits.push(...setAttributes(field, [[qname('', 'href'), addressOfPart(part.contentId)]]));
      edits.push(replaceContent(field, ''));
    } else {
      inline.add(part);
      edits.push(replaceContent(field, await base64Of(part)));
    }
  }
  return { xml: applyEdits(xml, edits), inline, named };
}
