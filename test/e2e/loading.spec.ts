import { metadataEndpoint, wholeMetadata } from '../support/metadata';
import { xmlReply } from '../support/servers';
import { documentWsdl, envelope, field } from '../support/wsdl';
import { expect, test } from './fixtures';

test('a service is added from its metadata address, read past a flaw, and updated', async ({ lather, serve }) => {
  let fields = field('name') + field('city');
  const endpoint = metadataEndpoint(() => wholeMetadata(fields));
  const person = '<t:person xmlns:d="urn:data"><d:name>R&D</d:name><d:city>Oslo</d:city></t:person>';
  const server = await serve((request, response) =>
    request.url === '/people'
      ? xmlReply(response, envelope(`<t:opResponse>${person}</t:opResponse>`))
      : endpoint(request, response),
  );
  await lather.addService(`${server.origin}/people/mex`);
  await lather.open('op');
  await lather.send();
  await expect(lather.value('city Oslo')).toBeVisible();
  await lather.sees('write & as &amp;');
  await lather.isAccessible();

  fields = field('name');
  await lather.menu(lather.item('People').first(), 'Update the definition');
  await expect(lather.dialog).toContainText(/breaking.*city/);
});

test('a request names the import that its operation lacks', async ({ lather, serve }) => {
  const wsdl = documentWsdl(field('to', 't:Address'), '<xsd:include schemaLocation="gone.xsd"/>');
  const server = await serve(({ url }, response) => xmlReply(response, wsdl, url === '/gone.xsd' ? 404 : 200));
  await lather.addService(`${server.origin}/s.wsdl`);
  await lather.open('op');
  await lather.sees(/op uses Address from the import .*gone\.xsd/);
  await lather.isAccessible();
});
