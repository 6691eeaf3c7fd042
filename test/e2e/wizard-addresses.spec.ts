import { xmlReply } from '../support/servers';
import { documentWsdl, field } from '../support/wsdl';
import { expect, test } from './fixtures';

test('the wizard reads an address with no scheme, and offers http for a plain port', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, documentWsdl(field('text'))));
  const address = `${new URL(server.origin).host}/Doc.asmx`;
  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(address);
  await lather.sees(/1 operation in 1 document/);
  expect(server.received.at(-1).url).toBe('/Doc.asmx?wsdl');

  await lather.field('WSDL address or path').fill(`https://${address}`);
  await lather.sees('does not speak HTTPS');
  await expect(lather.dialog.getByRole('region', { name: 'TLS' })).toHaveCount(0);
  await lather.isAccessible();
  await lather.click('Load it with http');
  await lather.sees(/1 operation in 1 document/);
  await expect(lather.field('WSDL address or path')).toHaveValue(`http://${address}`);
});

test('the wizard shows the fault with which Axis explains a wrong service name', async ({ lather, stack }) => {
  const axis = await stack('axis');
  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(`${axis.origin}/axis/services/Nope`);
  await lather.sees('could not find a target service to invoke! targetService is Nope');
  await lather.isAccessible();
});
