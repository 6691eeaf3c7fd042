import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { electronFlags } from '../support/desktop';
import { lather as entry, root } from '../support/paths';
import { xmlReply } from '../support/servers';
import { freePort } from '../support/stacks';
import { documentWsdl, field, schema } from '../support/wsdl';
import { expect, test } from './fixtures';
import { Workbench } from './workbench';

interface Job {
  address: string;
  operation: string;
  /** The sample value to type over, and what to type. */
  edit: [string, string];
  result: string;
  wire: string;
}

const axis = (origin: string): Job => ({
  address: `${origin}/axis/services/AddressBook`,
  operation: 'getAddressFromName',
  edit: ['>string<', 'Alice'],
  result: 'streetName Café Row',
  wire: 'multiRef',
});

/** From the WSDL to a saved request, and its response in each view. */
async function doJob(lather: Workbench, { address, operation, edit, result, wire }: Job) {
  const { page } = lather;
  await lather.addService(address, 'Service');
  await lather.open(operation);
  await lather.editor().click();
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type(edit[0]);
  await page.keyboard.press('Escape');
  await page.keyboard.insertText(`>${edit[1]}<`);
  await lather.send();
  await expect(lather.value(result)).toBeVisible();
  await lather.pane('XML', lather.response);
  await lather.shows(wire, 'Response XML');
  await lather.pane('Wire', lather.response);
  await lather.shows('200 OK', 'Wire');
  await lather.click('Sent');
  await lather.shows(`>${edit[1]}<`, 'Wire');
  await lather.pane('Values', lather.response);
  await page.keyboard.press('ControlOrMeta+s');
  await lather.answer('My request');
  await expect(lather.tab('My request')).toBeVisible();
  expect(lather.file('collections/Service/My request.yaml')).toContain(`>${edit[1]}<`);
}

async function findsItAgain(lather: Workbench, { edit, result }: Job) {
  await lather.open('My request');
  await lather.shows(`>${edit[1]}<`);
  await expect(lather.value(result)).toBeVisible();
  await lather.send();
}

test('Apache Axis, from the WSDL to a request that is there after a restart', async ({ lather, stack }) => {
  const job = axis((await stack('axis')).origin);
  await doJob(lather, job);
  await lather.restart();
  await findsItAgain(lather, job);
});

test('.NET ASMX, likewise', async ({ lather, stack }) => {
  const job: Job = {
    address: `${(await stack('mono')).origin}/Doc.asmx?wsdl`,
    operation: 'SplitName',
    edit: ['>string<', 'Ada Lovelace'],
    result: 'Last Lovelace',
    wire: '<First>Ada</First>',
  };
  await doJob(lather, job);
  await lather.restart();
  await findsItAgain(lather, job);
});

test('the same job in a browser, with its own file picker', async ({ home, stack, write }) => {
  const executablePath = ['/usr/bin/chromium', chromium.executablePath()].find(existsSync);
  test.skip(!executablePath, 'There is no Chromium.');
  const job = axis((await stack('axis')).origin);
  const browser = await chromium.launch({ executablePath, args: electronFlags });
  const lather = new Workbench(home);
  const inOneRun = async (work: () => Promise<void>) => {
    const host = spawn(process.execPath, [entry, 'serve', '--json'], { env: { ...process.env, LATHER_HOME: home } });
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
      await page.goto(JSON.parse(String(await once(host.stdout, 'data'))).url);
      await lather.use(page);
      await work();
    } finally {
      host.kill();
    }
    await lather.sees('no longer connected');
  };
  await inOneRun(async () => {
    await doJob(lather, job);
    write('local.wsdl', documentWsdl(field('a')));
    await lather.click('Add service');
    await lather.click('Browse…');
    await lather.dialog.getByLabel('Folder', { exact: true }).fill(home);
    await lather.isAccessible();
    await lather.dialog.getByRole('option', { name: 'local.wsdl' }).dblclick();
    await lather.sees('Test: 1 operation');
  });
  await inOneRun(() => findsItAgain(lather, job));
  await browser.close();
  expect(lather.errors).toEqual([]);
});

test('a newcomer has a response within three clicks', async ({ lather }) => {
  await lather.isAccessible();
  await lather.click(/Try the samples/);
  await lather.click('Send');
  await expect(lather.value('price 42.5')).toContainText('float');
  await lather.isAccessible();
});

