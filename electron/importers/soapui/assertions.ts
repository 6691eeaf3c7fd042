import { messageOf } from '#shared/errors';
import { withoutPassword } from '#shared/http';
import type { Check } from '#shared/workspace/checks';
import type { RequestFile } from '#shared/workspace/files';
import { compilePattern } from '../../checks/verdict';
import { escapePattern } from '../../settings/expand';
import { child, childrenNamed, descendants, type XmlElement } from '../../soap/xml/element';
import { attributeAt, flagAt, textAt, type Config } from './config';
import { Translator } from './expansions';
import type { RequestedOperation } from './interfaces';
import { javaScriptPattern } from './java-pattern';
import { neverRun } from './leftovers';
import { pathText } from './compile-paths';
import type { Site } from './site';
import { render, type Template } from './template';
import { addressingRequestChecks } from './callback-step';
import { isJsonAssertion, jsonChecksOf } from './json-assertions';

const soapMessage = { type: 'xpath', expression: '/*:Envelope/*:Body' } as const;

/** The checks for one assertion, which are none if it is empty. A string says why it cannot be converted. */
type Conversion = Check[] | string;

/** Stands in for a variable while a pattern is rewritten. No XML document can hold it. */
const variableMarker = '\uFFFF';

function searchOf(config: Config, not: true | undefined, translator: Translator): Conversion {
  const { reading } = translator.site;
  const template = translator.template(textAt(config, 'token').replaceAll('\r\n', '\n'));
  if (template.length === 0) return [];
  const ignoreCase = flagAt(config, 'ignoreCase') || undefined;
  const isPattern = flagAt(config, 'useRegEx');
  const source = template.map((piece) => (typeof piece === 'string' ? piece : variableMarker)).join('');
  if (!isPattern && !source.includes('\n'))
    return [{ type: 'contains', text: render(template, reading, 'text'), not, ignoreCase }];
  const converted = javaScriptPattern(isPattern ? source : escapePattern(source));
  if (typeof converted === 'string') return `Its Java regular expression uses ${converted}, which JavaScript lacks.`;
  try {
    compilePattern(converted.pattern);
  } catch (error) {
    return messageOf(error);
  }
  const references = template.filter((piece) => typeof piece !== 'string');
  const pieces: Template = converted.pattern
    .split(variableMarker)
    .flatMap((text, index) => [text, references[index] ?? '']);
  const pattern = render(pieces, reading, isPattern ? 'markup' : 'text');
  return [{ type: 'matches', pattern, not, ignoreCase: ignoreCase ?? (converted.ignoreCase || undefined) }];
}

function queryOf(config: Config, type: 'xpath' | 'xquery', translator: Translator): Conversion {
  if (!child(config, 'path') || !child(config, 'content')) return [];
  // Prefixes and comments never count in Lather, so the two options that ignore them need nothing.
  return [
    {
      type,
      expression: pathText(translator, textAt(config, 'path'), type),
      expected: translator.markup(textAt(config, 'content')),
      wildcards: flagAt(config, 'allowWildcards') || undefined,
      anyItem: type === 'xpath' || undefined,
    },
  ];
}

function messageContentOf(config: Config, translator: Translator): Conversion {
  const elements = childrenNamed(config, 'elements').filter((each) => flagAt(each, 'enabled'));
  if (elements.some((each) => textAt(each, 'operator').trim() !== '=' || flagAt(each, 'numberType')))
    return 'It compares in another way than by equal text.';
  return elements.map((each) => ({
    type: 'xpath',
    expression: pathText(translator, textAt(each, 'xpath')),
    expected: translator.markup(textAt(each, 'expectedValue')),
  }));
}

