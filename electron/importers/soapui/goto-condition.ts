import { pathTemplate } from './compile-paths';
import type { Translator } from './expansions';
import { render } from './template';

const prolog = /^(?:\s|\(:.*?:\)|declare\s(?:"[^"]*"|'[^']*'|[^;"'])*;)*/s;

/** SoapUI jumps only on one boolean that is true. A check would also take the text "true", so the expression is wrapped. */
export function gotoCondition(translator: Translator, source: string): string {
  const pieces = pathTemplate(translator, source);
  // A property may hold declarations too.
  const start = pieces.findIndex((piece) => {
    const text = typeof piece === 'string' ? piece : piece.value;
    return !text || text.replace(prolog, '') !== '';
  });
  const [first = '', ...rest] = pieces.splice(Math.max(start, 0));
  const declarations = typeof first === 'string' ? (prolog.exec(first)?.[0] ?? '') : '';
  const body = typeof first === 'string' ? first.slice(declarations.length) : first;
  const wrapped = [...pieces, declarations, 'deep-equal((', body, ...rest, '), true())'];
  return render(wrapped, translator.site.reading, 'markup');
}