test('the wizard says why not', async ({ lather, serve, write }) => {
  const bodies = {
    '/login?wsdl': '<html><form><input type="password"></form></html>',
    '/schema?wsdl': `\n\n${schema('')}`,
  };
  const { origin } = await serve(({ url }, response) => xmlReply(response, bodies[url] ?? '', bodies[url] ? 200 : 401));
  await lather.click('Add service');
  await lather.click('Why not?');
  for (const [address, explanation] of [
    [`http://127.0.0.1:${await freePort()}/?wsdl`, /refused/],
    [`${origin}/closed?wsdl`, /401/],
    [`${origin}/login?wsdl`, /login page.*Log in with a browser/],
    [`${origin}/schema?wsdl`, /not a WSDL.*line 3.*Ask for the WSDL/],
  ] as const) {
    await lather.field('WSDL address or path').fill(address);
    await expect(lather.dialog.getByRole('alert')).toContainText(explanation);
    await expect(lather.button('Next')).toBeDisabled();
  }
  await lather.isAccessible();

  await lather.click('paste its text');
  await lather
    .field('WSDL text')
    .fill(documentWsdl(field('a', 't:Elsewhere'), '<xsd:include schemaLocation="types.xsd"/>'));
  await expect(lather.dialog.getByRole('group', { name: 'Missing import' })).toContainText('You can go on without it');
  await lather.pickNext(
    write(
      'copy.xsd',
      schema('<xsd:simpleType name="Elsewhere"><xsd:restriction base="xsd:boolean"/></xsd:simpleType>'),
    ),
  );
  await lather.click('Choose a local copy…');
  await lather.sees('1 operation in 2 documents');
  await lather.click('Next');
  await lather.sees('Does <b>one</b> thing.');
  await lather.isAccessible();
  await lather.click('Next');
  await lather.click('Finish');
  await lather.shows('>true<');
});

test('a dropped file starts the wizard', async ({ lather }) => {
  const dataTransfer = await lather.page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped.wsdl'));
      return transfer;
    },
    documentWsdl(field('a')),
  );
  await lather.page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await lather.sees('Test: 1 operation');
});

test('a call can be cancelled, and HTTP headers reach the wire', async ({ lather, serve, write }) => {
  const server = await serve(() => undefined);
  await lather.addService(write('a.wsdl', documentWsdl(field('a'), '', { address: server.origin })));
  await lather.pane('Headers');
  await lather.click('Add HTTP header');
  await lather.field('Header name').fill('X-Trace');
  await lather.field('Header value').fill('42');
  await lather.click('Send');
  await expect.poll(() => server.received[0]?.headers['x-trace']).toBe('42');
  await lather.click('Cancel');
  await expect(lather.response.getByRole('status').first()).toHaveText('Cancelled');
});

test('the shell: a sandboxed page, native menus, one instance and a remembered window', async ({ lather, home }) => {
  const { page, app } = lather;
  expect(
    await page.evaluate(async () => [
      typeof require,
      Object.keys(window.lather),
      await fetch('/').then(
        () => 'allowed',
        () => 'refused',
      ),
    ]),
  ).toEqual(['undefined', ['call', 'listen', 'pathOf'], 'refused']);
  await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('shortcuts').click());
  await expect(lather.dialog).toContainText('Keyboard shortcuts');
  await lather.isAccessible();
  await page.keyboard.press('Escape');

  mkdirSync(join(home, 'Second'));
  const second = spawn(
    await app.evaluate(() => process.execPath),
    [...electronFlags, root, `--workspace=${join(home, 'Second')}`],
    { env: { ...process.env, LATHER_HOME: home } },
  );
  expect((await once(second, 'exit'))[0]).toBe(0);
  await expect(lather.button('Workspace: Second')).toBeVisible();

  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1111, 711));
  await lather.restart();
  expect(await lather.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([
    1111, 711,
  ]);
  await expect(lather.button('Workspace: Second')).toBeVisible();
});

test('the page may copy, and has no other permission', async ({ lather: { page, app } }) => {
  const states = await page.evaluate(async () => {
    await navigator.clipboard.writeText('copied');
    const names = ['clipboard-read', 'geolocation', 'notifications', 'camera'] as PermissionName[];
    return Promise.all(names.map(async (name) => (await navigator.permissions.query({ name })).state));
  });
  expect(states).toEqual(['denied', 'denied', 'denied', 'denied']);
  expect(await app.evaluate(({ clipboard }) => clipboard.readText())).toBe('copied');
});
