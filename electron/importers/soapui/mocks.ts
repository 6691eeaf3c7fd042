import type { MockFile, MockOperation, MockResponse } from '#shared/workspace/mock';
import { envelopeIn } from '../../soap/message/envelope';
import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { readMessageXml } from '../../soap/xml/read-message';
import { attributeAt, bodyOf, flagAt, isSet, nameOf, propertiesIn, settingOf, textAt } from './config';
import { Translator } from './expansions';
import { describeLater, propertiesOf } from './groovy-project';
import { targetOf, type Interfaces, type RequestedOperation } from './interfaces';
import { neverRun, scriptAt } from './leftovers';
import { pathText } from './compile-paths';
import { damagedBody, headersOf } from './requests';
import { constantDispatch } from './scripts';
import { PropertyHolder, within, type Site } from './site';

const mockScripts = ['startScript', 'stopScript', 'onRequestScript', 'afterRequestScript'];

/** Reports scripts, and keeps their text where the window shows it. */
function keptScripts(holder: XmlElement, names: readonly string[], site: Site): MockFile['unconverted'] {
  const kept = names.flatMap((name) => {
    const source = scriptAt(holder, name);
    if (source === undefined) return [];
    site.reading.skip(`${site.place}: its ${name}`, neverRun);
    return { reason: `Its ${name} is a kind of script that Lather does not run.`, source };
  });
  return kept.length > 0 ? kept : undefined;
}

function wholeNumber(text: string, least: number, most: number): number | undefined {
  return /^\s*\d+\s*$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
}

function responseOf(element: XmlElement, outer: Site, mock: MockFile): MockResponse {
  const name = nameOf(element);
  const { site } = new PropertyHolder(within(outer, name), '#MockResponse#', name, mock);
  const script = site.reading.scripts.at(element, 'script');
  const translator = new Translator({
    ...site,
    scripted: site.scripted || (!script && Boolean(scriptAt(element, 'script'))),
  });
  const body = bodyOf(child(element, 'responseContent'), site.reading.sizeBudget);
  if (body === undefined) translator.problems.add(damagedBody);
  if (child(element, 'attachment')) translator.warnings.add('A mock sends no attachments.');
  if (attributeAt(element, 'outgoingWss')) translator.warnings.add('A mock does not sign or encrypt.');
  if (!/^(utf-?8)?$/i.test(attributeAt(element, 'encoding').trim()))
    translator.warnings.add(`It is sent in UTF-8, not in ${attributeAt(element, 'encoding')}.`);
  const headers = childrenNamed(element, 'header').map(
    (each) => [textAt(each, 'name'), textAt(each, 'value')] as const,
  );
  const delay = wholeNumber(settingOf(element, 'response-delay'), 1, 86_400_000);
  const response: MockResponse = {
    name,
    enabled: flagAt(element, 'disabled') ? false : undefined,
    status: wholeNumber(attributeAt(element, 'httpResponseStatus'), 200, 599),
    delay: delay && delay / 1000,
    httpHeaders: headersOf(headers, translator, false),
    ...(script ? { script, language: 'groovy' } : { unconverted: keptScripts(element, ['script'], site) }),
    envelope: body === undefined ? undefined : translator.markup(body, isSet(element, 'entitizeProperties')),
  };
  const holdsSecret = translator
    .template(body ?? '')
    .some((piece) => typeof piece !== 'string' && piece.property?.secret && piece.value);
  if (holdsSecret) translator.problems.add('It holds a property that became a secret, which a mock never serves.');
  translator.report();
  return response;
}

