import { parseUrl } from '#shared/http';
import { foldCase } from '#shared/text';

/** An address as people know it: a path for a file. */
export function displayAddress(address: string): string {
  if (!address.startsWith('file:///')) return address.replace(/^pasted:\/*/, '').replace(/^(https?:\/\/)[^/@]*@/, '$1');
  const path = address.slice('file://'.length).replace(/^\/(?=[A-Za-z]:)/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    // The path has a percent sign that is not a valid escape, so it is shown as written.
    return path;
  }
}

export function resolveLocation(location: string, base: string): string {
  const written = location.replaceAll('\\', '/').replace(/^(?=[A-Za-z]:\/)/, 'file:///');
  // People write the name of a file as it is, such as "C#/100%.xsd".
  const isFile = /^file:/i.test(written) || (base.startsWith('file:') && !/^\w+:/.test(written));
  const isName = /\.(xsd|wsdl|xml)$/i.test(written) && !/\.(xsd|wsdl|xml)#/i.test(written);
  const needsEscape = isName ? /#|%(?![\da-f]{2})/gi : /%(?![\da-f]{2})/gi;
  const escaped = isFile ? written.replace(needsEscape, encodeURIComponent) : written;
  return parseUrl(escaped, base)?.href.replace(/#.*/, '') ?? written;
}

/** Whether two addresses are of files that Windows and macOS take for the same, though they are written differently. */
export function differsOnlyInCase(a: string, b: string): boolean {
  if (a === b || !a.startsWith('file:') || !b.startsWith('file:')) return false;
  const [first, second] = [displayAddress(a), displayAddress(b)];
  return first !== second && foldCase(first) === foldCase(second);
}

/** The document that an import of this address leads to. */
export function documentAt<Document extends { address: string; base?: string }>(
  documents: readonly Document[],
  wanted: string,
): Document | undefined {
  const exact = documents.find(({ address, base }) => address === wanted || base === wanted);
  if (exact) return exact;
  const alike = documents.filter(({ address, base = address }) => differsOnlyInCase(base, wanted));
  return alike.length === 1 ? alike[0] : undefined;
}
