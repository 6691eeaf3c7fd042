import { getOwn } from '#shared/collections';
import { placeholdersIn } from '#shared/templates';
import type { ImportedVariables } from '../imported';

/** Postman's dynamic variables, and Lather's for the same. */
export const dynamicVariables: Record<string, string> = {
  $guid: '$uuid',
  $randomUUID: '$uuid',
  $timestamp: '$now unix',
  $isoTimestamp: "$now yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  $randomInt: '$random 0 1000',
};

function replacePlaceholders(text: string, write: (name: string, start: number, end: number) => string): string {
  let result = '';
  let from = 0;
  for (const { name, start, end } of placeholdersIn(text)) {
    result += text.slice(from, start) + write(name, start, end);
    from = end;
  }
  return result + text.slice(from);
}

export const fromPostman = (text: string): string =>
  replacePlaceholders(text, (name) => `{{${getOwn(dynamicVariables, name) ?? name}}}`);

/** Postman escapes nothing. A variable stays unescaped where it stands for markup, or its value is known to hold some. */
export function envelopeFromPostman(text: string, { variables, secrets }: ImportedVariables): string {
  const plain = fromPostman(text);
  return replacePlaceholders(plain, (name, start, end) => {
    const open = plain.lastIndexOf('<', start);
    const close = plain.indexOf('>', open);
    const inTag = open >= 0 && close >= end;
    const inLeaf =
      open >= 0 &&
      plain[open + 1] !== '/' &&
      plain[close - 1] !== '/' &&
      plain.startsWith('</', plain.indexOf('<', end));
    const holdsMarkup = /[<&]/.test(variables.get(name) ?? secrets.get(name) ?? '');
    return holdsMarkup || !(inTag || inLeaf) ? `{{{${name}}}}` : `{{${name}}}`;
  });
}

export function toPostman(text: string): string {
  const names = new Map([
    ...Object.entries(dynamicVariables)
      .reverse()
      .map(([theirs, ours]) => [ours, theirs] as const),
    ['$now', '$isoTimestamp'],
  ]);
  return replacePlaceholders(text, (name) => `{{${names.get(name) ?? name}}}`);
}
