import * as monaco from 'monaco-editor/editor';
// oxlint-disable-next-line import/default -- Vite's ?worker gives the default export
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/folding/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/snippet/register';
// The feature named suggest registers only inline suggestions, and not the list.
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
import 'monaco-editor/languages/definitions/javascript/register';
import 'monaco-editor/languages/definitions/typescript/register';
import 'monaco-editor/languages/definitions/xml/register';
import { useApp } from '../state/preferences';
import { registerGroovy } from './groovy-language';
import { registerJson } from './json-language';

export { monaco };

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

export const commonOptions = {
  automaticLayout: true,
  fontFamily: "'JetBrains Mono Variable', ui-monospace, monospace",
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  renderLineHighlight: 'none',
  // Monaco would dim the number of an empty last line until it cannot be read.
  renderFinalNewline: 'on',
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 0,
  padding: { top: 10, bottom: 10 },
  scrollbar: {
    verticalScrollbarSize: 10,
    horizontalScrollbarSize: 10,
    useShadows: false,
    alwaysConsumeMouseWheel: false,
  },
  guides: { indentation: false },
  unicodeHighlight: { ambiguousCharacters: false },
  wordBasedSuggestions: 'off',
  wrappingIndent: 'deepIndent',
  wordWrapBreakAfterCharacters: ' \t>',
  fixedOverflowWidgets: true,
  // The right-click menu is Lather's own. The desktop's Edit menu needs a real text area to paste into.
  contextmenu: false,
  editContext: false,
} satisfies monaco.editor.IStandaloneEditorConstructionOptions;

/** The editor's colours come from the same tokens as everything else. */
function applyTheme(): void {
  const style = getComputedStyle(document.documentElement);
  // The minifier shortens colours, and Monaco takes only the long form.
  const token = (name: string): string =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  const colours = {
    '': 'text',
    tag: 'tag',
    delimiter: 'tag',
    metatag: 'dim',
    'attribute.name': 'attribute',
    'attribute.value': 'string',
    comment: 'dim',
    'string.escape': 'warn',
    'keyword.js': 'tag',
    'string.js': 'string',
    'number.js': 'attribute',
    'number.float.js': 'attribute',
    'number.hex.js': 'attribute',
    regexp: 'warn',
    'delimiter.js': 'text',
    'keyword.groovy': 'tag',
    'string.groovy': 'string',
    'number.groovy': 'attribute',
    'type.groovy': 'attribute',
    'keyword.ts': 'tag',
    'string.ts': 'string',
    'type.identifier.ts': 'attribute',
    'delimiter.ts': 'text',
  };
  monaco.editor.defineTheme('lather', {
    base: useApp.getState().dark ? 'vs-dark' : 'vs',
    inherit: false,
    rules: Object.entries(colours).map(([name, colour]) => ({ token: name, foreground: token(colour) })),
    colors: {
      'editor.background': token('bg'),
      'editor.foreground': token('text'),
      'editor.selectionBackground': `${token('accent')}40`,
      'editor.inactiveSelectionBackground': token('pick'),
      'editorLineNumber.foreground': token('dim'),
      'editorLineNumber.activeForeground': token('text'),
      'editorWidget.background': token('raised'),
      'editorWidget.border': token('line'),
      'editorSuggestWidget.selectedBackground': token('pick'),
      'editorSuggestWidget.selectedForeground': token('text'),
      'editorSuggestWidget.selectedIconForeground': token('text'),
      'editorSuggestWidget.highlightForeground': token('accent'),
      'editorSuggestWidget.focusHighlightForeground': token('accent'),
      'editorError.foreground': token('bad'),
      'diffEditor.insertedLineBackground': `${token('ok')}10`,
      'diffEditor.removedLineBackground': `${token('bad')}10`,
      'diffEditor.insertedTextBackground': `${token('ok')}20`,
      'diffEditor.removedTextBackground': `${token('bad')}20`,
      'editor.placeholder.foreground': token('dim'),
      ...Object.fromEntries([1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, token('text')])),
      focusBorder: token('accent'),
    },
  });
  monaco.editor.setTheme('lather');
}

registerJson();
registerGroovy();
applyTheme();
useApp.subscribe((state, before) => {
  if (state.dark !== before.dark) applyTheme();
});
void document.fonts.load(`12px ${commonOptions.fontFamily}`).then(() => monaco.editor.remeasureFonts());
