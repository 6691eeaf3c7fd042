import { namespaces } from '../xml/names';
import { textTypeOf, type Type } from '../xsd/model';
import { contentIdFromUrl } from './instance';

/**
 * How a field names a file that travels beside the envelope. Axis's DataHandler and its kin do so in an `href`
 * attribute, and a swaRef does in its text (WS-I Attachments Profile, section 4.4).
 */
export type PartReference = 'href' | 'text';

const swaRefNamespace = 'http://ws-i.org/profiles/basic/1.1/xsd';

/** What a sample has in such a field. */
export const sampleReference = 'cid:attachment';

/** Undefined for a type whose content may stand in the envelope. */
export function partReferenceOf(type: Type | undefined): PartReference | undefined {
  for (let step: Type | undefined = type && textTypeOf(type); step; step = step.base) {
    if (step.name?.namespace === namespaces.apache) return 'href';
    if (step.name?.namespace === swaRefNamespace && step.name.local === 'swaRef') return 'text';
  }
  return undefined;
}

/** The id in a text that is a `cid:` address and nothing else. */
export function partNamedInText(text: string): string | undefined {
  return /^\s*cid:\S+\s*$/i.test(text) ? contentIdFromUrl(text) : undefined;
}

/** The address of a part (RFC 2392). A variable in the id stays, to be filled in later. */
export function addressOfPart(contentId: string): string {
  const escaped = contentId.replace(/\{\{.*?\}\}|[\s"#%<>[\\\]^`{|}]/g, (found) =>
    found.length > 1 ? found : encodeURIComponent(found),
  );
  return `cid:${escaped}`;
}
