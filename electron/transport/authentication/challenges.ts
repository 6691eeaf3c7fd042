import type { HeaderList } from '#shared/http';

export interface Challenge {
  /** As written, such as `Digest`. */
  scheme: string;
  parameters: Map<string, string>;
  /** For NTLM: the base64 that follows the scheme. */
  token?: string;
}

/** RFC 9110 section 11.6.1: several headers, or several challenges in one. */
export function challengesIn(headers: HeaderList): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, value] of headers.filter(([name]) => /^www-authenticate$/i.test(name))) {
    for (const [item] of value.matchAll(/(?:[^,"]|"(?:[^"\\]|\\.)*")+/g)) {
      const [, scheme, rest = ''] = /^\s*(?:([\w-]+)(?:\s+(?![\s=])|$))?(.*)$/s.exec(item.trimEnd()) ?? [];
      if (scheme)
        challenges.push({ scheme, parameters: new Map(), token: /^[\w+/.~-]+=*$/.test(rest) ? rest : undefined });
      const [, name, quoted, plain = ''] = /^([\w-]+)\s*=\s*(?:"(.*)"|(.*))$/s.exec(rest) ?? [];
      if (name) challenges.at(-1)?.parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? plain);
    }
  }
  return challenges;
}
