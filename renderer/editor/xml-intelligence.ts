import { logAndContinue } from '#shared/log';
import { placeholdersIn } from '#shared/templates';
import { call } from '../state/connection';
import { describeVariable, variableSuggestions } from '../state/variables';
import { ownVariablesOf, targets } from './models';
import { monaco } from './monaco';

export function rangeOf(model: monaco.editor.ITextModel, start: number, end: number): monaco.Range {
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}

/** Hovers are Markdown, and a WSDL's documentation must stay text. */
export const escapeMarkdown = (text: string): string =>
  text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\n\s*/g, '  \n');
const escapeSnippet = (snippet: string): string => snippet.replace(/[$}\\]/g, '\\$&');

const { CompletionItemKind, CompletionItemInsertTextRule, IndentAction } = monaco.languages;
const kinds = {
  element: CompletionItemKind.Field,
  attribute: CompletionItemKind.Property,
  value: CompletionItemKind.EnumMember,
};

async function provideCompletionItems(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
  { triggerCharacter }: monaco.languages.CompletionContext,
): Promise<monaco.languages.CompletionList> {
  const target = targets.get(model);
  const xml = model.getValue();
  const offset = model.getOffsetAt(position);
  const typed = /\{\{([^{}<>\n]*)$/.exec(xml.slice(Math.max(0, offset - 200), offset))?.[1];
  if (typed !== undefined) {
    const restOfPlaceholder = /^[^{}<>\n]*\}\}/.exec(xml.slice(offset, offset + 200))?.[0] ?? '';
    const range = rangeOf(model, offset - typed.length, offset + restOfPlaceholder.length);
    return {
      suggestions: [...(ownVariablesOf.get(model)?.names ?? []), ...variableSuggestions()].map(
        ({ name, detail }, index) => ({
          sortText: ownVariablesOf.has(model) ? String(index).padStart(6, '0') : undefined,
          label: { label: name, description: detail },
          kind: CompletionItemKind.Variable,
          insertText: `${name}}}`,
          range,
        }),
      ),
    };
  }
  if (!target || triggerCharacter === '{') return { suggestions: [] };

  const found = (await call('xml.complete', { target, xml, offset }).catch(logAndContinue('Completing XML'))) ?? [];
  // A space asks for attributes inside a tag, and is just a space anywhere else.
  const wanted = found.filter(({ kind }) => triggerCharacter !== ' ' || kind === 'attribute');
  const suggestions = wanted.map(
    ({ label, kind, text, start, cursor = text.length, detail, documentation }, index) => ({
      label: { label, description: detail },
      kind: kinds[kind],
      documentation,
      filterText: xml[start] === '<' && start < offset ? `<${label}` : label,
      sortText: String(index).padStart(6, '0'),
      insertText: `${escapeSnippet(text.slice(0, cursor))}$0${escapeSnippet(text.slice(cursor))}`,
      insertTextRules: CompletionItemInsertTextRule.InsertAsSnippet | CompletionItemInsertTextRule.KeepWhitespace,
      range: new monaco.Range(
        position.lineNumber,
        Math.max(1, position.column - (offset - start)),
        position.lineNumber,
        position.column,
      ),
    }),
  );
  return { suggestions };
}

async function provideHover(
  model: monaco.editor.ITextModel,
  position: monaco.Position,
): Promise<monaco.languages.Hover | undefined> {
  const target = targets.get(model);
  if (!target) return undefined;
  const xml = model.getValue();
  const offset = model.getOffsetAt(position);
  const variable = placeholdersIn(xml).find(({ start, end }) => start <= offset && offset < end);
  if (variable)
    return {
      range: rangeOf(model, variable.start, variable.end),
      contents: [{ value: escapeMarkdown(describeVariable(variable.name)) }],
    };
  const hover = await call('xml.hover', { target, xml, offset }).catch(logAndContinue('Describing XML for a hover'));
  return (
    hover && {
      contents: [
        `**${escapeMarkdown(hover.title)}**`,
        escapeMarkdown(hover.facts.join('\n')),
        escapeMarkdown(hover.documentation ?? ''),
      ]
        .filter(Boolean)
        .map((value) => ({ value })),
    }
  );
}

const afterStartTag = /<[^/!?](?:[^<>]*[^/<>])?>\s*$/;

/** Monaco's own rules for XML add a > after every <, which would be left over beside a completed tag. */
const typingRules: monaco.languages.LanguageConfiguration = {
  comments: { blockComment: ['<!--', '-->'] },
  brackets: [],
  autoClosingPairs: [{ open: '"', close: '"' }],
  surroundingPairs: [{ open: '"', close: '"' }],
  onEnterRules: [
    { beforeText: afterStartTag, afterText: /^\s*<\//, action: { indentAction: IndentAction.IndentOutdent } },
    { beforeText: afterStartTag, action: { indentAction: IndentAction.Indent } },
  ],
};

/**
 * The rules that are set last win, so this waits for Monaco's own to load.
 * Colouring a text is a way to wait for that.
 */
async function replaceTypingRules(): Promise<void> {
  await monaco.editor.colorize('', 'xml', {});
  monaco.languages.setLanguageConfiguration('xml', typingRules);
}

export function registerXmlIntelligence(): void {
  monaco.languages.registerCompletionItemProvider('xml', {
    triggerCharacters: ['<', ' ', '"', '{'],
    provideCompletionItems,
  });
  monaco.languages.registerHoverProvider('xml', { provideHover });
  monaco.languages.onLanguage('xml', () => {
    setTimeout(() => void replaceTypingRules());
  });
}
