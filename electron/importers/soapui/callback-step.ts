import type { Check } from '#shared/workspace/checks';
import type { RequestFile } from '#shared/workspace/files';
import { child, childrenNamed } from '../../soap/xml/element';
import { attributeAt, bodyOf, flagAt, isSet, textAt, type Config } from './config';
import type { Translator } from './expansions';
import type { RequestedOperation } from './interfaces';
import { scriptAt } from './leftovers';
import { pathText } from './compile-paths';
import { damagedBody, headersOf } from './requests';
import type { TestStep } from './site';
import { render } from './template';

/** SoapUI waits for ever where no time is given, which would hang a CI job. */
const secondsInPlaceOfForEver = 300;

const addressingOptions = Object.entries({
  asertWsaAction: 'Action',
  asertWsaTo: 'To',
  assertWsaReplyTo: 'ReplyTo',
  assertWsaMessageId: 'MessageID',
});

/** Each chosen header must be there, in either version of WS-Addressing, and must not be empty. */
export function addressingRequestChecks(config: Config): Check[] {
  const headers = addressingOptions.filter(([option]) => flagAt(config, option, option === 'asertWsaAction'));
  const tests = headers.map(
    ([, header]) => `exists(/*/*:Header/*:${header}[ends-with(namespace-uri(), '/addressing')][normalize-space()])`,
  );
  return tests.length > 0 ? [{ type: 'xpath', expression: tests.join(' and ') }] : [];
}

function replyBodyOf(step: TestStep, response: Config, translator: Translator): string {
  const { reading } = translator.site;
  // A transfer may replace the whole reply.
  const replaced = step.properties.find('Response');
  if (replaced?.changes) return render(translator.reference(replaced), reading, 'markup');
  const body = bodyOf(child(response, 'responseContent'), reading.sizeBudget);
  if (body === undefined) translator.problems.add(damagedBody);
  const own = (body ?? '').replace(/\$\{#MockResponse#/gi, () => `\${${step.name}#`);
  return translator.markup(own, isSet(response, 'entitizeProperties'));
}

/** Converts a mock response step, apart from its assertions. */
export function callbackOf(
  step: TestStep,
  { owner, operation }: RequestedOperation,
  translator: Translator,
): Partial<RequestFile> {
  const { warnings, site } = translator;
  const config = child(step.element, 'config');
  const response = child(config, 'response');
  if (child(response, 'attachment')) warnings.add('The reply to a callback has no attachments.');
  if (attributeAt(response, 'outgoingWss')) warnings.add('The reply to a callback is not signed or encrypted.');
  if (flagAt(response, 'useWsAddressing')) warnings.add('The reply to a callback gets no WS-Addressing headers.');
  const script = response && scriptAt(response, 'script');
  if (script)
    translator.problems.add('A script writes its reply, and a callback runs none. The script is in its notes.');
  const milliseconds = Number(textAt(config, 'timeout'));
  if (!(milliseconds > 0))
    site.reading.note(
      `A mock response step with no time-out waits ${secondsInPlaceOfForEver} seconds, and not for ever.`,
    );
  site.reading.note('Callbacks listen only on this computer, unless the run is given another address for them.');

  const status = attributeAt(response, 'httpResponseStatus').trim();
  const headers = childrenNamed(response, 'header').map(
    (each) => [textAt(each, 'name'), textAt(each, 'value')] as const,
  );
  const reply = {
    status: /^[2-5]\d\d$/.test(status) ? Number(status) : undefined,
    httpHeaders: headersOf(headers, translator, true),
    body: replyBodyOf(step, response, translator) || undefined,
  };
  const query = textAt(config, 'query').trim();
  const equals = textAt(config, 'match');
  return {
    kind: 'callback',
    service: operation && owner?.service,
    binding: operation && owner?.binding?.name,
    operation: operation?.id,
    notes: script,
    callback: {
      port: translator.text(textAt(config, 'port').trim()),
      path: translator.text(textAt(config, 'path').trim()) || undefined,
      from: attributeAt(config, 'startStep') || undefined,
      timeout: milliseconds > 0 ? milliseconds / 1000 : secondsInPlaceOfForEver,
      match: query && equals ? { xpath: pathText(translator, query), equals: translator.text(equals) } : undefined,
      reply: Object.values(reply).some((each) => each !== undefined) ? reply : undefined,
    },
  };
}
