import { documentWsdl, field, sequence } from '../support/wsdl';

const item =
  field('id', 'xsd:int') +
  field('name') +
  field('email') +
  field('active', 'xsd:boolean') +
  field('balance', 'xsd:double') +
  field('created', 'xsd:dateTime');

export const listWsdl = (address?: string) =>
  documentWsdl(field('a'), sequence(item, 'Item'), {
    results: field('item', 't:Item', 'minOccurs="0" maxOccurs="unbounded"'),
    address,
  });

/** A response of about this many megabytes: one list of small structs. */
export function listResponse(megabytes: number) {
  const items = [];
  for (let size = 0; size < megabytes * 1024 * 1024; size += items.at(-1).length) {
    const id = items.length;
    items.push(
      `<item><id>${id}</id><name>Customer ${id}</name><email>c${id}@example.test</email><active>true</active><balance>${id}.25</balance><created>2020-01-02T03:04:05Z</created></item>`,
    );
  }
  return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><opResponse xmlns="urn:test">${items.join('')}</opResponse></s:Body></s:Envelope>`;
}
