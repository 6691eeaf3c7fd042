import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { openDefinition, toAddress } from '../../../electron/sources/open-definition';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope } from '../../support/soap';

const open = (address: string) => openDefinition(address, { timeout: 5, limits: defaultLimits });

test.each([
  ['127.0.0.1:8080/Doc.asmx', 'http://127.0.0.1:8080/Doc.asmx'],
  ['localhost/orders?wsdl', 'http://localhost/orders?wsdl'],
  ['[::1]:81/a', 'http://[::1]:81/a'],
  ['shop:8443/orders', 'https://shop:8443/orders'],
  ['shop.invalid/Orders.svc', 'https://shop.invalid/Orders.svc'],
])('%s is a web address', (written, address) => {
  expect(toAddress(written)).toBe(address);
});

test.each(['orders.wsdl', 'v1.2/orders.wsdl', 'C:/1/orders.wsdl', './localhost/a.wsdl'])('%s is a file', (written) => {
  expect(toAddress(written)).toMatch(/^file:/);
});

test.each([
  [200, '<faultstring>No such service</faultstring>'],
  [500, '<faultstring>No such service</faultstring>'],
  [400, '<e:Reason><e:Text>No such\n service</e:Text></e:Reason>'],
])('a fault with the status %i outranks the page that other queries give', async (status, reason) => {
  const { origin } = await serve(({ url }, response) =>
    url.endsWith('?wsdl')
      ? xmlReply(response, envelope(`<e:Fault>${reason}</e:Fault>`), status)
      : response.end('<html><h1>Services</h1></html>'),
  );
  await expect(open(`${origin}/Nope`)).rejects.toThrow('This is a SOAP fault, not a WSDL. It says: No such service');
});

test.each(['', '<html><p>Oops', '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', '<a>'.repeat(5000)])(
  'an error page that is no fault still gives the status (%#)',
  async (page) => {
    const { origin } = await serve((_request, response) => xmlReply(response, page, 500));
    await expect(open(`${origin}/a?wsdl`)).rejects.toThrow('The server answered 500');
  },
);
