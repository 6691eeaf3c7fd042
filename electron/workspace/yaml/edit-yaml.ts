import { isDeepStrictEqual } from 'node:util';
import { isMap, parseDocument, visit } from 'yaml';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { YamlEditor } from './editor';
import { renderInFlow } from './render';
import { SourceText } from './source-text';

/** As content comes back from the window: with no undefined, and with null for what JSON has no number for. */
function asJson(content: unknown): Record<string, unknown> {
  const json: unknown = JSON.parse(JSON.stringify(content));
  return isRecord(json) ? json : {};
}

function edited(
  text: string,
  before: Record<string, unknown>,
  after: Record<string, unknown>,
  noBlocks: boolean,
): SourceText {
  const source = new SourceText(text);
  const { contents } = parseDocument(source.plain, { logLevel: 'error' });
  if (isMap(contents)) new YamlEditor(source, { noBlocks }).editMap(contents, before, after);
  return source;
}

/** An alias follows its anchor. Where the anchored value is to change or go, the alias is given its own copy first. */
function withAliasesWrittenOut({ edits }: SourceText, text: string): string {
  const source = new SourceText(text);
  const document = parseDocument(source.plain, { logLevel: 'error' });
  visit(document, {
    Alias: (_key, alias) => {
      const target = alias.resolve(document);
      const [start = 0, end = 0] = target?.range ?? [];
      if (!target || !alias.range || !edits.some((edit) => edit.start <= end && edit.end >= start)) return;
      const written = source.plain.slice(start, source.endOf(target));
      const isInline = !/\n/.test(written) && (!('flow' in target || 'items' in target) || target.flow);
      source.replace(alias.range[0], alias.range[1], isInline ? written : renderInFlow(target.toJS(document), {}));
    },
  });
  return source.edited;
}

/**
 * The text with only those changes that make it hold `after`. Each result is read back with `read` before it is trusted,
 * so a layout that the editor does not foresee can stop a save but never change a value.
 */
export function editYaml(text: string, after: object, read: (text: string) => unknown, file: string): string {
  const old = asJson(read(text));
  const wanted = asJson(after);
  if (isDeepStrictEqual(old, wanted)) return text;
  const holdsWanted = (candidate: string): boolean => {
    try {
      return isDeepStrictEqual(asJson(read(candidate)), wanted);
    } catch (error) {
      if (error instanceof LatherError) return false;
      throw error;
    }
  };
  const first = edited(text, old, wanted, false);
  if (holdsWanted(first.edited)) return first.edited;
  const separated = withAliasesWrittenOut(first, text);
  // A block of text takes in a comment that is indented below it, and needs a line break at the end of the file.
  for (const noBlocks of [false, true]) {
    const candidate = edited(separated, old, wanted, noBlocks).edited;
    if (holdsWanted(candidate)) return candidate;
  }
  throw new LatherError(
    'invalid-file',
    'Lather cannot make this change without rewriting other parts of the file, so it has not saved it.',
    'Make the change in an editor, or simplify the layout of that part.',
    { file },
  );
}
