import { parse } from 'yaml';
import { xmlReply } from '../support/servers';
import { ask, writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const staging = 'environments/Staging.yaml';
const live = 'environments/Live.yaml';

async function writeWorkspace(lather: Workbench, files: Record<string, object | string> = {}) {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Team', variables: { host: 'http://127.0.0.1:1', coupon: 'SPRING' } },
    [staging]: '# Ask Ann before changing this.\nname: Staging\nvariables:\n  item: "a\\nb"\nsecrets:\n  - password\n',
    [live]: { name: 'Live', production: true, variables: { coupon: '' } },
    ...files,
  });
  await lather.launch();
}

const saved = (lather: Workbench, id: string) => expect.poll(() => parse(lather.file(id)));

test('the grid tells absent from empty, and keeps secrets out of the files', async ({ lather }) => {
  await writeWorkspace(lather);
  await lather.palette('Environments side by side');
  await expect(lather.field('coupon in Live')).toHaveAttribute('placeholder', 'Empty text');
  await expect(lather.field('coupon in Staging')).toHaveAttribute('placeholder', 'Inherits SPRING');
  await expect(lather.field('item in Staging')).toHaveValue('a\nb');

  await lather.field('coupon in Staging').fill('TYPO');
  await saved(lather, staging).toHaveProperty('variables.coupon', 'TYPO');
  await lather.page.keyboard.press('Escape');
  await saved(lather, staging).not.toHaveProperty('variables.coupon');
  await lather.field('coupon in the workspace').pressSequentially('xy');
  await lather.page.keyboard.press('Escape');
  await expect(lather.field('coupon in the workspace')).toHaveValue('SPRING');
  await lather.field('password in Staging').fill('typo');
  await lather.page.keyboard.press('Escape');

  await lather.field('coupon in Staging').fill('AUTUMN');
  await saved(lather, staging).toMatchObject({ variables: { item: 'a\nb', coupon: 'AUTUMN' } });
  await lather.field('coupon in Staging').fill('');
  await saved(lather, staging).toMatchObject({ variables: { coupon: '' } });
  await lather.page.keyboard.press('Shift+F10');
  await lather.choose('Remove the value');
  await saved(lather, staging).not.toHaveProperty('variables.coupon');
  await lather.click('Undo');
  await saved(lather, staging).toHaveProperty('variables.coupon', '');
  expect(lather.file(staging)).toContain('# Ask Ann');

  await lather.field('coupon in Live').press('ArrowDown');
  await expect(lather.field('host in Live')).toBeFocused();

  await lather.field('password in Live').fill('hunter2-live');
  await lather.page.keyboard.press('Enter');
  await saved(lather, live).toEqual({
    name: 'Live',
    production: true,
    variables: { coupon: '' },
    secrets: ['password'],
  });
  await expect(lather.field('password in Live')).toHaveValue('');
  await expect(lather.field('password in Live')).toHaveAttribute('placeholder', /type to replace/);
  await expect(lather.field('password in Staging')).toHaveAttribute('placeholder', 'No value yet');

  await lather.click('Add variable');
  await lather.answer('region');
  await expect(lather.field('region in the workspace')).toBeFocused();
  await lather.page.keyboard.type('north');
  await saved(lather, 'lather.yaml').toHaveProperty('variables.region', 'north');
  await lather.isAccessible();
});

test('a broken environment costs only its column, and a long list comes in pages', async ({ lather }) => {
  const variables = Object.fromEntries(Array.from({ length: 1000 }, (_each, index) => [`v${index}`, 'x']));
  await writeWorkspace(lather, { [live]: 'name: [', [staging]: { name: 'Staging', variables } });
  await lather.palette('Environments side by side');
  await lather.sees(/The file of Live.* cannot be read/);
  await lather.sees('The first 100 of 1,002 variables are shown.');
  await lather.field('Filter the variables by name').fill('v999');
  await expect(lather.field('v999 in Staging')).toHaveValue('x');
  await lather.isAccessible();
  writeFiles(lather.pathOf(''), { [live]: { name: 'Live', variables: { v999: 'mended' } } });
  await expect(lather.field('v999 in Live')).toHaveValue('mended');
});

test('the panel switches the environment and names each source, and the switcher has the colour', async ({
  lather,
}) => {
  await writeWorkspace(lather);
  await lather.panel('Variables');
  const panel = lather.page.getByRole('navigation', { name: 'Variables' });
  await expect(panel.getByRole('option')).toHaveText([/^couponWorkspaceSPRING/, /^hostWorkspace/]);
  await lather.button(/^Live/, panel).click();
  await expect(panel.getByRole('option').first()).toHaveText('couponLiveEmpty text');
  const dot = lather.button(/^Environment: /).locator('.dot');
  await expect(lather.button('Environment: Live, production')).toBeVisible();
  await expect(dot).toHaveAttribute('data-colour', 'red');
  await lather.button(/^Live/, panel).click({ button: 'right' });
  await lather.choose('Purple');
  await expect(dot).toHaveAttribute('data-colour', 'purple');
  await saved(lather, live).toHaveProperty('colour', 'purple');

  await panel.getByRole('option').first().click();
  await lather.isAccessible();
  await lather.page.getByLabel('This is production').uncheck();
  await saved(lather, live).not.toHaveProperty('production');
  await expect(lather.button('Environment: Live')).toBeVisible();
});

test('a run against production is confirmed first', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  await writeWorkspace(lather, {
    [live]: { name: 'Live', production: true, variables: { host: server.origin } },
    'collections/Orders/a.yaml': ask('Order'),
  });
  await lather.click('Environment: none');
  await lather.choose('Live');
  await expect(lather.button('Environment: Live, production')).toBeVisible();
  await lather.palette('Run every collection');
  await lather.sees('Live is marked as production.');
  await lather.isAccessible();
  await lather.button('Cancel', lather.dialog).click();
  expect(server.received).toHaveLength(0);
  await lather.palette('Run every collection');
  await lather.click('Run against production');
  await expect.poll(() => server.received.length).toBe(1);
});

test('a single send to production is confirmed once for each environment', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const production = { production: true, variables: { host: server.origin } };
  await writeWorkspace(lather, {
    [live]: { name: 'Live', ...production },
    [staging]: { name: 'Staging', ...production },
    'collections/a.yaml': ask('Order', { captures: [{ variable: 'id', from: 'values', path: 'id', default: '7' }] }),
    'collections/b.yaml': ask('Read', { endpoint: '{{host}}/{{id}}' }),
  });
  const sendIn = async (name: string) => {
    await lather.click(/^Environment: /);
    await lather.choose(name);
    await lather.button(`Environment: ${name}, production`).waitFor();
    await lather.click('Send');
  };
  await lather.open('Read');
  await sendIn('Live');
  await expect(lather.button('Cancel', lather.dialog)).toBeFocused();
  await lather.isAccessible();
  await lather.page.keyboard.press('Enter');
  await lather.click('Send');
  await lather.click('Send to production');
  await lather.button('Send Order, then this request').waitFor();

  await sendIn('Staging');
  await lather.button('Cancel', lather.dialog).click();
  await lather.click('Send Order, then this request');
  await lather.sees('Send to Staging?');
  await lather.button('Cancel', lather.dialog).click();
  expect(server.received).toHaveLength(0);

  await sendIn('Live');
  await lather.click('Send Order, then this request');
  await expect.poll(() => server.received.map(({ url }) => url)).toEqual(['/Order', '/7']);
});
