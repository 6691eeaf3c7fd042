import { isCredentialParameter } from './names';

export type Replace = (credential: string) => string;

const userAndPassword = /(\b[a-z][\w+.-]{0,20}:\/\/[^\s:/?#@<>"]*:)([^\s/?#<>"]+)(?=@)/gi;
const parameter = /([?&;])([\w.-]+)=([^&;#\s]+)/g;

/** The passwords of all the addresses in a text. */
export function replaceAddressPasswords(text: string, replace: Replace): string {
  if (!text.includes('@')) return text;
  return text.replace(userAndPassword, (_all, start: string, password: string) => start + replace(password));
}

/** An address's password, and the values of parameters such as `apiKey`. It may still have `{{variables}}` in it. */
export function replaceInAddress(address: string, replace: Replace): string {
  return replaceAddressPasswords(address, replace).replace(
    parameter,
    (all, mark: string, name: string, value: string) =>
      isCredentialParameter(name) ? `${mark}${name}=${replace(value)}` : all,
  );
}

/** A text that only names a variable holds no credential itself. */
export const namesVariable = (text: string): boolean => /^\s*\{\{\{?[^{}]+\}\}\}?\s*$/.test(text);

/** For an address that is stored in a workspace, which is shared through git. */
export function withoutCredentials(address: string): string {
  const withoutUser = address.replace(/^(https?:\/\/)[^/?#]*@/i, '$1');
  return replaceInAddress(withoutUser, (value) => (namesVariable(value) ? value : ''));
}
