import type { RequestFile } from '#shared/workspace/files';
import type { HttpHeader } from '#shared/workspace/scope';
import { isCredentialParameter } from '../../secrets/names';
import type { XmlElement } from '../../soap/xml/element';
import { attributeAt, flagAt } from './config';
import type { Translator } from './expansions';
import { sendsBody } from './http-step';
import { isNeeded, withProperties } from './parameters';
import { headersOf, requestOf } from './requests';
import type { Parameter, Resource } from './rest-resources';
import type { Fields } from './site';
import { render, type Template } from './template';

const formType = 'application/x-www-form-urlencoded';

const valueOf = ({ name, value }: Parameter, translator: Translator): Template =>
  isCredentialParameter(name) ? translator.secretTemplate(value, name) : translator.template(value);

/** The value as it stands in an address or a form. Lather encodes a variable's value when it fills that in. */
function encodedValue(parameter: Parameter, translator: Translator): string {
  const pieces = valueOf(parameter, translator).map((piece) => {
    if (parameter.isEncoded) return piece;
    return typeof piece === 'string' ? encodeURIComponent(piece) : { ...piece, escaped: true };
  });
  return render(pieces, translator.site.reading, 'markup');
}

const pairOf = (parameter: Parameter, translator: Translator): string =>
  `${encodeURIComponent(parameter.name)}=${encodedValue(parameter, translator)}`;

function addressOf(endpoint: string, path: string, parameters: readonly Parameter[], translator: Translator): string {
  const templates = parameters.filter(({ style }) => style === 'TEMPLATE');
  const matrix = parameters.filter(({ style }) => style === 'MATRIX').map((each) => `;${pairOf(each, translator)}`);
  const whole = path ? endpoint.replace(/\/$/, '') + translator.markup(path) : endpoint;
  const filled = whole.replace(/(?<!\{)\{([^{}]+)\}/g, (written, name: string) => {
    const parameter = templates.find((each) => each.name === name);
    return parameter ? encodedValue(parameter, translator) : written;
  });
  const address = filled.replace(/(?=\?|$)/, () => matrix.join(''));
  return /^(\w+:\/\/|\{\{|$)/.test(address) ? address : `http://${address}`;
}

/** Converts an HTTP step or a REST step. Problems and warnings are collected in the translator. */
export async function plainRequestOf(
  call: XmlElement,
  fields: Fields,
  { method, path, parameters: all }: Resource,
  translator: Translator,
): Promise<Partial<RequestFile>> {
  const base = await requestOf(call, fields, { config: undefined }, translator);
  if (base.attachments) translator.problems.add('It sends files, and a plain HTTP request in Lather has only a text.');
  const parameters = withProperties(all, translator.site).filter((each) => each.value !== '' || isNeeded(each));
  const query = parameters.filter(({ style }) => style === 'QUERY');
  const isForm = sendsBody(method) && flagAt(call, 'postQueryString');
  if (isForm && /multipart/i.test(attributeAt(call, 'mediaType')))
    translator.problems.add('It posts its parameters as a multipart form. Write that as the body.');

  let httpHeaders: HttpHeader[] = base.httpHeaders ?? [];
  const isGiven = (name: string): boolean => httpHeaders.some((each) => each.name.toLowerCase() === name.toLowerCase());
  const own = parameters.filter(({ style, name }) => style === 'HEADER' && !isGiven(name));
  httpHeaders = [
    ...httpHeaders,
    ...own.flatMap(({ name, value, isOff }) =>
      (headersOf([[name, value]], translator, true) ?? []).map((header) =>
        isOff ? { ...header, enabled: false } : header,
      ),
    ),
  ];
  const isSent = sendsBody(method);
  // A REST request does not know its own method, so it has been given the type of a body that is not sent.
  if (!isSent && fields.request !== '')
    httpHeaders = httpHeaders.filter(
      ({ name, value }) => !(name === 'Content-Type' && value.startsWith(`${attributeAt(call, 'mediaType')}; charset`)),
    );
  if (isForm)
    httpHeaders = [
      ...httpHeaders.filter(({ name }) => !/^content-type$/i.test(name)),
      { name: 'Content-Type', value: formType },
    ];

  const address = addressOf(base.endpoint ?? '', path, parameters, translator);
  const inAddress = isForm ? [] : query.filter(({ isEncoded }) => isEncoded).map((each) => pairOf(each, translator));
  const listed = (isForm ? [] : query.filter(({ isEncoded }) => !isEncoded)).map((each) => ({
    name: each.name,
    value: render(valueOf(each, translator), translator.site.reading, 'text'),
    ...(each.isOff && { enabled: false }),
  }));
  const templates = parameters.filter(({ style }) => style === 'TEMPLATE');
  const start = addressOf(
    (base.endpoint ?? '').replace(/\/$/, (slash) => (path ? '' : slash)),
    '',
    templates,
    translator,
  );
  const { current } = translator.site;
  if (current && (start !== address || inAddress.length > 0)) current.origin.endpoint = start;
  const body = isForm ? query.map((each) => pairOf(each, translator)).join('&') : base.envelope;
  return {
    kind: 'http',
    method,
    endpoint: inAddress.length > 0 ? `${address}${address.includes('?') ? '&' : '?'}${inAddress.join('&')}` : address,
    query: listed.length > 0 ? listed : undefined,
    settings: base.settings,
    httpHeaders: httpHeaders.length > 0 ? httpHeaders : undefined,
    body: (isSent && body) || undefined,
  };
}
