// Credentials that are known by where they stand. Each function gives every one to `replace`, and puts in what that returns.
import type { HeaderList } from '#shared/http';
import { replaceInAddress, type Replace } from './addresses';
import { couldBePassword, isAuthorizationHeader, isCookieHeader, isCredentialHeader, passwordEnding } from './names';
import { indexOfStartTag, isWithin, textsOfElements } from '../soap/xml/scan';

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

/**
 * The passwords in a message's Header, any WS-Security one among them. Those in the Body are a test's own data, and are
 * replaced only with `inBody`. It goes by the text, because a message that is broken or cut short has them too.
 */
export function replacePasswordsInXml(xml: string, replace: Replace, inBody = false): string {
  if (!/passw|pwd/i.test(xml)) return xml;
  const bodyStart = indexOfStartTag(xml, ['Body']);
  const isInToken = isWithin(xml, 'UsernameToken');
  let result = '';
  let from = 0;
  for (const { text, start, end } of textsOfElements(xml, passwordEnding)) {
    const isInHeader = bodyStart < 0 || start <= bodyStart;
    const isCredential = inBody || isInHeader || isInToken(start);
    if (start < from || !isCredential || !couldBePassword(text)) continue;
    result += xml.slice(from, start) + replace(text);
    from = end;
  }
  return result + xml.slice(from);
}
