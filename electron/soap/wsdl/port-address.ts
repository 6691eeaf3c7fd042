import { parseUrl } from '#shared/http';
import type { XmlElement } from '../xml/element';
import { nameOf } from './components';
import type { DefinitionDocument, Port } from './model';

/** Words and templates that generators leave for somebody to replace. Resolved, they would look like real endpoints. */
const placeholders = [
  /^[A-Z][A-Z\d_-]*$/,
  /[\s{}<>[\]$\\]|^[#@]|%(?![\da-f]{2})/i,
  /^(replace.?(me|with).*|change.?me|to.?do|tbd|placeholder|undefined|unknown|none|null|url|endpoint|address)$/i,
];

/** A scheme, or the name of a host whose scheme was left out. */
const notRelative =
  /^([^/?]*:|localhost(\/|$)|([\w-]+\.)+[a-z]{2,}\/(?<!\.(svc|asmx|php|cgi|dll|exe)\/)|(\d+\.){3}\d+)/i;

/** The endpoint that an address in a document means. It stays as written unless it is relative to a web address. */
export function resolveEndpoint(written: string, base: string): string {
  const isRelative = written !== '' && !notRelative.test(written) && !placeholders.some((each) => each.test(written));
  const url = isRelative && /^https?:/i.test(base) ? parseUrl(written, base) : undefined;
  if (!url) return written;
  url.username = '';
  url.password = '';
  return url.href;
}

/** Makes a port from its element and the address written in it. */
export type ReadPort = (node: XmlElement, address: string | undefined) => Port;

export function portReader(documents: readonly DefinitionDocument[]): ReadPort {
  const bases = new Map(documents.map(({ source, base }) => [source, base]));
  return (node, given) => {
    const written = given?.trim() ?? '';
    const address = resolveEndpoint(written, bases.get(node.source) ?? '');
    return { name: nameOf(node), address, ...(address !== written && { relative: written }) };
  };
}
