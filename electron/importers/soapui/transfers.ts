import { applyEdits, replaceContent, replaceElement, setAttributes, type TextEdit } from '../../soap/xml/edits';
import { child, childrenNamed, contentEnd, type XmlElement } from '../../soap/xml/element';
import { flagAt, textAt } from './config';
import { Translator } from './expansions';
import { isJsonPath, selectIn, withDefaultNamespaces } from './paths';
import { isField, type PropertyHolder, type Property, type Site, type TestStep } from './site';
import { renderScript, type Template } from './template';

/** A transfer with the properties that it sets, in order, or why it has none. */
export interface Transfer {
  element: XmlElement;
  targets: Property[] | string;
}

const holderAt = ({ scopes }: Site, address: string): PropertyHolder | undefined =>
  Object.values(scopes).find((holder) => holder?.address === address);

const stepAt = ({ steps }: Site, name: string): TestStep | undefined => steps?.find((each) => each.name === name);

/** Whether the transfer step is enabled. A disabled one leaves its targets unchanged, converted or not. */
const isEnabled = ({ current }: Site): boolean => !flagAt(current?.element, 'disabled');

/** What a transfer copies from a selected element. A text node or an attribute has only its text. */
function contentOf(transfer: XmlElement): 'text' | 'element' | 'children' {
  if (/^$|(text\(\)|@[\w.:*-]+)$/.test(textAt(transfer, 'sourcePath').trim())) return 'text';
  if (flagAt(transfer, 'transferChildNodes')) return 'children';
  return flagAt(transfer, 'transferTextContent', true) ? 'text' : 'element';
}

