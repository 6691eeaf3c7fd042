import { escapeText } from '../../soap/xml/escape';
import { visible } from './report-text';

/** Only `markup` makes one, so no text becomes markup by mistake. */
class Markup {
  constructor(readonly source: string) {}
}
export type { Markup };

type Content = string | number | false | undefined | Markup | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === false || content === undefined) return '';
  return escapeText(visible(String(content))).replaceAll('"', '&quot;');
}

/** A template whose values are escaped, for text and for attributes in double quotes. Its own layout is dropped. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part.replace(/\n\s*/g, '') + sourceOf(values[index])).join(''));
}
