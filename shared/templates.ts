/** `{{name}}` is escaped for the place where it lands; `{{{name}}}` is inserted as it is. */
export interface Placeholder {
  name: string;
  raw: boolean;
  start: number;
  end: number;
}

export function placeholdersIn(text: string): Placeholder[] {
  return Array.from(text.matchAll(/\{\{\{([^{}<>\n]+)\}\}\}|\{\{([^{}<>\n]+)\}\}/g), (match) => ({
    name: (match[1] ?? match[2] ?? '').trim(),
    raw: match[1] !== undefined,
    start: match.index,
    end: match.index + match[0].length,
  }));
}

export const usesOf = (name: string, text: string): number =>
  placeholdersIn(text).filter((each) => each.name === name).length;

/** Recorded XML must not be read as `{{names}}`, and a character reference means the same in XML. */
export function withoutPlaceholders(envelope: string): string {
  if (placeholdersIn(envelope).length === 0) return envelope;
  return envelope.replace(/<!\[CDATA\[.*?(?:\]\]>|$)|\{(?=\{)/gs, (found) =>
    found === '{' ? '&#123;' : found.replace(/\{(?=\{)/g, '{]]><![CDATA['),
  );
}

export const builtInVariables = [
  { name: '$uuid', usage: '$uuid', description: 'A new random UUID' },
  { name: '$now', usage: '$now +1d yyyy-MM-dd', description: 'The time in UTC, with an optional offset and format' },
  { name: '$random', usage: '$random 1 100', description: 'A random whole number between two bounds' },
] as const;

export function isBuiltInVariable(name: string): boolean {
  return /^\$(groovy|property)\s/.test(name) || builtInVariables.some((each) => each.name === name.split(/\s/)[0]);
}
