// Gives each transfer the variables that it sets. A request keeps its text, with a variable in each place that is filled.
import { remember } from '#shared/collections';
import { applyEdits, type TextEdit } from '../../soap/xml/edits';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import type { XPathItem } from '../../soap/xml/xpath';
import { writeText } from '../../soap/xml/xpath-write';
import { flagAt, isSet, textAt } from './config';
import { Translator } from './expansions';
import { isJsonPath, selectIn } from './paths';
import { isField, type Fields, type Property, type PropertyHolder, type Site, type TestStep } from './site';
import { callOf, configOf } from './step-config';
import { constantOf, render, renderScript } from './template';

/** Either a variable for each place that the target path selects, or the one variable in which the path is followed. */
export type Target = { places: Property[] } | { whole: Property };

export const transfersOf = (step: XmlElement): XmlElement[] =>
  childrenNamed(child(step, 'config'), 'transfers').filter((element) => !flagAt(element, 'disabled'));

export const holderAt = ({ scopes }: Site, address: string): PropertyHolder | undefined =>
  Object.values(scopes).find((holder) => holder?.address === address);

/** A transfer that names no step reads the request before it, or writes the one after it. */
export function stepAt({ steps = [] }: Site, transfer: XmlElement, end: 'source' | 'target'): TestStep | undefined {
  if (child(transfer, `${end}Step`)) return steps.find(({ name }) => name === textAt(transfer, `${end}Step`));
  const index = steps.findIndex(({ element }) => element.start === transfer.parent?.parent?.start);
  const candidates = end === 'source' ? steps.slice(0, index).reverse() : steps.slice(index + 1);
  return candidates.find(({ type }) => /request$/.test(type));
}

export function languageOf(transfer: XmlElement, end: 'source' | 'target'): 'xpath' | 'xquery' | 'json' | undefined {
  const path = textAt(transfer, `${end}Path`).trim();
  const named = textAt(transfer, end === 'source' ? 'type' : 'targetTransferType').trim();
  if (path === '') return undefined;
  if (named === 'JSONPATH' || isJsonPath(path)) return 'json';
  return end === 'source' && (named ? named === 'XQUERY' : flagAt(transfer, 'useXQuery')) ? 'xquery' : 'xpath';
}

/** What is copied of an element. Children can only go into another element. */
export function takenBy(transfer: XmlElement): 'element' | 'children' | undefined {
  const source = languageOf(transfer, 'source');
  if (source === undefined || source === 'json') return undefined;
  if (flagAt(transfer, 'transferChildNodes') && languageOf(transfer, 'target') === 'xpath') return 'children';
  return flagAt(transfer, 'transferTextContent', true) ? undefined : 'element';
}

/** The places of a text that the transfer fills, if they are known now and each takes only a text. */
function placesIn(text: string, transfer: XmlElement, site: Site): XPathItem[] | undefined {
  const path = constantOf(new Translator(site).template(textAt(transfer, 'targetPath')));
  if (path === undefined || languageOf(transfer, 'target') !== 'xpath' || takenBy(transfer)) return undefined;
  const items = selectIn(text, path);
  if (typeof items === 'string' || items.length === 0) return undefined;
  return items.every(({ element, attribute }) => attribute !== undefined || element?.children.length === 0)
    ? items
    : undefined;
}

function changing(step: TestStep, name: string, text: string): Property {
  const property = step.properties.add(name, text);
  property.changes = true;
  return property;
}

/** The outermost `${…}` of a text, each once. */
function expansionsIn(text: string): string[] {
  const found = new Set<string>();
  const starts: number[] = [];
  for (const { 0: token, index } of text.matchAll(/\$\$\{[^{}]*\}|\$\{|\}/g)) {
    if (token === '${') starts.push(index);
    const start = token === '}' ? starts.pop() : undefined;
    if (start !== undefined && starts.length === 0) found.add(text.slice(start, index + 1));
  }
  return [...found].sort((a, b) => b.length - a.length);
}

/**
 * Moves a field into a variable. SoapUI expands a request when it sends it, and not when a transfer changes it. So
 * markers stand for the expansions, and are filled in just before the step.
 */
