import type { SoapVersion } from '#shared/values';

export interface ContentType {
  /** In lower case, such as `text/xml`. */
  mediaType: string;
  /** By lower-case name. */
  parameters: Map<string, string>;
}

const parameter = /[;\s]([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g;

/** RFC 9110 section 8.3, read tolerantly: servers leave out spaces, quotes and semicolons. */
export function parseContentType(header = ''): ContentType {
  const parameters = new Map<string, string>();
  // `matchAll` is avoided, because it compiles a copy of the pattern for every message.
  for (let match = parameter.exec(header); match; match = parameter.exec(header)) {
    const [, name = '', quoted, plain = ''] = match;
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? plain.replace(/^'(.*)'$/, '$1'));
  }
  return { mediaType: (/^\s*([^;\s]*)/.exec(header)?.[1] ?? '').toLowerCase(), parameters };
}

/** The version of SOAP that a request's Content-Type announces, for when its envelope cannot say. */
export const announcedVersion = (header = ''): SoapVersion => (/soap\+xml/i.test(header) ? '1.2' : '1.1');

export function quoted(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}
