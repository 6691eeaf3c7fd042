import * as z from 'zod';

/** What the user has set for one workspace. It is kept in the data folder, and never in the workspace. */
export const groovySettingsSchema = z.object({
  allowed: z.boolean().optional(),
  /** The folder of Groovy, SoapUI or ReadyAPI. Without it, Lather looks for one. */
  home: z.string().optional(),
  /** Jars, and folders of jars, classes or Groovy sources. */
  classpath: z.array(z.string()).optional(),
});

export type GroovySettings = z.infer<typeof groovySettingsSchema>;

/** With this, work that needs Groovy and lacks consent stops before it has done anything, so that the window can ask. */
export const stopForGroovy = z.boolean().optional();

const escapedCharacters = /[{}<>\n\r]|%(?=7B|7D|3C|3E|0A|0D|25)/g;
const escapes = /%(7B|7D|3C|3E|0A|0D|25)/g;

/**
 * The variable that stands for SoapUI's `${text}` where only a run can work that out: `$groovy` for an inline script,
 * and `$property` for the rest. What a variable's name cannot hold is percent-encoded.
 */
export function lateVariable(text: string): string {
  const escaped = text.trim().replace(escapedCharacters, (character) => encodeURIComponent(character));
  return text.startsWith('=') ? `$groovy ${escaped.slice(1).trim()}` : `$property ${escaped}`;
}

/** The reverse of `lateVariable`, with the braces. Undefined for any other variable. */
export function expansionOf(name: string): string | undefined {
  const [, kind, text] = /^\$(groovy|property)\s+(.*)$/s.exec(name) ?? [];
  return text && `\${${kind === 'groovy' ? '=' : ''}${text.replace(escapes, (escape) => decodeURIComponent(escape))}}`;
}

/** Whether a variable stands for an expansion with `${#Env#name}` in it, which needs consent but no Java. */
export const readsEnvironment = (name: string): boolean => /\$\{#env#/i.test(expansionOf(name) ?? '');

/** Whether a file, or any part of one, has Groovy or a value that only the Groovy side works out. */
export function usesGroovy(content: unknown): boolean {
  return /\{\{\s*\$(groovy|property)\s|"(kind|type|language)":"groovy"|variables\.get\(\\"\$(groovy|property) /.test(
    JSON.stringify(content) ?? '',
  );
}
