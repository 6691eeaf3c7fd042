import type { Check } from '#shared/workspace/checks';
import { escapePattern } from '../../settings/expand';
import { child, childrenNamed, descendants, lineage, type XmlElement } from '../../soap/xml/element';
import { outerXml } from '../../soap/xml/fragment';
import { checksOf } from './assertions';
import { attributeAt, flagAt, nameOf, textAt, type Config } from './config';
import { isResponse, Translator } from './expansions';
import { targetOf, type Interfaces } from './interfaces';
import type { Site, TestStep } from './site';
import { render } from './template';

const scopeNames: Partial<Record<string, string>> = {
  'soapui-project': 'project',
  testSuite: 'testsuite',
  testCase: 'testcase',
};

function unconverted(entry: XmlElement, reason: string, site: Site): Check[] {
  const assertion = child(entry, 'assertion');
  site.reading.skip(`${site.place}: the assertion ${nameOf(assertion)}`, reason);
  const enabled = flagAt(assertion, 'disabled') ? false : undefined;
  return [{ type: 'unconverted', name: nameOf(assertion), enabled, reason, source: assertion && outerXml(assertion) }];
}

/** The variable of the property that an entry is about, or undefined if the property is no variable. */
function variableOf(entry: XmlElement, step: TestStep | undefined, site: Site): string | undefined {
  const owner = lineage(entry).find((each) => attributeAt(each, 'id') === textAt(entry, 'sourceId').trim());
  const holder = step ? step.properties : site.scopes[scopeNames[owner?.local ?? ''] ?? ''];
  const property = step?.fields || step?.problem ? undefined : holder?.get(textAt(entry, 'propertyName'));
  if (!property || (step && property.undeclared && !property.changes)) return undefined;
  const translator = new Translator(site);
  const written = render(translator.reference(property), site.reading, 'text');
  return translator.problems.size === 0 && written === `{{${property.variable}}}` ? property.variable : undefined;
}

/** A search in a response, made into the same search in a variable. */
function inVariable(check: Check, variable: string): Check | undefined {
  const { name, enabled } = check;
  if (check.type === 'unconverted') return check;
  if ((check.type !== 'contains' && check.type !== 'matches') || check.ignoreCase) return undefined;
  if (check.type === 'contains' && !check.not)
    return { type: 'variable', name, enabled, variable, is: 'contains', value: check.text };
  const pattern =
    check.type === 'matches'
      ? check.pattern
      : check.text.replace(/\{\{[^{}]+\}\}|[^{]+|\{/g, (piece) =>
          piece.startsWith('{{') ? piece : escapePattern(piece),
        );
  return {
    type: 'variable',
    name,
    enabled,
    variable,
    is: 'matches',
    value: check.not ? `^(?!.*(?:${pattern}))` : pattern,
  };
}

function entryChecks(entry: XmlElement, interfaces: Interfaces, site: Site): Check[] {
  const assertion = child(entry, 'assertion');
  if (flagAt(entry, 'isGroup')) {
    const members = [...(assertion ? descendants(assertion) : [])].find((each) => child(each, 'assertions'));
    if (!members || !/^and$/i.test(textAt(members, 'operation').trim()))
      return unconverted(entry, 'It is a group of which one assertion is enough, and Lather has no such check.', site);
    const checks = childrenNamed(members, 'assertions').flatMap((each) => entryChecks(each, interfaces, site));
    return flagAt(assertion, 'disabled') ? checks.map((check) => ({ ...check, enabled: false })) : checks;
  }
  const id = textAt(entry, 'sourceId').trim();
  const step = site.steps?.find(({ element }) => id !== '' && attributeAt(element, 'id') === id);
  const property = textAt(entry, 'propertyName');
  const config = child(step?.element, 'config');
  const isMessage = step?.type === 'mockresponse' ? /^request$/i.test(property) : step?.fields && isResponse(property);
  if (step && isMessage) {
    const target = targetOf(interfaces, textAt(config, 'interface'), textAt(config, 'operation'));
    return checksOf(entry, target, site).map((check) => ({ ...check, of: step.name }));
  }
  const variable = variableOf(entry, step, site);
  if (variable === undefined)
    return unconverted(
      entry,
      `It looks at ${property || 'something'}, which is neither a response nor a property here.`,
      site,
    );
  const checks = checksOf(entry, { config: undefined }, site).map((check) => inVariable(check, variable));
  const converted = checks.filter((check) => check !== undefined);
  return converted.length === checks.length
    ? converted
    : unconverted(entry, 'Of a property, Lather checks only the text, with its case.', site);
}

/** The checks of ReadyAPI's assertion step. Each entry names its source by id, and has one assertion or a group. */
export function assertionStepChecks(config: Config, interfaces: Interfaces, site: Site): Check[] {
  return childrenNamed(config, 'entry').flatMap((entry) => entryChecks(entry, interfaces, site));
}
