import type { HeaderList } from '#shared/http';
import type { Variables } from './expand';

/** ASCII, so that it fits every charset, and plain, so that it needs no escaping anywhere. */
export const mask = '******';

/** The environment variable that gives a secret to the command line. */
export function secretVariableName(name: string): string {
  return `LATHER_SECRET_${name.replace(/[^A-Za-z\d]/g, '_').toUpperCase()}`;
}

export function secretsIn(variables: Variables | undefined): string[] {
  return [...(variables?.values() ?? [])].flatMap(({ secret, value }) => (secret && value ? [value] : []));
}

/** A value that is captured or set under a secret's name is a secret from that moment. */
export function secretsAmong(values: Iterable<readonly [string, string]>, variables: Variables | undefined): string[] {
  return [...values].flatMap(([name, value]) => (variables?.get(name)?.secret ? value : []));
}

const entities: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/** Matches a character however it may have been escaped, by Lather or by a server that echoes it. */
function spellings(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const bytes = [...Buffer.from(character)].map((byte) => byte.toString(16).padStart(2, '0'));
  const anyCase = (hex: string): string => hex.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const named = entities[character];
  const forms = [
    ...(named ? [`&(?:amp;)?${named};`] : []),
    // As in JSON, which is how a script's values are shown.
    ...(code < 32 || /["\\]/.test(character) ? [JSON.stringify(character).slice(1, -1).replaceAll('\\', '\\\\')] : []),
    `&#0*${code};`,
    `&#x0*${anyCase(code.toString(16))};`,
    bytes.map((byte) => `%${anyCase(byte)}`).join(''),
    `\\u{${code.toString(16)}}`,
    // Its UTF-8 bytes read one by one, as in a header or a MIME body.
    ...(code > 127 ? [bytes.map((byte) => `\\x${byte}`).join('')] : []),
  ];
  return `(?:${forms.join('|')})`;
}

/** Replaces secrets in whatever is shown, kept or exported. */
export class Masker {
  private readonly pattern: RegExp | undefined;

  constructor(private readonly secrets: readonly string[]) {
    const patterns = [...new Set(secrets)]
      .filter(Boolean)
      .sort((a, b) => b.length - a.length)
      .map((secret) => {
        const spelled = Array.from(secret, spellings).join('');
        // A very short secret would otherwise be found inside every other word.
        return secret.length < 4 ? `(?<![\\p{L}\\p{N}.-])${spelled}(?![\\p{L}\\p{N}.-])` : spelled;
      });
    this.pattern = patterns.length > 0 ? new RegExp(patterns.join('|'), 'gu') : undefined;
  }

  get isEmpty(): boolean {
    return !this.pattern;
  }

  text(text: string): string {
    if (!this.pattern) return text;
    const masked = text.replace(this.pattern, mask);
    return masked.includes('…')
      ? masked.replace(/[^…]*…/gy, (piece) => `${this.withoutCutSecret(piece.slice(0, -1))}…`)
      : masked;
  }

  /** A message that quotes a long value cuts it short, perhaps in the middle of a secret. */
  private withoutCutSecret(text: string): string {
    for (const secret of this.secrets)
      for (let length = Math.min(secret.length, text.length); length >= 4; length--)
        if (text.endsWith(secret.slice(0, length))) return text.slice(0, -length) + mask;
    return text;
  }

  /** Names and namespaces stay, so that a secret such as "password" does not break the document. */
  xml(xml: string): string {
    if (!this.pattern || xml.search(this.pattern) < 0) return xml;
    return xml.replace(/<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|(<[^<>]*>)|[^<]+/gs, (piece, tag?: string) => {
      if (!tag) return this.text(piece);
      return tag.replace(/(?<![^\s=])([^\s=]+\s*=\s*)("[^"]*"|'[^']*')/g, (whole, name: string, value: string) =>
        name.startsWith('xmlns') ? whole : name + this.text(value),
      );
    });
  }

  headers(headers: HeaderList): HeaderList {
    // Credentials are there in base64 or as a hash, which no search for the secret itself would find.
    return headers.map(([name, value]) => [
      name,
      /^(proxy-)?authorization$/i.test(name) ? value.replace(/^(\S+ )?.*/s, `$1${mask}`) : this.text(value),
    ]);
  }
}
