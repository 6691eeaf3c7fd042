/**
 * Whether the text is a URI reference of RFC 2396 and RFC 2732. XML Schema first escapes spaces and whatever else a URI
 * cannot hold, so only the characters that give a URI its structure can be wrong.
 */
export function isUriReference(text: string): boolean {
  const [address = '', ...fragments] = text.split('#');
  if (fragments.length > 1 || /%(?![\da-fA-F]{2})/.test(text)) return false;
  const scheme = /^[^:/?]*:/.exec(address)?.[0] ?? '';
  const rest = address.slice(scheme.length);
  if (scheme && (rest === '' || !/^[a-zA-Z][a-zA-Z\d+.-]*:$/.test(scheme))) return false;
  if (scheme && !rest.startsWith('/')) return true;
  if (rest === '//' && fragments.length === 0) return false;
  // Before the query, brackets stand only around an IPv6 address.
  const [path = ''] = rest.split('?');
  return !/[[\]]/.test(path.replace(/^\/\/(?:[^/@[\]]*@)?\[[\da-fA-F.]*:[\da-fA-F:.]+\](?::\d*)?(?=\/|$)/, ''));
}
