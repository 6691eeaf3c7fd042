import type { RequestFile } from '#shared/workspace/files';
import type { TransferOptions } from '../../queries/transfer';
import type { XmlElement } from '../../soap/xml/element';
import { pathTemplate } from './compile-paths';
import { flagAt, textAt } from './config';
import { Translator } from './expansions';
import { keepContent } from './kept-content';
import type { Property, Site } from './site';
import { renderScript, type Template } from './template';
import { holderAt, languageOf, stepAt, takenBy, targetOf, transfersOf, type Target } from './transfer-targets';

/** A transfer with what it sets, or why it sets nothing. */
export interface Transfer {
  element: XmlElement;
  target: Target | string;
}

const sourceKeys = { xpath: 'xpath', xquery: 'xquery', json: 'jsonPath' } as const;

/** Puts variables into the targets of a step's transfers. This must be done before any request is converted. */
export function prepareTransfers(step: XmlElement, site: Site): Transfer[] {
  return transfersOf(step).map((element) => ({ element, target: targetOf(element, site) }));
}

function propertiesOf(target: Transfer['target']): Property[] {
  if (typeof target === 'string') return [];
  return 'whole' in target ? [target.whole] : target.places;
}

function sourceOf(element: XmlElement, translator: Translator): Template {
  const address = textAt(element, 'sourceStep');
  const name = textAt(element, 'sourceType');
  const step = stepAt(translator.site, element, 'source');
  if (step) return translator.ofStep(step, name);
  const property = holderAt(translator.site, address)?.get(name);
  if (!property) translator.problems.add(`Its source is not there. It names ${address || 'no step'}.`);
  return property ? translator.reference(property) : [];
}

function ifMissingOf(element: XmlElement): TransferOptions['ifMissing'] {
  if (flagAt(element, 'setNullOnMissingSource', true)) return 'clear';
  return flagAt(element, 'ignoreEmpty') ? 'keep' : undefined;
}

/** The options of the script function `transfer`, each as `key: value`. Those that would change nothing are left out. */
function optionsOf(element: XmlElement, target: Target, translator: Translator): string[] {
  const from = languageOf(element, 'source');
  const to = languageOf(element, 'target');
  const path = (key: string, end: string, language: keyof typeof sourceKeys): string =>
    `${key}: ${renderScript(pathTemplate(translator, textAt(element, `${end}Path`), language))}`;
  const ifMissing = ifMissingOf(element);
  const options: TransferOptions = {
    take: takenBy(element),
    ifMissing: from || ifMissing === 'keep' ? ifMissing : undefined,
    toAll: (to === 'xpath' && from !== 'xquery' && flagAt(element, 'transferToAll')) || undefined,
    ignoreEmpty: (to === 'xpath' && flagAt(element, 'ignoreEmpty')) || undefined,
    escape: flagAt(element, 'entitize') || undefined,
  };
  return [
    ...(from ? [path(sourceKeys[from], 'source', from)] : []),
    ...(to && 'whole' in target ? [path(to === 'json' ? 'toJsonPath' : 'toXPath', 'target', to)] : []),
    ...Object.entries(options).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}: ${JSON.stringify(value)}`,
    ),
  ];
}

function linesOf({ element, target }: Transfer, translator: Translator): string[] {
  if (typeof target === 'string') {
    translator.problems.add(target);
    return [];
  }
  const source = renderScript(sourceOf(element, translator));
  const options = optionsOf(element, target, translator);
  const lines = propertiesOf(target).map(({ variable }, index) => {
    const name = JSON.stringify(variable);
    const all = 'places' in target && options.length + index > 0 ? [...options, `place: ${index}`] : options;
    const value =
      all.length > 0 ? `transfer(${source}, variables.get(${name}), {\n  ${all.join(',\n  ')},\n})` : source;
    return `variables.set(${name}, ${value});`;
  });
  if (flagAt(element, 'failOnError', true)) return lines;
  return [
    'try {',
    ...lines.map((line) => line.replace(/^/gm, '  ')),
    '} catch (error) {',
    '  console.log(error.message);',
    '}',
  ];
}

/** A script step that does the transfers, followed by a skipped step for each that could not be converted. */
export function transferFiles(transfers: readonly Transfer[], site: Site): Partial<RequestFile>[] {
  const blocks: string[] = [];
  const skipped: Partial<RequestFile>[] = [];
  const enabled = flagAt(site.current?.element, 'disabled') ? false : undefined;
  for (const transfer of transfers) {
    const name = (textAt(transfer.element, 'name') || 'Unnamed').replace(/\s+/g, ' ');
    const translator = new Translator({ ...site, place: `${site.place}: the transfer ${name}` });
    const lines = linesOf(transfer, translator);
    translator.report();
    if (translator.problems.size === 0) {
      blocks.push([`// ${name}`, ...lines].join('\n'));
      continue;
    }
    const step = { enabled, skip: [...translator.problems].join(' ').replace(/\s+/g, ' ') };
    skipped.push({
      name: `${site.current?.name} (${name})`,
      script: '',
      step,
      notes: keepContent(transfer.element, site),
    });
    // A step that is turned off leaves its targets as they are, converted or not.
    for (const each of enabled === false ? [] : propertiesOf(transfer.target))
      each.problem = `${each.variable} is set by a transfer that could not be converted.`;
  }
  const [first, ...others] = skipped;
  if (first && blocks.length === 0) return [{ ...first, name: site.current?.name }, ...others];
  return [{ script: `${blocks.join('\n\n')}\n` }, ...skipped];
}
