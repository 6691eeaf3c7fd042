// Compiles each path of a project during the import, so that one which can never work is reported and not run.
import { messageOf } from '#shared/errors';
import { readJsonPath } from '../../queries/json/path-syntax';
import { endingAfter } from '../../sandbox/watchdog';
import { staticErrorOf } from '../../soap/xml/xpath-compile';
import type { Translator } from './expansions';
import { withDefaultNamespaces } from './paths';
import { joined, render, type Template } from './template';

type Language = 'xpath' | 'xquery' | 'json';

const languageNames = { xpath: 'XPath', xquery: 'XQuery', json: 'JSONPath' };

/** A value that only a run knows may be a name, a number, a whole path, or declarations. */
const standIns = ['x', '1', '', '/x'];
const longestMilliseconds = 1000;

function errorOf(expression: string, language: Language): string | undefined {
  if (language !== 'json')
    return endingAfter(longestMilliseconds, () => staticErrorOf(withDefaultNamespaces(expression), language))?.result;
  try {
    readJsonPath(expression.trim());
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Why the path cannot be compiled, whatever its variables hold. */
export function whyNotCompiled(path: Template, language: Language): string | undefined {
  // An error may quote the path, so a secret's value is never put in.
  const filled = (standIn: string, usesValues: boolean): string =>
    path
      .map((piece) =>
        typeof piece === 'string'
          ? piece
          : ((usesValues && !piece.property?.secret ? piece.value : undefined) ?? standIn),
      )
      .join('');
  let first: string | undefined;
  for (const candidate of new Set(
    [true, false].flatMap((usesValues) => standIns.map((each) => filled(each, usesValues))),
  )) {
    const error = errorOf(candidate, language);
    if (error === undefined) return undefined;
    first ??= error;
  }
  return `Its ${languageNames[language]} cannot be compiled. ${first}`;
}

/** A path with SoapUI's liberties taken out. If it does not compile, the translator gets a problem. */
export function pathTemplate(translator: Translator, source: string, language: Language = 'xpath'): Template {
  const before = translator.problems.size;
  const template = joined(translator.template(source.trim()));
  const why = translator.problems.size > before ? undefined : whyNotCompiled(template, language);
  if (why) translator.problems.add(why);
  if (language === 'json') return template;
  // No XML document can hold this character, so it can stand for the variables while the text is rewritten.
  const marker = '\uFFFF';
  const references = template.filter((piece) => typeof piece !== 'string');
  const text = withDefaultNamespaces(template.map((piece) => (typeof piece === 'string' ? piece : marker)).join(''));
  const pieces = text.split(marker);
  // A declaration that was dropped took its variables with it.
  if (pieces.length !== references.length + 1) return template;
  return joined(pieces.flatMap((piece, index) => [piece, references[index] ?? '']));
}

export function pathText(translator: Translator, source: string, language: Language = 'xpath'): string {
  return render(pathTemplate(translator, source, language), translator.site.reading, 'markup');
}
