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
  await lather.page.keyboard.insertText('Hello, {{request.values.text}}');
  await expect.poll(answer).toBe('Hello, Ada');

  await lather.item('Mocks').click();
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