function wholeField(
  step: TestStep,
  fields: Fields,
  field: keyof Fields,
  name: string,
  site: Site,
  hasPaths: boolean,
): Property {
  const text = fields[field];
  const expansions = hasPaths ? expansionsIn(text) : [];
  const marker = (index: number): string => `[value ${index + 1} of the request]`;
  const marked = expansions.reduce((result, each, index) => result.replaceAll(each, marker(index)), text);
  const whole = changing(step, name, marked);
  const sent = expansions.length > 0 ? changing(step, `${name}.sent`, marked) : whole;
  fields[field] = site.all.slotFor(sent, false);
  step.origin.transferred = { ...step.origin.transferred, [field]: `{{${whole.variable}}}` };
  if (sent === whole) return whole;
  const prepare = (translator: Translator): string => {
    const templates = expansions.map((each) => translator.template(each));
    const fills = templates.map((each, index) => `\n  .replaceAll("${marker(index)}", () => ${renderScript(each)})`);
    if (field === 'request')
      step.origin.markers = Object.fromEntries(
        templates.map((each, index) => [marker(index), render(each, site.reading, 'markup')]),
      );
    return `variables.set(${JSON.stringify(sent.variable)}, ${renderScript(translator.reference(whole))}${fills.join('')});\n`;
  };
  step.laterPreparations = [...(step.laterPreparations ?? []), prepare];
  return whole;
}

/** A script must find the transferred values in the request, and a transfer must change what a script has written. */
function isSharedWithScripts(step: TestStep, { reading }: Site): boolean {
  const call = callOf(step) ?? child(configOf(step), 'restRequest') ?? configOf(step);
  if (!call || !reading.scripts.reachRequestContent) return false;
  // These need the request's text during the import.
  return !child(call, 'attachment') && !isSet(call, 'entitizeProperties') && !isSet(call, 'enable_inline_files');
}

/** Rewrites a field for all the transfers into it at once, since one may change what another selects. */
function rewriteField(step: TestStep, fields: Fields, field: keyof Fields, site: Site): Map<number, Target> {
  const transfers = (site.steps ?? [])
    .flatMap(({ type, element }) => (type === 'transfer' && !flagAt(element, 'disabled') ? transfersOf(element) : []))
    .filter((each) => stepAt(site, each, 'target') === step && textAt(each, 'targetType').toLowerCase() === field);
  const selections = transfers.map((each) => placesIn(fields[field], each, site));
  if (selections.includes(undefined) || (field === 'request' && isSharedWithScripts(step, site))) {
    const hasPaths = transfers.some((each) => languageOf(each, 'target'));
    const whole = wholeField(step, fields, field, textAt(transfers[0], 'targetType'), site, hasPaths);
    return new Map(transfers.map(({ start }) => [start, { whole }]));
  }
  const edits: TextEdit[] = [];
  const shared = new Map<string, Property>();
  const propertyFor = (item: XPathItem): Property =>
    remember(shared, `${item.element?.start} ${item.attribute}`, () => {
      const property = changing(
        step,
        item.attribute?.replace(/.*:/, '') ?? item.element?.local ?? 'value',
        item.text(),
      );
      edits.push(...(writeText(item, site.all.slotFor(property, true)) ?? []));
      return property;
    });
  const targets = new Map(
    transfers.map(({ start }, index) => [start, { places: (selections[index] ?? []).map(propertyFor) }]),
  );
  fields[field] = applyEdits(fields[field], edits);
  if (field === 'request') step.origin.places = Array.from(shared.values(), ({ variable }) => `{{${variable}}}`);
  return targets;
}

const rewritten = new WeakMap<TestStep, Map<keyof Fields, Map<number, Target>>>();

/** The target of a transfer, or why it has none. This must be called before any request is converted. */
export function targetOf(transfer: XmlElement, site: Site): Target | string {
  const address = textAt(transfer, 'targetStep');
  const name = textAt(transfer, 'targetType');
  const step = stepAt(site, transfer, 'target');
  const holder = step?.properties ?? holderAt(site, address);
  if (!holder || !name)
    return `Its target is not there. It names ${address || 'no step'} and ${name || 'no property'}.`;
  const field = name.toLowerCase();
  const fields = step?.fields;
  if (!step || !fields || (!isField(field) && holder.find(name))) {
    const whole = holder.get(name);
    whole.changes = true;
    return { whole };
  }
  if (!isField(field)) return `It sets a property that the step does not have. That is ${name}.`;
  if (field === 'endpoint' && site.reading.choices?.endpoint) return { places: [] };
  const ofStep = remember(rewritten, step, () => new Map<keyof Fields, Map<number, Target>>());
  const targets = remember(ofStep, field, () => rewriteField(step, fields, field, site));
  return targets.get(transfer.start) ?? 'Its step is turned off, so the request has no place for its value.';
}
