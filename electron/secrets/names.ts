/** Whether a variable, header or parameter of this name is likely to hold a credential. */
export function soundsSecret(name: string): boolean {
  const isPassword = /pass(word|wd|phrase)|pwd|(^|[^a-z])pass$|secret/i.test(name);
  const isKey = /(api|access|subscription|app|application|auth|client|functions?|private|licen[cs]e)[-_ ]?key/i.test(
    name,
  );
  const isToken = /token$/i.test(name) && !/page|paging|next|continu|cursor|sync|skip|idempoten/i.test(name);
  return isPassword || isKey || isToken || /^authorization$/i.test(name);
}

export const isCookieHeader = (name: string): boolean => /^(set-)?cookie2?$/i.test(name);

export const isAuthorizationHeader = (name: string): boolean => /authorization$/i.test(name);

export function isCredentialHeader(name: string): boolean {
  const isOwnScheme =
    /^x-(.*-)?(key|auth|authentication|session-?id)$/i.test(name) && !/idempoten|cache|partition/i.test(name);
  return soundsSecret(name) || isCookieHeader(name) || isAuthorizationHeader(name) || isOwnScheme;
}

/** In an address, a signature or a session's id lets its bearer in too. */
export function isCredentialParameter(name: string): boolean {
  return soundsSecret(name) || /^(key|auth|sig|(x-amz-)?signature|jsessionid)$/i.test(name);
}

/** Such as `Password`, `newPassword` and `user_pwd`. */
export const passwordEnding = 'passw(?:or)?d|pwd';

export const isPasswordElement = (local: string): boolean => new RegExp(`(?:${passwordEnding})$`, 'i').test(local);

/** A blank, a sample's `?` and a flag such as that of `RememberPassword` are no passwords. */
export const couldBePassword = (text: string): boolean => !/^(\?*|true|false)$/.test(text.trim());

/** The environment variable that gives a secret to the command line. */
export function secretVariableName(name: string): string {
  return `LATHER_SECRET_${name.replace(/[^A-Za-z\d]/g, '_').toUpperCase()}`;
}
