import * as monaco from 'monaco-editor/editor';

/** The grammar is loaded when the first Groovy script is shown. */
export function registerGroovy(): void {
  monaco.languages.register({ id: 'groovy' });
  monaco.languages.registerTokensProviderFactory('groovy', {
    create: async () => (await import('./groovy-grammar')).groovyGrammar,
  });
  monaco.languages.setLanguageConfiguration('groovy', {
    comments: { lineComment: '//', blockComment: ['/*', '*/'] },
    brackets: [
      ['{', '}'],
      ['[', ']'],
      ['(', ')'],
    ],
  });
}
