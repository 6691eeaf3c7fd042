import { child, childrenNamed, type XmlElement } from '../../soap/xml/element';
import { hasStartTag } from '../../soap/xml/scan';
import { attributeAt, entriesIn, settingOf, textAt } from './config';
import type { Pairs } from './reading';
import type { Site } from './site';

const parametersOf = (call: XmlElement): XmlElement[] =>
  childrenNamed(child(call, 'parameters'), 'parameter').filter((each) => textAt(each, 'value') !== '');

const isHeader = (parameter: XmlElement): boolean => textAt(parameter, 'style').trim() === 'HEADER';

/** A plain HTTP step that only posts an envelope becomes a SOAP request. */
export function postsEnvelope(call: XmlElement): boolean {
  const isPost = ['', 'POST'].includes(attributeAt(call, 'method'));
  const body = textAt(call, 'request');
  return isPost && /^\s*[<$]/.test(body) && hasStartTag(body, 'Envelope') && parametersOf(call).every(isHeader);
}

/** The headers that a plain HTTP step has as parameters and as its media type. A SOAP request has neither. */
export function httpStepHeaders(call: XmlElement, { current, all }: Site): Pairs {
  const headers = parametersOf(call)
    .filter(isHeader)
    .map((each): [string, string] => {
      const property = current?.properties.find(textAt(each, 'name'));
      return [textAt(each, 'name'), property ? all.slotFor(property, false) : textAt(each, 'value')];
    });
  const mediaType = attributeAt(call, 'mediaType').trim();
  const given = [...headers, ...entriesIn(settingOf(call, 'request-headers'))];
  const hasBody = textAt(call, 'request') !== '' && sendsBody(attributeAt(call, 'method'));
  if (mediaType && hasBody && !given.some(([name]) => /^content-type$/i.test(name))) {
    const charset = /charset/i.test(mediaType) ? '' : `; charset=${textAt(call, 'encoding').trim() || 'UTF-8'}`;
    headers.push(['Content-Type', mediaType + charset]);
  }
  return headers;
}

/** SoapUI keeps the body of a request whose method has none, and does not send it. */
export const sendsBody = (method: string): boolean => !['GET', 'HEAD', 'OPTIONS', 'TRACE'].includes(method);
