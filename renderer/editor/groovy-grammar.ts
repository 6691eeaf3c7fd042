import type { languages } from 'monaco-editor/editor';

const keywords =
  `abstract as assert boolean break byte case catch char class continue def default do double else enum extends
  false final finally float for if implements import in instanceof int interface long new null package private protected
  public return short static super switch synchronized this throw throws trait true try var void while`.split(/\s+/);

const escape: languages.IMonarchLanguageRule = [/\\(?:u[\da-fA-F]{4}|.)/, 'string.escape'];

const interpolations: languages.IMonarchLanguageRule[] = [
  [/\$\{/, 'string.escape', '@interpolation'],
  [/\$[a-zA-Z_]\w*(?:\.[a-zA-Z_]\w*)*/, 'string.escape'],
];

export const groovyGrammar: languages.IMonarchLanguage = {
  keywords,
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/'''/, 'string', '@longPlainString'],
      [/"""/, 'string', '@longString'],
      [/'(?:[^'\\]|\\.)*'?/, 'string'],
      // A string that is not closed ends with its line, so that typing one does not colour all that follows.
      [/"(?=(?:[^"\\]|\\.)*")/, 'string', '@string'],
      [/".*/, 'string'],
      [/\$\//, 'string', '@dollarSlashyString'],
      // A slash starts a pattern only where a value can start. Anywhere else it divides.
      [/([~=(,:[]\s*)(\/(?![/*])(?:[^/\\]|\\.)+\/)/, ['', 'regexp']],
      [/[@][a-zA-Z_][\w.]*/, 'type'],
      [/(?:0[xXbB][\da-fA-F_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?)[lLiIgGfFdD]?/, 'number'],
      [/[A-Z][\w$]*/, 'type'],
      // After a dot a keyword is a member's name, as in `it.class`.
      [/\.[a-z_][\w$]*/, ''],
      [/[a-z_$][\w$]*/, { cases: { '@keywords': 'keyword', '@default': '' } }],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
    string: [[/"/, 'string', '@pop'], escape, ...interpolations, [/[^"\\$]+|./, 'string']],
    longString: [[/"""/, 'string', '@pop'], escape, ...interpolations, [/[^"\\$]+|./, 'string']],
    longPlainString: [[/'''/, 'string', '@pop'], escape, [/[^'\\]+|./, 'string']],
    dollarSlashyString: [
      [/\/\$/, 'string', '@pop'],
      [/\$[$/]/, 'string.escape'],
      ...interpolations,
      [/[^/$]+|./, 'string'],
    ],
    interpolation: [[/\}/, 'string.escape', '@pop'], [/\{/, '', '@braces'], { include: '@root' }],
    braces: [[/\}/, '', '@pop'], [/\{/, '', '@braces'], { include: '@root' }],
  },
};
