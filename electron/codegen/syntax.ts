// The only ways in which a WSDL's text becomes code: as a name, a string or a comment.

/** Letters that every version of Unicode, and so every compiler, allows in a name. */
const letters = 'A-Za-zÀ-ÖØ-öø-ɏΑ-ΡΣ-ωЀ-џא-תء-يぁ-ゖァ-ヺー一-龥가-힣';
const plainName = new RegExp(`^[_${letters}][_\\d${letters}]*$`);
const otherCharacters = new RegExp(`[^_\\d${letters}]+`, 'g');
/** Characters that could end a line, reorder the text around them or be lost when the file is saved. */
const invisible = /[\p{Cc}\p{Cs}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFEFF]/gu;
const width = 116;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export function identifier(name: string): string {
  const plain = name.replace(otherCharacters, '_');
  return /^\d|^$/.test(plain) ? `_${plain}` : plain;
}

export function capitalised(name: string): string {
  return name.replace(/^[a-z]/, (initial) => initial.toUpperCase());
}

export function quote(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&').replace(invisible, escaped)}'`;
}

export function template(text: string): string {
  const visible = (character: string): string => (/[\t\n]/.test(character) ? character : escaped(character));
  return `\`${text.replace(/[\\`]|\$(?=\{)/g, '\\$&').replace(invisible, visible)}\``;
}

export function propertyName(name: string): string {
  return plainName.test(name) ? name : quote(name);
}

/** A documentation comment with its line break, or nothing. `tags` are Lather's own, and are written as they are. */
export function comment(text: string | undefined, tags: readonly string[] = []): string {
  const safe = (text ?? '')
    .replace(invisible, ' ')
    .replaceAll('*/', '*\\/')
    // Compilers obey directives in comments, such as @ts-ignore.
    .replace(/(?<!\w)@|@(?=ts-|jsx)/g, '\\@');
  const lines: string[] = [];
  for (const word of safe.split(/\s+/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width - 8) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  lines.push(...tags);
  if (lines.length === 0) return '';
  if (lines.length === 1) return `/** ${lines[0]} */\n`;
  return `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}

export function indent(code: string): string {
  return code.replace(/^(?=.)/gm, '  ');
}

export function block(lines: readonly string[]): string {
  return lines.length === 0 ? '{}' : `{\n${indent(lines.join('\n'))}\n}`;
}

/** The right side of a type alias, from its equals sign on. */
export function aliasOf(alternatives: readonly string[]): string {
  const line = alternatives.join(' | ');
  if (alternatives.length < 2 || (line.length < width - 40 && !line.includes('\n'))) return `= ${line}`;
  return `=\n${indent(alternatives.map((each) => `| ${each}`).join('\n'))}`;
}

/** Writes data as a TypeScript literal. The keys come from Lather, and never from a WSDL. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => (isList ? literal(member) : `${propertyName(key)}: ${literal(member)}`));
  const line = members.join(', ');
  const fitsOnOneLine = line.length < width - 30 && !line.includes('\n');
  if (fitsOnOneLine) {
    if (isList) return `[${line}]`;
    return line ? `{ ${line} }` : '{}';
  }
  const lines = indent(members.map((member) => `${member},`).join('\n'));
  return isList ? `[\n${lines}\n]` : `{\n${lines}\n}`;
}
