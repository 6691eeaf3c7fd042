import { scriptApiOf, type ScriptApiEntry } from '#shared/script-api';
import { variableSuggestions } from '../state/variables';
import { scriptKinds } from './models';
import { monaco } from './monaco';
import { escapeMarkdown } from './xml-intelligence';

const { CompletionItemKind, CompletionItemInsertTextRule } = monaco.languages;

const apiOf = (model: monaco.editor.ITextModel): ScriptApiEntry[] => scriptApiOf(scriptKinds.get(model) ?? 'step');
const signatureOf = ({ name, parameters }: ScriptApiEntry): string =>
  parameters === undefined ? name : `${name}(${parameters})`;
const textBefore = (model: monaco.editor.ITextModel, line: number, column: number): string =>
  model.getLineContent(line).slice(Math.max(0, column - 200), column - 1);

/** The objects that lead up to a word, such as `response.`. */
function ownerBefore(model: monaco.editor.ITextModel, line: number, column: number): string {
  return /[\w$.]*$/.exec(textBefore(model, line, column).replaceAll('?.', '.').replaceAll('...', ' '))?.[0] ?? '';
}

function provideCompletionItems(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
  { triggerCharacter = '.' }: monaco.languages.CompletionContext,
): monaco.languages.CompletionList {
  const { lineNumber, column } = position;
  const from = (start: number): monaco.Range => new monaco.Range(lineNumber, start, lineNumber, column);
  const typed = /\bvariables\.[gs]et\(\s*['"]([^'"]*)$/.exec(textBefore(model, lineNumber, column))?.[1];
  if (typed !== undefined) {
    return {
      suggestions: variableSuggestions().map(({ name, detail }) => ({
        label: { label: name, description: detail },
        kind: CompletionItemKind.Variable,
        insertText: name,
        range: from(column - typed.length),
      })),
    };
  }
  if (triggerCharacter !== '.') return { suggestions: [] };

  const { startColumn } = model.getWordUntilPosition(position);
  const owner = ownerBefore(model, lineNumber, startColumn);
  const members = apiOf(model).filter(({ name }) => name.startsWith(owner) && !name.includes('.', owner.length));
  return {
    suggestions: members.map((entry) => {
      const label = entry.name.slice(owner.length);
      const callable = entry.parameters !== undefined;
      return {
        label: { label, detail: callable ? `(${entry.parameters})` : undefined },
        kind: callable ? CompletionItemKind.Function : CompletionItemKind.Property,
        documentation: entry.description,
        insertText: callable ? `${label}(${entry.parameters && '$0'})` : label,
        insertTextRules: CompletionItemInsertTextRule.InsertAsSnippet,
        range: from(startColumn),
      };
    }),
  };
}

function provideHover(model: monaco.editor.ITextModel, position: monaco.Position): monaco.languages.Hover | undefined {
  const word = model.getWordAtPosition(position);
  const name = word && ownerBefore(model, position.lineNumber, word.startColumn) + word.word;
  const entry = apiOf(model).find((each) => each.name === name);
  return entry && { contents: [{ value: `\`${signatureOf(entry)}\`` }, { value: escapeMarkdown(entry.description) }] };
}

export function registerScriptIntelligence(): void {
  monaco.languages.registerCompletionItemProvider('javascript', {
    triggerCharacters: ['.', "'", '"'],
    provideCompletionItems,
  });
  monaco.languages.registerHoverProvider('javascript', { provideHover });
}