function convert(
  type: string,
  config: Config,
  { owner, operation }: RequestedOperation,
  translator: Translator,
): Conversion {
  switch (type) {
    case 'SOAP Response':
    case 'SOAP Request':
      return [soapMessage];
    case 'WS-A Request Assertion':
      return addressingRequestChecks(config);
    // SoapUI stores each of these two under the other's name.
    case 'SOAP Fault Assertion':
      return [{ type: 'no-fault' }];
    case 'Not SOAP Fault Assertion':
      return [{ type: 'fault' }];
    case 'Schema Compliance': {
      const definition = textAt(config, 'definition').trim();
      if (definition && definition !== attributeAt(owner?.element, 'definition').trim())
        return "It validates against another WSDL than its interface's.";
      return operation ? [{ type: 'valid' }] : 'There is no WSDL to validate against.';
    }
    case 'Simple Contains':
      return searchOf(config, undefined, translator);
    case 'Simple NotContains':
      return searchOf(config, true, translator);
    case 'XPath Match':
      return queryOf(config, 'xpath', translator);
    case 'XQuery Match':
      return queryOf(config, 'xquery', translator);
    case 'MessageContentAssertion':
      return messageContentOf(config, translator);
    case 'Response SLA Assertion': {
      const limit = translator.constant(textAt(config, 'SLA')).trim() || '200';
      return /^\d{1,15}$/.test(limit) ? [{ type: 'time', milliseconds: Number(limit) }] : 'Its limit is not a number.';
    }
    case 'Valid HTTP Status Codes':
    case 'Invalid HTTP Status Codes': {
      const codes = translator.text(textAt(config, 'codes')).trim();
      const not = type.startsWith('Invalid') || undefined;
      if (codes === '') return not ? [] : 'It lists no status, so nothing could pass it.';
      return [{ type: 'status', codes, not }];
    }
    case 'GroovyScriptAssertion':
      if (!translator.site.reading.scripts.isGroovy()) return neverRun;
      return textAt(config, 'scriptText').trim() ? [{ type: 'groovy', script: textAt(config, 'scriptText') }] : [];
    default:
      if (isJsonAssertion(type)) return jsonChecksOf(type, config, translator);
      return `Lather has no equal of the assertion ${type}.`;
  }
}

function sourceOf(config: Config): string | undefined {
  const leaves = [...(config ? descendants(config) : [])].filter(({ children, text }) => !children[0] && text.trim());
  return (
    textAt(config, 'scriptText') ||
    leaves.map(({ local, text }) => `${local}: ${local === 'definition' ? withoutPassword(text) : text}`).join('\n') ||
    undefined
  );
}

export function checksOf(call: XmlElement, target: RequestedOperation, site: Site): Check[] {
  return childrenNamed(call, 'assertion').flatMap((assertion): Check[] => {
    const type = attributeAt(assertion, 'type');
    const config = child(assertion, 'configuration');
    const translator = new Translator(site);
    const converted = convert(type, config, target, translator);
    const name = attributeAt(assertion, 'name') || (/SOAP Fault/.test(type) ? undefined : type);
    const enabled = flagAt(assertion, 'disabled') ? false : undefined;
    const what = `${site.place}: the assertion ${name ?? type}`;
    // An assertion with a value that may be wrong is not converted, since passing it would prove nothing.
    const reason =
      typeof converted === 'string' ? converted : [...translator.problems, ...translator.warnings].join(' ');
    if (typeof converted === 'string' || reason) {
      site.reading.skip(what, reason);
      return [{ type: 'unconverted', name, enabled, reason, source: sourceOf(config) }];
    }
    if (converted.length === 0) site.reading.skip(what, 'It is empty, and checks nothing in SoapUI either.');
    return converted.map((check) => ({ ...check, name, enabled }));
  });
}

/** A step's checks, and what else it takes for Lather to judge an answer as SoapUI does. */
export function checksAndOptionsOf(
  call: XmlElement,
  target: RequestedOperation,
  site: Site,
): Pick<RequestFile, 'checks' | 'oneWay' | 'allowFault'> {
  const checks = checksOf(call, target, site);
  const oneWay = attributeAt(target.config, 'type') === 'One-Way' || flagAt(target.config, 'isOneWay');
  if (!oneWay && checks.every(({ enabled }) => enabled === false))
    checks.push({ ...soapMessage, name: 'Any SOAP answer' });
  const types = checks.filter(({ enabled }) => enabled !== false).map(({ type }) => type);
  // An assertion that was not converted may be the one that refuses a fault.
  const allowFault = !types.some((type) => type === 'no-fault' || type === 'fault' || type === 'unconverted');
  return {
    checks: checks.length > 0 ? checks : undefined,
    oneWay: oneWay || undefined,
    allowFault: allowFault || undefined,
  };
}
