// Credentials that are known by where they stand. Each function gives every one to `replace`, and puts in what that returns.
import type { HeaderList } from '#shared/http';
import { replaceInAddress, type Replace } from './addresses';
import { couldBePassword, isAuthorizationHeader, isCookieHeader, isCredentialHeader, isPasswordElement } from './names';

export function replaceInHeader(name: string, value: string, replace: Replace): string {
  if (isCookieHeader(name)) {
    // Set-Cookie has one cookie, and then its attributes.
    const cookies = /^set-/i.test(name) ? /(?<=^[^=]*=)[^;]+/ : /(?<=(?:^|;)[^=;]*=)[^;]+/g;
    return value.replace(cookies, (cookie) => replace(cookie));
  }
  if (isAuthorizationHeader(name))
    return value.replace(/^([\w-]+ +)?(.+)$/s, (_all, scheme = '', rest) => scheme + replace(rest));
  if (isCredentialHeader(name)) return value && replace(value);
  return /^(location|content-location|referer)$/i.test(name) ? replaceInAddress(value, replace) : value;
}

export function replaceInHeaders(headers: HeaderList, replace: Replace): HeaderList {
  return headers.map(([name, value]) => [name, replaceInHeader(name, value, replace)]);
}

const startTag = /<(?:[\w.-]+:)?([\w.-]*(?:passw(?:or)?d|pwd))(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?(?<!\/)>/gi;
const content = /(?:[^<]+|<!\[CDATA\[.*?(?:\]\]>|$))*/sy;

/**
 * The passwords in a message's Header, any WS-Security one among them. Those in the Body are a test's own data, and are
 * replaced only with `inBody`. It goes by the text, because a message that is broken or cut short has them too.
 */
export function replacePasswordsInXml(xml: string, replace: Replace, inBody = false): string {
  if (!/passw|pwd/i.test(xml)) return xml;
  const bodyStart = /<(?:[\w.-]+:)?Body[\s>]/.exec(xml)?.index ?? Infinity;
  const tokens = Array.from(xml.matchAll(/<(\/?)(?:[\w.-]+:)?UsernameToken[\s>]/g));
  let result = '';
  let from = 0;
  for (const { 0: tag, 1: local = '', index } of xml.matchAll(startTag)) {
    const isInToken = tokens.findLast((each) => each.index < index)?.[1] === '';
    const start = index + tag.length;
    content.lastIndex = start;
    const [text = ''] = content.exec(xml) ?? [];
    const isCredential = inBody || index < bodyStart || isInToken;
    if (index < from || !isCredential || !isPasswordElement(local) || !couldBePassword(text)) continue;
    result += xml.slice(from, start) + replace(text);
    from = start + text.length;
  }
  return result + xml.slice(from);
}