function dispatchOf(element: XmlElement, site: Site): Partial<MockOperation> {
  const translator = new Translator(site);
  const path = textAt(element, 'dispatchPath');
  const style = textAt(element, 'dispatchStyle').trim() || 'SEQUENCE';
  const xpathOf = (text: string): string => pathText(translator, text);
  const fallback = { default: textAt(element, 'defaultResponse') || undefined };
  if (style === 'SEQUENCE' || style === 'RANDOM') return { dispatch: style === 'RANDOM' ? 'random' : 'sequence' };
  if (style === 'XPATH' || style === 'QUERY_MATCH') {
    const matches = childrenNamed(child(element, 'dispatchConfig'), 'query').map((query) => ({
      name: textAt(query, 'name') || undefined,
      enabled: flagAt(query, 'disabled') ? false : undefined,
      xpath: xpathOf(textAt(query, 'query')),
      equals: translator.text(textAt(query, 'match')),
      response: textAt(query, 'response'),
    }));
    const xpath = style === 'XPATH' ? xpathOf(textAt(element, 'dispatchXPath') || path) : undefined;
    translator.report();
    return xpath === undefined
      ? { dispatch: 'match', matches, ...fallback }
      : { dispatch: 'xpath', xpath, ...fallback };
  }
  const constant = constantDispatch(path);
  if (constant !== undefined) return { dispatch: 'script', script: `return ${JSON.stringify(constant)};`, ...fallback };
  if (site.reading.scripts.at(element, 'dispatchPath'))
    return { dispatch: 'script', language: 'groovy', script: path, ...fallback };
  const names = childrenNamed(element, 'response').flatMap((each) => (flagAt(each, 'disabled') ? [] : nameOf(each)));
  const always = names.find((name) => name === fallback.default) ?? names[0];
  const reason = `The script that chooses a response is never run, so ${always ?? 'a generated one'} always answers.`;
  site.reading.skip(site.place, reason);
  return { dispatch: 'script', default: always, unconverted: [{ reason, source: path || undefined }] };
}

/** With no WSDL a mock goes by the name of the Body's element, which a saved request shows. */
function bodyElementOf({ config }: RequestedOperation, { reading }: Site): string | undefined {
  const envelope = bodyOf(child(child(config, 'call'), 'request'), reading.sizeBudget) ?? '';
  return envelopeIn(readMessageXml(envelope))?.body?.children[0]?.local;
}

/** A mock listens on loopback, whatever host the project names. One that serves several WSDLs becomes one for each. */
export function readMocks(project: Site, interfaces: Interfaces): void {
  for (const element of childrenNamed(project.reading.root, 'mockService')) {
    const name = nameOf(element);
    const operations = childrenNamed(element, 'mockOperation').map((each) => ({
      each,
      target: targetOf(interfaces, attributeAt(each, 'interface'), attributeAt(each, 'operation') || nameOf(each)),
    }));
    const serviceOf = ({ owner, operation }: RequestedOperation): string | undefined => operation && owner?.service;
    const services = new Set(operations.map(({ target }) => serviceOf(target)));
    for (const service of services.size > 0 ? services : [undefined]) {
      const outer = { ...within(project, name), scripted: mockScripts.some((script) => scriptAt(element, script)) };
      const mock: MockFile = {
        name,
        service,
        port: wholeNumber(attributeAt(element, 'port'), 0, 65_535),
        path: attributeAt(element, 'path') || undefined,
        requireAction: isSet(element, 'require-soap-action') || undefined,
        unconverted: keptScripts(element, mockScripts, outer),
      };
      const holder = new PropertyHolder(outer, '#MockService#', name, mock).declare(
        propertiesIn(child(element, 'properties')),
      );
      const { site } = holder;
      describeLater(site.reading, mock, () => ({
        role: 'mock',
        project: nameOf(site.reading.root),
        ...propertiesOf(holder),
      }));
      for (const [key, what] of Object.entries({
        docroot: 'folder of files',
        faultMockOperation: 'operation for faults',
        incomingWss: 'WS-Security',
        outgoingWss: 'WS-Security',
      }))
        if (attributeAt(element, key)) site.reading.skip(name, `Its ${what} is left out.`);
      mock.operations = operations
        .filter(({ target }) => serviceOf(target) === service)
        .map(({ each, target }) => {
          const scripted =
            site.scripted ||
            (textAt(each, 'dispatchStyle') === 'SCRIPT' && !site.reading.scripts.isGroovy(child(each, 'dispatchPath')));
          const here = { ...within(site, nameOf(each)), scripted };
          const withSameId = operations.filter((other) => other.target.operation?.id === target.operation?.id);
          return {
            operation:
              target.operation?.id ?? bodyElementOf(target, site) ?? (attributeAt(each, 'operation') || nameOf(each)),
            binding: service && withSameId.length > 1 ? target.owner?.binding?.name : undefined,
            ...dispatchOf(each, here),
            responses: childrenNamed(each, 'response').map((response) => responseOf(response, here, mock)),
          };
        });
      project.reading.imported.mocks.push(mock);
    }
  }
}
