import * as monaco from 'monaco-editor/editor';

/** Colours JSON. Monaco's own support for it would bring a worker, and would mark every `{{variable}}` as an error. */
export function registerJson(): void {
  monaco.languages.register({ id: 'json' });
  monaco.languages.setMonarchTokensProvider('json', {
    tokenizer: {
      root: [
        [/"[^"\\]*(?:\\.[^"\\]*)*"(?=\s*:)/, 'tag'],
        [/"[^"\\]*(?:\\.[^"\\]*)*"/, 'attribute.value'],
        [/(?:-?\d[\d.eE+-]*|true|false|null)(?=\s*(?:[,\]}]|$))/, 'attribute.name'],
        [/\w+/, ''],
      ],
    },
  });
}
