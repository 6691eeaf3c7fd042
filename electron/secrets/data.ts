// Credentials in a body that is JSON or a form. They are known by their names.
import type { Replace } from './addresses';
import { couldBePassword, soundsSecret } from './names';

export function replaceCredentialsInData(text: string, replace: Replace): string {
  const replaceValue = (all: string, start: string, name: string, value: string): string =>
    soundsSecret(name) && couldBePassword(value) ? start + replace(value) : all;
  return text
    .replace(/("([\w.-]{1,64})"\s*:\s*")([^"\\]*(?:\\.[^"\\]*)*)/g, replaceValue)
    .replace(/((?:^|&)([\w.-]{1,64})=)([^&\s<]+)/g, replaceValue)
    .replace(/(\bform-data; name="([\w.-]{1,64})"\r?\n\r?\n)([^\r\n]+)/g, replaceValue);
}
