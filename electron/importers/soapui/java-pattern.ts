import { escapePattern } from '../../settings/expand';

const namedClasses = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    XDigit: '0-9a-fA-F',
    Punct: '!-/:-@\\[-`{-~',
    Graph: '!-~',
    Print: ' -~',
    Blank: ' \\t',
    Space: '\\s',
    ASCII: '\\x00-\\x7F',
  }),
);

const escapes = new Map(
  Object.entries({
    '\\A': '^',
    '\\z': '$',
    '\\Z': '(?=\\r?\\n?$)',
    '\\R': '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
    '\\e': '\\x1B',
    '\\a': '\\x07',
  }),
);

const tokens =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{[^{}]*\}|\\.|\(\?[a-zA-Z-]+[:)]|\(\?>|\[\^?\]?|&&|(?:[*+?]|\{\d+,?\d*\})[+?]?|./gs;

/**
 * Converts a Java regular expression to JavaScript, with `.` matching line breaks as it does in SoapUI's assertions. A
 * string result names a construct that JavaScript lacks. It would silently read many of those as something else.
 */
export function javaScriptPattern(java: string): { pattern: string; ignoreCase: boolean } | string {
  const [lead = ''] = /^(?:\(\?[ims]+\))*/.exec(java) ?? [];
  const multiline = lead.includes('m');
  let inClass = false;
  let pattern = '';
  for (const [token] of java.slice(lead.length).matchAll(tokens)) {
    const named = /^\\([pP])\{(\w+)\}$/.exec(token);
    const members = token === '\\h' ? ' \\t\\xA0' : namedClasses.get(named?.[2] ?? '');
    if (token.startsWith('\\Q')) pattern += escapePattern(token.slice(2).replace(/\\E$/, '')).replaceAll('-', '\\-');
    else if (members && !(inClass && named?.[1] === 'P'))
      pattern += inClass ? members : `[${named?.[1] === 'P' ? '^' : ''}${members}]`;
    else if (escapes.has(token)) pattern += escapes.get(token);
    else if (/^\\([pPGHVvXN0]|x\{)/.test(token)) return token;
    else if (token.startsWith('[')) {
      if (inClass) return 'a class within a class';
      pattern += token.replace(']', '\\]');
      inClass = true;
    } else if (inClass) {
      if (token === '&&') return token;
      inClass = token !== ']';
      pattern += token;
    } else if (token === '(?s)') continue;
    else if (/^\(\?[a-zA-Z>-]|^[*+?{].*\+$/.test(token)) return token;
    else if (multiline && token === '^') pattern += '(?<=^|\\n)';
    else if (token === '$') pattern += multiline ? '(?=\\r?\\n|$)' : '(?=\\r?\\n?$)';
    // SoapUI turns CRLF into LF before it looks.
    else pattern += token === '\\n' || token === '\n' ? '(?:\\r?\\n)' : token;
  }
  // A leading `.*` is dropped: a match may start anywhere, and with it a failing search takes quadratic time.
  return { pattern: pattern.replace(/^\.\*(?=[^?])/, ''), ignoreCase: lead.includes('i') };
}
