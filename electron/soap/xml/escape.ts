const references: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const toReference = (character: string): string => references[character] ?? character;

/** A carriage return is escaped because a parser would turn it into a line feed. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, toReference);
}

/** Safe between either kind of quote. White space is escaped because a parser would turn it into spaces. */
export function escapeAttribute(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, toReference);
}

export function escapeComment(text: string): string {
  return text.replace(/-(?=-|$)/g, '- ');
}

export function escapeCdata(text: string): string {
  return text.replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[');
}

/** The first character that XML 1.0 cannot carry, escaped or not, as `U+0000`. */
export function forbiddenCharacter(text: string): string | undefined {
  const found = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u.exec(text)?.[0];
  return found && `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

const predefined: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Resolves character references and the five predefined entities. Any other entity is left as written. */
export function unescape(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g, (whole, name: string) => {
    if (name[0] !== '#') return predefined[name] ?? whole;
    const codePoint = name[1] === 'x' ? parseInt(name.slice(2), 16) : Number(name.slice(1));
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
  });
}

/** The character data in a piece of markup: tags and comments dropped, CDATA and references resolved. */
export function characterData(markup: string): string {
  const pieces =
    /<!\[CDATA\[(.*?)(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|<(?![\s\d=<])(?:[^>"']+|"[^"]*"?|'[^']*'?)*>?|([^<]+)/gs;
  return markup
    .replace(/\r\n?/g, '\n')
    .replace(pieces, (_whole, cdata?: string, text?: string) => cdata ?? unescape(text ?? ''));
}