/** An XQuery that gives the markup of each item. The empty element makes it XML even where it is only text. */
function markupQuery(path: string, content: 'element' | 'children'): string {
  const [prolog = ''] = /^(?:\s*declare\s(?:[^;"']|"[^"]*"|'[^']*')*;)*/.exec(path) ?? [];
  const nodes = content === 'children' ? '$item/node()' : '$item';

  return `${prolog} for $item in (${path.slice(prolog.length)}) return <w><w/>{${nodes}}</w>`.trim();
}

/** Puts a variable in each place of a step's envelope that the path selects. Its first value is what stood there. */
function slotsIn(
  step: TestStep,
  envelope: string,
  path: string,
  transfer: XmlElement,
  site: Site,
): { envelope: string; properties: Property[] } | string {
  const items = selectIn(envelope, path);
  if (typeof items === 'string') return items;
  if (items.length === 0) return `Its target path selects nothing in ${step.name}.`;
  const attributeName = /@(?:[\w.*-]+:)?([\w.-]+)(?:\[\d+\])?\s*$/.exec(path)?.[1];
  const content = contentOf(transfer);
  const properties: Property[] = [];
  const edits: TextEdit[] = [];
  for (const item of items) {
    const { element } = item;
    const attribute = item.xml ? undefined : element?.attributes.find(({ local }) => local === attributeName);
    if (!element || (content === 'text' ? !attribute && element.children.length > 0 : !item.xml))
      return 'It copies text into an element with children, or elements into a text.';
    if (element.start < (edits.at(-1)?.end ?? 0) && !attribute) return 'Its targets lie within each other.';
    const start = content === 'element' ? element.start : element.contentStart;
    const end = content === 'element' ? element.end : contentEnd(element);
    const first = content === 'text' ? item.text() : envelope.slice(start, end);
    const property = step.properties.add((attribute ?? element).local, first);
    property.changes = true;
    const slot = site.all.slotFor(property, content === 'text');
    properties.push(property);
    if (attribute) edits.push(...setAttributes(element, [[attribute, slot]]));
    else if (content === 'element') edits.push(replaceElement(element, slot));
    else edits.push(replaceContent(element, slot));
  }
  return { envelope: applyEdits(envelope, edits), properties };
}

function targetsOf(element: XmlElement, site: Site): Transfer['targets'] {
  const address = textAt(element, 'targetStep');
  const name = textAt(element, 'targetType');
  const translator = new Translator(site);
  const path = translator.constant(textAt(element, 'targetPath')).trim();
  const step = stepAt(site, address);
  const holder = step?.properties ?? holderAt(site, address);
  const field = name.toLowerCase();
  if (!holder || !name) return `Its target ${address} is not there.`;
  if (translator.problems.size > 0) return [...translator.problems].join(' ');
  if (!step?.fields) {
    const property = holder.get(name);
    if (!path) return [property];
    if (isEnabled(site))
      property.problem = `${property.variable} is changed by a transfer that could not be converted.`;
    return 'It writes into a part of a property.';
  }
  if (!isField(field)) return `It sets ${name}, which has no equal in Lather.`;
  if (path) {
    const slots = slotsIn(step, step.fields[field], path, element, site);
    if (typeof slots === 'string') {
      if (isEnabled(site)) step.file.step = { skip: `A transfer into it could not be converted. ${slots}` };
      return slots;
    }
    step.fields[field] = slots.envelope;
    return slots.properties;
  }
  if (field === 'endpoint' && site.reading.choices?.endpoint) return [];
  const property = holder.add(name, step.fields[field]);
  property.changes = true;
  step.fields[field] = site.all.slotFor(property, false);
  return [property];
}

/** Puts variables into the targets of a step's transfers. This must be done before any request is converted. */
export function prepareTransfers(step: XmlElement, site: Site): Transfer[] {
  return childrenNamed(child(step, 'config'), 'transfers')
    .filter((element) => !flagAt(element, 'disabled'))
    .map((element) => ({ element, targets: targetsOf(element, site) }));
}

function sourceOf(element: XmlElement, translator: Translator): Template {
  const address = textAt(element, 'sourceStep');
  const name = textAt(element, 'sourceType');
  const step = stepAt(translator.site, address);
  if (step) return translator.ofStep(step, name);
  const property = holderAt(translator.site, address)?.get(name);
  if (!property) translator.problems.add(`Its source ${address} is not there.`);
  return property ? translator.reference(property) : [];
}

function linesOf({ element, targets }: Transfer, translator: Translator): string[] {
  const { problems } = translator;
  const written = textAt(element, 'sourcePath').trim();
  if (typeof targets === 'string') problems.add(targets);
  if (written && (textAt(element, 'type') === 'JSONPATH' || isJsonPath(written))) problems.add('It uses JSONPath.');

  if (typeof targets === 'string' || problems.size > 0) return [];

  const source = renderScript(sourceOf(element, translator));
  const language = textAt(element, 'type') || (flagAt(element, 'useXQuery') ? 'XQUERY' : 'XPATH');
  const content = contentOf(element);
  const query = (name: string, path: string): string =>
    `${name}(${source}, ${renderScript(translator.template(path))})`;
  const path = withDefaultNamespaces(written);
  let found = `[${source}]`;
  if (content !== 'text')
    found = `${query('xquery', markupQuery(path, content))}.map((xml) => xml.slice(xml.indexOf("<w/>") + 4, -4))`;
  else if (path) found = query(language === 'XQUERY' ? 'xquery' : 'xpath', path);
  const entitize = flagAt(element, 'entitize')
    ? '.map((text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll(\'"\', "&quot;"))'
    : '';
  const clears = flagAt(element, 'setNullOnMissingSource', true);
  const required = !clears && !flagAt(element, 'ignoreEmpty') && flagAt(element, 'failOnError', true);
  const complaint = JSON.stringify(`The source of ${textAt(element, 'name') || 'a transfer'} selects nothing.`);
  const lines = [`found = ${found}${entitize};`, ...(required ? [`assert(found.length > 0, ${complaint});`] : [])];
  for (const [index, { variable }] of targets.entries()) {
    const set = (value: string): string => `variables.set(${JSON.stringify(variable)}, ${value});`;
    const toAll = index > 0 && flagAt(element, 'transferToAll');
    const value = toAll ? `found[${index}] ?? found.at(-1)` : `found[${index}]`;
    const always = clears && (index === 0 || toAll);
    lines.push(always ? set(`${value} ?? ""`) : `if (found.length > ${toAll ? 0 : index}) ${set(value)}`);
  }
  return lines;
}

/** A script step that does the transfers. If none could be converted, it is skipped. */
export function transferStep(transfers: readonly Transfer[], site: Site): { script: string; skip?: string } {
  const reasons: string[] = [];
  const blocks = transfers.map((transfer) => {
    const name = (textAt(transfer.element, 'name') || 'Unnamed').replace(/\s+/g, ' ');
    const translator = new Translator({ ...site, place: `${site.place}: the transfer ${name}` });
    const lines = linesOf(transfer, translator);
    translator.report();
    if (translator.problems.size === 0) return [`// ${name}`, ...lines].join('\n');
    const why = [...translator.problems].join(' ').replace(/\s+/g, ' ');
    reasons.push(why);
    if (typeof transfer.targets !== 'string' && isEnabled(site)) {
      for (const target of transfer.targets)
        target.problem = `${target.variable} is set by a transfer that could not be converted.`;
    }
    return `// ${name} is not converted. ${why}`;
  });
  return {
    script: `let found;\n\n${blocks.join('\n\n')}\n`,
    skip: reasons.length === transfers.length ? reasons[0] : undefined,
  };
}
