export interface ContentType {
  /** In lower case, such as `text/xml`. */
  mediaType: string;
  /** By lower-case name. */
  parameters: Map<string, string>;
}

/** RFC 9110 section 8.3, read tolerantly: servers leave out spaces, quotes and semicolons. */
export function parseContentType(header = ''): ContentType {
  const parameters = new Map<string, string>();
  for (const [, name = '', quoted, plain = ''] of header.matchAll(
    /[;\s]([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g,
  )) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? plain.replace(/^'(.*)'$/, '$1'));
  }
  return { mediaType: (/^\s*([^;\s]*)/.exec(header)?.[1] ?? '').toLowerCase(), parameters };
}

export function quoted(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}
