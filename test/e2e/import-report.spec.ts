import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures';

const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t">
<message name="m"/><portType name="P"><operation name="op"><input message="t:m"/></operation></portType>
<binding name="B" type="t:P"><s:binding style="rpc"/><operation name="op"><input><s:body use="literal"/></input></operation></binding></definitions>`;

const jdbc = (name: string) =>
  `<testStep type="jdbc" name="${name}"><config><query>select 42</query></config></testStep>`;

test('an import asks for a root, and its report leads to each place', async ({ lather, write, home }) => {
  mkdirSync(join(home, 'repository/tests'), { recursive: true });
  write('repository/shop.wsdl', wsdl);
  const project = `<soapui-project xmlns="http://eviware.com/soapui/config" name="Shop">
<interface name="B" bindingName="{urn:t}B" definition="../shop.wsdl"/><testSuite name="Smoke">
<testCase name="Order">${jdbc('Count')}${jdbc('Clean')}</testCase>
<testCase name="Script"><testStep type="groovy" name="G"><config><script>org.team.Helper.go()</script></config></testStep></testCase>
</testSuite></soapui-project>`;
  await lather.palette('Import from SoapUI');
  await lather.pickNext(write('repository/tests/shop-soapui-project.xml', project));
  await lather.click('Choose a file…');
  await lather.sees(/outside its own folder: shop\.wsdl/);
  await lather.isAccessible();
  await lather.click('Read them');
  await lather.sees(/Imported 1 service/);
  await lather.sees('1 of 2 test cases is whole.');
  await expect(lather.page.getByRole('list', { name: 'What is needed' })).toContainText('org.team.Helper');
  await lather.sees('2 places');
  await lather.isAccessible();
  await lather.click('Smoke / Order / Clean');
  await expect(lather.page.getByRole('tab', { name: /Clean/ })).toBeVisible();
  expect(lather.file('collections/Shop/Smoke/Order/Clean.yaml')).toContain('select 42');
  await lather.palette("Show the last import's report");
  await lather.sees('1 of 2 test cases is whole.');
});
