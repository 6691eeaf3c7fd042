import { symlinkSync } from 'node:fs';
import { launchDesktop } from '../support/desktop';
import { xmlReply } from '../support/servers';
import { canLink } from '../support/system';
import { ask, writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const answer = envelope('<t:ok/>');
const settings = { auth: { type: 'basic', user: 'u', password: '{{password}}' } };

async function writeWorkspace(lather: Workbench, host: string, files: Record<string, object>) {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Team', variables: { host }, secrets: ['password'] },
    ...files,
  });
  await lather.launch();
}

async function typePassword(lather: Workbench, password: string, keptAs: string | RegExp) {
  await lather.pane('Auth');
  await lather.request.locator('input[type=password]').fill(password);
  await lather.page.keyboard.press('Enter');
  await lather.sees(keptAs);
}

const lastPassword = ({ received }) =>
  Buffer.from(received.at(-1).headers.authorization.slice(6), 'base64').toString().slice(2);

test('typing a password changes that request only, and a shared one is changed on purpose', async ({
  lather,
  serve,
}) => {
  const server = await serve((_request, response) => xmlReply(response, answer));
  await writeWorkspace(lather, server.origin, {
    'collections/a.yaml': ask('Original', { settings }),
    'collections/b.yaml': ask('Copy', { settings }),
  });
  await lather.open('Copy');
  await lather.pane('Auth');
  await lather.sees(/shared by .*Original/);
  await lather.click('Change it for all…');
  await expect(lather.dialog.getByRole('list', { name: 'Used by' }).getByRole('listitem')).toHaveText([
    'Original',
    'Copy',
  ]);
  await lather.isAccessible();
  await lather.field('New value').fill('right');
  await lather.click('Change it for all');

  await typePassword(lather, 'wrong', '{{copy.password}}');
  await lather.send();
  expect(lastPassword(server)).toBe('wrong');
  await lather.open('Original');
  await lather.send();
  expect(lastPassword(server)).toBe('right');
});

test('a password typed under one environment is not sent under another', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, answer));
  await writeWorkspace(lather, server.origin, {
    'environments/dev.yaml': { name: 'dev' },
    'environments/test.yaml': { name: 'test' },
    'collections/a.yaml': ask('Call', { settings }),
  });
  const choose = async (name: string) => {
    await lather.page.getByRole('button', { name: /^Environment/ }).click();
    await lather.page.getByRole('menu').getByText(name, { exact: true }).click();
  };
  await lather.open('Call');
  await choose('dev');
  await typePassword(lather, 'for dev', /in dev\./);
  await lather.send();
  expect(lastPassword(server)).toBe('for dev');
  await choose('test');
  await lather.click('Send');
  await lather.sees('{{password}} has no value');
  expect(server.received).toHaveLength(1);
});

test("a secret from the computer's environment is sent only once the user has seen that it is asked for", async ({
  lather,
  serve,
  home,
}) => {
  const server = await serve((_request, response) => xmlReply(response, answer));
  await writeWorkspace(lather, server.origin, { 'collections/a.yaml': ask('Call', { settings }) });
  await lather.app.close();
  const { app, page } = await launchDesktop(home, [], { LATHER_SECRET_PASSWORD: 'for another team' });
  lather.app = app;
  await lather.use(page);
  await lather.open('Call');
  await lather.click('Send');
  await expect(lather.dialog).toContainText('from LATHER_SECRET_PASSWORD');
  await lather.isAccessible();
  await lather.button('Cancel', lather.dialog).click();
  await lather.sees('Nothing was sent.');
  expect(server.received).toEqual([]);
  await lather.click('Send');
  await lather.click('Allow');
  await lather.sees('200 OK');
  expect(lastPassword(server)).toBe('for another team');
});

test('a file that links out of the workspace opens once it is allowed', async ({ lather, write }) => {
  test.skip(!canLink, 'This user may not make links.');
  await writeWorkspace(lather, '', { 'collections/a.yaml': ask('Call') });
  symlinkSync(write('outside.yaml', 'name: Outside\nenvelope: <a/>\n'), lather.pathOf('collections/linked.yaml'));
  await lather.page
    .getByRole('navigation')
    .getByRole('treeitem', { name: /linked/ })
    .click();
  await lather.sees('leads out of the workspace');
  await lather.click('Allow this file');
  await lather.shows('<a/>');
});

test('closing during a run asks, and lets tear-down finish', async ({ lather, serve }) => {
  const server = await serve(
    ({ url }, response) => url !== '/held' && setTimeout(() => xmlReply(response, answer), 3500),
  );
  await writeWorkspace(lather, server.origin, {
    'collections/Suite/a.yaml': ask('held', { position: 1 }),
    'collections/Suite/b.yaml': ask('slow', { position: 2, step: { phase: 'teardown' } }),
    'collections/Suite/c.yaml': ask('last', { position: 3, step: { phase: 'teardown' } }),
  });
  const close = () => lather.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await lather.palette('Run every collection');
  await expect.poll(() => server.received.length).toBe(1);
  await close();
  await lather.button('Cancel', lather.dialog).click();
  await close();
  const closed = lather.app.waitForEvent('close');
  await lather.click('Stop and close');
  await closed;
  expect(server.received.map(({ url }) => url)).toEqual(['/held', '/slow', '/last']);
  await lather.launch();
});
