import { shorten } from '#shared/text';
import type { XmlElement } from './element';
import { unescape } from './escape';

export interface ContentDescription {
  kind: 'empty' | 'html' | 'login' | 'json' | 'text' | 'schema' | 'envelope' | 'xml';
  /** Completes "This is …". */
  description: string;
}

/** Says what a document is, for when it is not what was expected. */
export function describeContent(text: string, root: XmlElement | undefined): ContentDescription {
  const head = text.slice(0, 200_000).trim();
  if (head === '') return { kind: 'empty', description: 'an empty document' };
  if (root?.local === 'schema') return { kind: 'schema', description: 'an XML Schema (XSD)' };
  if (root?.local === 'Envelope') return { kind: 'envelope', description: 'a SOAP message' };
  if (/<(!doctype html|html|head|body|h1)[\s>]/i.test(head.slice(0, 2000))) {
    const title = /<(?:title|h1)[^<>]*>([^<]+)/i.exec(head)?.[1]?.replace(/\s+/g, ' ').trim();
    const titled = title ? ` titled "${shorten(unescape(title), 100)}"` : '';
    const login = /type\s*=\s*["']?password/i.test(head) || /\b(log|sign) ?(in|on)\b/i.test(title ?? '');
    return login
      ? { kind: 'login', description: `a login page${titled}` }
      : { kind: 'html', description: `an HTML page${titled}` };
  }
  if (/^[{[]/.test(head)) return { kind: 'json', description: 'JSON' };
  if (root) return { kind: 'xml', description: `XML that starts with <${root.name}>` };
  const firstLine = shorten(head.split('\n')[0]?.trim() ?? '', 100).replace(/\p{Cc}/gu, '?');
  return { kind: 'text', description: `plain text ("${firstLine}")` };
}
