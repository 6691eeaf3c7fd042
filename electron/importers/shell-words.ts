import { LatherError } from '#shared/errors';

export interface ShellCommand {
  words: string[];
  /** The text of a here-document. */
  input?: string;
  /** It reads what the command before it writes. */
  piped?: boolean;
}

const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', e: '\x1b', f: '\f', v: '\v' };

function ansiText(written: string): string {
  return written.replace(
    /((?:\\x[\da-f]{1,2}|\\[0-7]{1,3})+)|\\u([\da-f]{1,4})|\\(.)/gis,
    (_whole, bytes?: string, code?: string, other: string = '') => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      if (!bytes) return escapes[other] ?? (/['"\\?]/.test(other) ? other : `\\${other}`);
      const run = Buffer.from(
        bytes
          .split('\\')
          .slice(1)
          .map((each) => (/^x/i.test(each) ? parseInt(each.slice(1), 16) : parseInt(each, 8))),
      );
      return run.toString().includes('\uFFFD') ? run.toString('latin1') : run.toString();
    },
  );
}

/** Nothing is run or looked up: a shell's variable becomes one of Lather's. */
const withVariables = (text: string): string =>
  text.replace(
    /\\\n|\\([$`"\\])|\$\{(\w+)\}|\$([A-Za-z_]\w*)/g,
    (_whole, escaped?: string, braced?: string, bare?: string) =>
      (braced ?? bare) ? `{{${braced ?? bare}}}` : (escaped ?? ''),
  );

/** The value of the text between quotation marks. `quote` is the opening one: `'`, `"` or `$'`. */
function quotedText(quote: string, inner: string): string {
  if (quote === "'") return inner;
  return quote === '"' ? withVariables(inner) : ansiText(inner);
}

/** The index of the next line break, or the length of the text if there is none. */
function endOfLine(text: string, from: number): number {
  const index = text.indexOf('\n', from);
  return index < 0 ? text.length : index;
}
/** The index of the quotation mark that closes the one before `from`. */
function closing(text: string, from: number, quote: string, escapable: boolean): number {
  for (let at = from; at < text.length; at += escapable && text[at] === '\\' ? 2 : 1) if (text[at] === quote) return at;
  const line = text.slice(0, from).split('\n').length;
  throw new LatherError(
    'invalid-file',
    `The command has a ${quote} that is never closed.`,
    'Copy the whole command again.',
    { line },
  );
}

/** The lines from `from` up to the one that holds only `mark`, and where that one ends. */
function hereDocument(text: string, from: number, mark: string): { input: string; end: number } {
  for (let start = from; start < text.length;) {
    const end = endOfLine(text, start);
    if (text.slice(start, end).trim() === mark) return { input: text.slice(from, Math.max(from, start - 1)), end };
    start = end + 1;
  }
  return { input: text.slice(from), end: text.length };
}

/** Removes the carets that browsers write for cmd.exe before each special character and line break. */
const withoutCarets = (text: string): string =>
  text
    .replace(/\^\n\n/g, '\0')
    .replace(/\^\n/g, ' ')
    .replace(/\^(.)/g, '$1')
    .replaceAll('\0', '\n')
    .replaceAll('$', '\\$');

/** Splits text into commands and words as a POSIX shell does, or cmd.exe where the text is plainly meant for it. */
export function splitCommands(given: string): ShellCommand[] {
  const plain = given.replace(/\r\n?/g, '\n');
  const isForCmd = /\s\^["\n]/.test(plain) && !/\s'/.test(plain.split(/\s\^["\n]/)[0] ?? '');
  const text = isForCmd ? withoutCarets(plain) : plain;
  const commands: ShellCommand[] = [];
  let command: ShellCommand = { words: [] };
  let word: string | undefined;
  let pendingHereDocument: { command: ShellCommand; mark: string; literal: boolean } | undefined;
  const endWord = (): void => {
    if (word !== undefined) command.words.push(word);
    word = undefined;
  };
  const endCommand = (piped = false): void => {
    endWord();
    if (command.words.length > 0) commands.push(command);
    if (command.words.length > 0 || piped) command = { words: [], piped };
  };
  // A continuation (also PowerShell's, or with a stray space), a here-document, an operator, a quote, or plain characters.
  const token =
    /([\\`][ \t]*\n)|<<-?[ \t]*(['"]?)(\w+)\2|(\n|;|&&|\|\|?)|([ \t\u00a0]+)|(\$?'|")|\\(.)|([^\s\\'";|&<$`]+|\$\{?\w+\}?|.)/sy;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [, continuation, quoted, mark, operator, space, quote, escaped, other = ''] = match;
    if (continuation) continue;
    if (mark) pendingHereDocument = { command, mark, literal: Boolean(quoted) };
    else if (space) endWord();
    else if (operator) {
      endCommand(operator === '|');
      if (operator !== '\n' || !pendingHereDocument) continue;
      const { input, end } = hereDocument(text, token.lastIndex, pendingHereDocument.mark);
      pendingHereDocument.command.input = pendingHereDocument.literal ? input : withVariables(input);
      token.lastIndex = end;
      pendingHereDocument = undefined;
    } else if (quote) {
      const end = closing(text, token.lastIndex, quote.slice(-1), quote !== "'");
      const inner = text.slice(token.lastIndex, end);
      word = (word ?? '') + quotedText(quote, inner);
      token.lastIndex = end + 1;
    } else if (word === undefined && other.startsWith('#')) token.lastIndex = endOfLine(text, match.index);
    else word = (word ?? '') + (escaped ?? withVariables(other));
  }
  endCommand();
  return commands;
}
