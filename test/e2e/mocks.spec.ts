import { documentWsdl, field } from '../support/wsdl';
import { expect, test } from './fixtures';

const request =
  '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><op xmlns="urn:test"><text>Ada</text></op></e:Body></e:Envelope>';

test('serves a mock in one click, takes an edit while it runs, and stops with its workspace', async ({
  lather,
  write,
}) => {
  await lather.addService(write('echo.wsdl', documentWsdl(field('text'))), 'Echo');
  await lather.menu(lather.item('Echo').first(), 'Serve a mock');
  const url = await lather.page.getByRole('status', { name: 'Deployment' }).locator('code').innerText();
  const answer = async () => (await fetch(url, { method: 'POST', body: request })).text();
  expect(await answer()).toContain('opResponse');

  await lather.shows('opResponse', 'Generated response');
  await lather.click('Add a response');
  await lather.choose('Envelope');
  await lather.editor('Response XML').click();
  await lather.page.keyboard.press('ControlOrMeta+a');
  await lather.page.keyboard.insertText('{{greeting}}, {{request.values.text}}');
  await lather.pane('Variables', lather.page);
  await lather.click('Add variable');
  await lather.answer('greeting');
  await lather.field('Value of greeting').fill('Hello');
  await expect.poll(answer).toBe('Hello, Ada');

  await lather.pane('Responses', lather.page);
  await lather.page.getByRole('option', { name: 'op', exact: true }).click();
  await lather.page.getByLabel('Choose the response').selectOption({ label: 'By the first XPath that matches' });
  await lather.page.getByLabel('If none is chosen').selectOption({ label: 'A fault that says so' });
  await lather.click('Add a match');
  await lather.field('XPath').fill('//*:text');
  await lather.page.getByRole('checkbox', { name: 'Use this match' }).uncheck();
  await expect.poll(answer).toContain('Fault');
  await lather.page.getByRole('checkbox', { name: 'Use this match' }).check();
  await expect.poll(answer).toBe('Hello, Ada');

  await lather.isAccessible();

  await lather.palette('All mocks');
  await lather.shows('<text>Ada</text>', 'Logged request');
  await lather.isAccessible();
  await lather.click('Undeploy Echo mock');
  await lather.button('Deploy Echo mock').waitFor();
  await expect(answer()).rejects.toThrow('fetch failed');
  await lather.click('Deploy Echo mock');
  await lather.button('Undeploy Echo mock').waitFor();
  expect(await answer()).toBe('Hello, Ada');

  await lather.palette('Try the samples');
  await expect.poll(() => answer().catch(() => 'stopped')).toBe('stopped');
});
