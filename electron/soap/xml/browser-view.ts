/** What Chrome, Safari and Firefox put above a document. */
const banner = /^\s*This XML file does not appear to have any style information[^<]*/;

/** Browsers put a mark before each element that can fold, the root included, and copying takes the marks along. */
const firstFoldMark = /^(?:<\?[^>]*>\s*|(?:- ?)?<!--(?:(?!-->).)*-->\s*)*[-−▼]\s*<[^\s!?]/s;
const foldMarks = /^([ \t\u00A0]*)[-−▼](?= ?<|[ \t]*\r?\n\s*<)/gm;

/** A view shows `&amp;` as `&` and `&lt;` as `<`. Comments and CDATA are matched only to pass over them. */
const unescaped =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)|<(?=[\s\d=])/gs;

function escapeIfBare(found: string): string {
  if (found === '&') return '&amp;';
  if (found === '<') return '&lt;';
  return found;
}

export function isBrowserView(text: string): boolean {
  const head = text.slice(0, 2048);
  return banner.test(head) || (/[-−▼]\s*</.test(head) && firstFoldMark.test(head.trimStart()));
}

/** The XML in text that was copied from a browser's XML view, on the same lines. Other text is left as it is. */
export function withoutBrowserView(text: string): string {
  if (!isBrowserView(text)) return text;
  const copied = text
    .replace(foldMarks, '$1 ')
    .replace(/^[ \t\u00A0]+(?=<)/gm, (indentation) => ' '.repeat(indentation.length))
    .replace(unescaped, escapeIfBare);
  const start = copied.indexOf('<');
  // Nothing may stand before a declaration, so the line breaks that preceded it are moved behind it.
  const lines = copied.slice(0, start).replace(/[^\n]/g, '');
  const declaration = /^<\?xml\s[^>]*>/.exec(copied.slice(start))?.[0] ?? '';
  return declaration + lines + copied.slice(start + declaration.length);
}

export const browserViewNote =
  "The text was copied from a browser's XML view, so its banner and fold marks were left out and its ampersands escaped.";
