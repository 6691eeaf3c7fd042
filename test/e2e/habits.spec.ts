import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { electronFlags } from '../support/desktop';
import { lather as entry } from '../support/paths';
import { xmlReply } from '../support/servers';
import { writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import { Workbench } from './workbench';

const sessionId = '7f3c9a52-1d4e-4b8a-9c1f-52e0a7d6b311';

async function openRequest(lather: Workbench, endpoint: string) {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Team' },
    'collections/ask.yaml': { name: 'Ask', endpoint, envelope: envelope('<t:ask/>') },
  });
  await lather.launch();
  await lather.page.setViewportSize({ width: 1100, height: 700 });
  await lather.open('Ask');
}

const inResponseXml = (lather: Workbench, text: string) =>
  lather.editor('Response XML').getByText(text, { exact: true }).first();

async function editsThroughTheMenu(lather: Workbench) {
  const choose = async (name: RegExp) => {
    await lather.editor().click({ button: 'right', position: { x: 80, y: 20 } });
    await lather.choose(name);
  };
  const lines = lather.editor().locator('.view-line');
  await lather.editor().click();
  await lather.page.keyboard.press('ControlOrMeta+a');
  await lather.page.keyboard.insertText('<a><b>one</b></a>');
  await choose(/Select all/);
  await choose(/Cut/);
  await expect(lines).toHaveText(['']);
  await choose(/Paste/);
  await expect(lines).toHaveText(['<a><b>one</b></a>']);
  await choose(/Format the XML/);
  await expect(lines.nth(1)).toHaveText('<b>one</b>');
  await choose(/Find/);
  await expect(lather.editor().getByRole('textbox', { name: 'Find' })).toBeFocused();
}

test('the editor has a right-click menu, word wrap and a font size', async ({ lather }) => {
  await lather.openSamples();
  await editsThroughTheMenu(lather);
  await lather.typeAtEnd(`<!-- ${'word '.repeat(100)} -->`);
  const lines = lather.editor().locator('.view-line');
  await lather.page.keyboard.press('Shift+F10');
  await lather.choose('Wrap long lines');
  await expect.poll(() => lines.count()).toBeLessThan(5);
  await lather.palette('Word wrap: on');
  await expect.poll(() => lines.count()).toBeGreaterThan(6);
  await lather.isAccessible();
  await lather.palette('Editor font: larger');
  await expect(lines.first()).toHaveCSS('font-size', '13px');
  await lather.restart();
  await expect(lather.editor().locator('.view-line').first()).toHaveCSS('font-size', '13px');
});

test('the right-click menu works in a browser', async ({ home }) => {
  const executablePath = ['/usr/bin/chromium', chromium.executablePath()].find(existsSync);
  test.skip(!executablePath, 'There is no Chromium.');
  const browser = await chromium.launch({ executablePath, args: electronFlags });
  const host = spawn(process.execPath, [entry, 'serve', '--json'], { env: { ...process.env, LATHER_HOME: home } });
  try {
    const { url } = JSON.parse(String(await once(host.stdout, 'data')));
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    await page.goto(url);
    const lather = new Workbench(home);
    await lather.use(page);
    await lather.openSamples();
    await editsThroughTheMenu(lather);
  } finally {
    host.kill();
    await browser.close();
  }
});

test('a response shows whole values, and its XML can be checked and captured', async ({ lather, serve }) => {
  const server = await serve((_request, response) =>
    xmlReply(response, envelope(`<t:answer><session>${sessionId}</session><state>OPEN</state></t:answer>`)),
  );
  await openRequest(lather, server.origin);
  await lather.send();
  const shown = lather.response.getByText(sessionId);
  expect(await shown.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
  await shown.click();
  await lather.page.keyboard.press('ControlOrMeta+f');
  await expect(lather.field('Search the values')).toBeFocused();
  await lather.isAccessible();

  await lather.pane('XML', lather.response);
  await lather.menu(inResponseXml(lather, 'OPEN'), 'Copy the XPath');
  await expect.poll(lather.clipboard).toMatch(/answer\/state$/);
  await lather.menu(inResponseXml(lather, sessionId), 'Capture as a variable…');
  await lather.answer('token');
  await lather.sees('Captured {{token}}.');
  await lather.menu(inResponseXml(lather, 'OPEN'), 'Check this value');
  await expect(lather.request.getByLabel('Expected value')).toHaveValue('OPEN');

  await lather.click('Show the response below the request');
  await lather.restart();
  await lather.sees(new RegExp(`^Sent .*\\d:\\d\\d.* to ${new URL(server.origin).host}`));
  await expect(lather.button('Show the response beside the request')).toBeVisible();
});

test('a missing session names the request that logs on, and sends it', async ({ lather }) => {
  await lather.openSamples();
  await lather.page.setViewportSize({ width: 1100, height: 700 });
  await lather.palette('Read the current user');
  await expect(lather.tab(/Read the current user/)).toBeVisible();
  await lather.click('Send');
  await lather.sees('the SOAP header m_Header, which this request inherits from UltraMax');
  await expect(lather.button('Show it in the XML')).toHaveCount(0);
  await lather.button('Send Log on, then this request').waitFor();
  await lather.isAccessible();
  await lather.click('Send Log on, then this request');
  await expect(lather.value('FirstName Ada')).toBeVisible();

  // In a low window, findings never open by themselves.
  await lather.page.setViewportSize({ width: 1100, height: 800 });
  await lather.palette('Wrong password');
  await expect(lather.tab(/Wrong password/)).toBeVisible();
  await lather.send('500');
  await expect(lather.button('Interop findings')).toHaveAttribute('aria-expanded', 'false');
});

test('a fault in one line has findings at formatted lines, and no ligatures', async ({ lather, serve }) => {
  const fault = '<faultcode>e:Server</faultcode><faultstring>a ---> b</faultstring><detail>bare</detail>';
  const server = await serve((_request, response) => xmlReply(response, envelope(`<e:Fault>${fault}</e:Fault>`), 500));
  await openRequest(lather, server.origin);
  await lather.page.setViewportSize({ width: 1100, height: 800 });
  await lather.send('500');
  await expect(lather.response.getByText('a ---> b')).toHaveCSS('font-variant-ligatures', 'none');
  await expect(lather.button('Interop findings')).toHaveAttribute('aria-expanded', 'false');
  await lather.click('Interop findings');
  await lather.button('Show line 6', lather.response.getByRole('group', { name: 'bare-fault-detail' })).click();
  await expect(lather.editor('Response XML').locator('.view-line').nth(5)).toContainText('<detail>');
  await lather.isAccessible();
  await lather.menu(inResponseXml(lather, 'e:Server'), 'Check this value');
  await expect(lather.request.getByRole('textbox', { name: 'Expected' })).toHaveValue('e:Server');
  await expect(lather.request.getByRole('img', { name: 'passed' })).toBeVisible();
});

test('the window gives no advice for the command line', async ({ lather, serve }) => {
  const server = await serve((_request, response) => response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end());
  await openRequest(lather, server.origin);
  await lather.send('401');
  await lather.sees('Give them under Auth.');
  await expect(lather.response).not.toContainText('--user');
  await lather.isAccessible();
});
