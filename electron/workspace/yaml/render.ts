import { Document, Scalar, visit } from 'yaml';

export interface Style {
  /** On one line, as it must be inside brackets or braces. */
  flow?: boolean;
  /** How a text is to be quoted, where it can be. */
  quoting?: Scalar.Type;
  /** No text is written as a block. */
  noBlocks?: boolean;
}

/** A carriage return would not survive in a block, and nor would white space before the text or blank lines after it. */
const needsQuotes = (text: string): boolean => /\r|^\s|\n\s*\n$|\n[ \t]+$/.test(text);

/** A value as YAML that starts in the first column and has no line break at its end. */
export function renderYaml(value: unknown, { flow, quoting, noBlocks }: Style = {}): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar: (key, scalar) => {
      if (typeof scalar.value !== 'string') return;
      const isLines = scalar.value.includes('\n');
      const mustQuote = needsQuotes(scalar.value) || (isLines && (flow || noBlocks || key === 'key'));
      if (mustQuote) scalar.type = Scalar.QUOTE_DOUBLE;
      else if (quoting && (!isLines || quoting === Scalar.QUOTE_DOUBLE || quoting === Scalar.BLOCK_LITERAL))
        scalar.type = quoting;
    },
  });
  const options = {
    lineWidth: 0,
    blockQuote: 'literal',
    doubleQuotedAsJSON: true,
    flowCollectionPadding: false,
  } as const;
  return document.toString({ ...options, collectionStyle: flow ? 'flow' : 'any' }).replace(/\n$/, '');
}

/** As the value of a key: what follows the colon, with its later lines indented under a key in the first column. */
export function renderAfterColon(value: unknown, style: Style): string {
  // The key is a number so that the style of quoting leaves it alone.
  return renderYaml(new Map([[0, value]]), style).slice('0:'.length);
}

/** As an item inside brackets, where a comma or a bracket in a text needs quotes. */
export function renderInFlow(value: unknown, style: Style): string {
  return renderYaml([value], { ...style, flow: true }).slice(1, -1);
}

/** Indents every line but the first. */
export function hang(text: string, columns: number): string {
  return text.replace(/\n(?=[^\n])/g, `\n${' '.repeat(columns)}`);
}
