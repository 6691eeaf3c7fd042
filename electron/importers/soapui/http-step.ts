import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { attributeAt, entriesIn, settingOf, textAt } from './config';
import type { Translator } from './expansions';
import type { Pairs } from './reading';

/** The headers that a plain HTTP step has as parameters and as its media type. A SOAP request has neither. */
export function httpStepHeaders(call: XmlElement, { problems }: Translator): Pairs {
  const method = attributeAt(call, 'method');
  if (method && method !== 'POST') problems.add(`Its method is ${method}, and Lather sends POST.`);

  const headers: [name: string, value: string][] = [];
  for (const parameter of childrenNamed(child(call, 'parameters'), 'parameter')) {
    const name = textAt(parameter, 'name');
    const value = textAt(parameter, 'value');
    if (value === '') continue;
    if (textAt(parameter, 'style').trim() === 'HEADER') headers.push([name, value]);
    else problems.add(`Its parameter ${name} is left out. Write it into the endpoint.`);
  }

  const mediaType = attributeAt(call, 'mediaType').trim();
  const given = [...headers, ...entriesIn(settingOf(call, 'request-headers'))];
  if (mediaType && !given.some(([name]) => /^content-type$/i.test(name))) {
    const charset = /charset/i.test(mediaType) ? '' : `; charset=${textAt(call, 'encoding').trim() || 'UTF-8'}`;
    headers.push(['Content-Type', mediaType + charset]);
  }
  return headers;
}
