import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xmlReply } from '../support/servers';
import { writeFiles } from '../support/verdicts';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const envelope = (body: string) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;

/** Creating an order gives an id, and reading it gives the total that `totals` has for it. */
const shop =
  (totals: Record<string, string>) =>
  ({ url }, response) => {
    const key = url.split('/').at(-1);
    xmlReply(response, envelope(`<answer><id>order-${key}</id><total>${totals[key] ?? 0}</total></answer>`));
  };

async function writePricing(lather: Workbench, origin: string) {
  const request = (name: string, position: number, path: string, more: object) => ({
    [`collections/Pricing/${name}.yaml`]: {
      name,
      position,
      endpoint: origin + path,
      envelope: envelope('<ask/>'),
      ...more,
    },
  });
  writeFiles(lather.pathOf(''), {
    'prices.csv': 'sku,total,password\nA,9.90,hunter-one\nB,44.85,hunter-two\nC,5.00,hunter-three\n',
    'environments/Staging.yaml': { name: 'Staging', variables: { region: 'north' } },
    'collections/Pricing/folder.yaml': { name: 'Pricing', data: { file: 'prices.csv' } },
    ...request('Create', 1, '/create/{{sku}}', { captures: [{ variable: 'order', from: 'values', path: 'id' }] }),
    ...request('Read', 2, '/read/{{order}}', {
      checks: [{ type: 'value', path: 'total', is: 'equals', value: '{{total}}' }],
    }),
  });
  await lather.page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await lather.item('Pricing').click();
  await lather.item('Read').waitFor();
}

const prices = () => ({ 'order-A': '9.90', 'order-B': '44.80', 'order-C': '5.00' });
const line = ({ page }: Workbench, name: string) =>
  page.getByRole('tree', { name: 'Steps' }).getByRole('treeitem', { name, exact: true });

async function ends({ page }: Workbench, totals: RegExp) {
  const status = page.getByRole('status', { name: 'Totals' });
  await expect(status).toHaveText(totals, { timeout: 30_000 });
  await expect(status).toHaveAttribute('aria-busy', 'false');
}

test('a failed row shows its values, its reason and its variables, and its request is sent on that row', async ({
  lather,
  serve,
}) => {
  const server = await serve(shop(prices()));
  await writePricing(lather, server.origin);
  await lather.menu(lather.item('Pricing'), /^Run$/);
  await ends(lather, /^5 passed1 failed/);
  await expect(line(lather, 'Row 2, failed')).toContainText('sku B · total 44.85 · password ******');
  await expect(line(lather, 'Read [row 2], failed')).toContainText('total: expected 44.85, got 44.80');
  await expect(line(lather, 'Row 3, passed')).toHaveAttribute('aria-expanded', 'false');
  await lather.click('Show variables');
  const variables = lather.page.getByRole('region', { name: 'Variables at this step' });
  await expect(variables.getByRole('row', { name: /^order/ })).toHaveText('orderorder-BCaptured earlier');
  await expect(lather.page.locator('body')).not.toContainText('hunter');
  await lather.isAccessible();
  await lather.click('Show variables');
  await expect(lather.page.getByRole('group', { name: 'Actual' }).first()).toContainText('44.80');
  await expect(lather.page.locator('body')).not.toContainText('hunter');

  await lather.page.getByRole('tree', { name: 'Steps' }).focus();
  for (const key of ['ArrowDown', 'ArrowRight']) await lather.page.keyboard.press(key);
  await expect(line(lather, 'Read [row 3], passed')).toBeVisible();

  await lather.click('Open the request on this row');
  await lather.button('Row 2 of 3').waitFor();
  await lather.send();
  await expect.poll(() => server.received.slice(6).map(({ url }) => url)).toEqual(['/read/order-B']);
  await expect(lather.response.getByRole('tab', { name: 'Checks 0/1' })).toBeVisible();

  await lather.open('Create');
  await lather.click('Row 2 of 3');
  await lather.choose(/^Row 1/);
  await lather.button('Row 1 of 3').waitFor();
  await lather.send();
  await expect.poll(() => server.received.at(-1).url).toBe('/create/A');
  await lather.isAccessible();
});

test('runs are labelled, outlast a restart and can be compared, and their marks go stale', async ({
  lather,
  serve,
  home,
}) => {
  const totals = prices();
  const server = await serve(shop(totals));
  await writePricing(lather, server.origin);
  await lather.menu(lather.item('Pricing'), /^Run$/);
  await ends(lather, /^5 passed1 failed/);
  Object.assign(totals, { 'order-B': '44.85', 'order-A': '1', 'order-C': '2' });
  await lather.click('Run again');
  await ends(lather, /^4 passed2 failed/);

  await lather.restart();
  await ends(lather, /^4 passed2 failed/);
  await expect(lather.page.getByRole('group', { name: 'Label of the run' })).toHaveText(
    /^PricingNo environment.+ \d\d:\d\d$/,
  );
  await lather.click('2 new failures and 1 fixed since the last run');
  await expect(lather.page.getByRole('listbox', { name: 'Changes' }).getByRole('option')).toHaveText([
    /^Read \[row 1\].*New failure/,
    /^Read \[row 3\].*New failure/,
    /^Read \[row 2\].*Fixed/,
  ]);
  await lather.click('Compare…');
  await expect(lather.dialog.getByRole('option')).toHaveText(/\d\d:\d\d:\d\d · Pricing.*6 steps · 1 failed/);
  await lather.isAccessible();
  await lather.page.keyboard.press('Escape');
  await lather.panel('Runs');
  await lather.page.getByRole('option', { name: /^Pricing, 1 failed/ }).click();
  await ends(lather, /^5 passed1 failed/);
  await expect(lather.page.getByRole('group', { name: 'Actual' }).first()).toContainText('44.80');
  await lather.isAccessible();
  await lather.pickNext(join(home, 'report.html'));
  await lather.click('Save a report');
  await lather.choose('HTML');
  await lather.sees(/Saved .*report/);
  expect(readFileSync(join(home, 'report.html'), 'utf8')).toContain('/read/order-B');

  await lather.panel('Requests');
  const mark = (name: string) => lather.item('Create').getByRole('img', { name, exact: true });
  const score = lather.item('Pricing').locator('.step-score');
  await expect(mark('passed')).toBeVisible();
  await expect(score).toHaveAttribute('title', '1 passed, 1 failed');
  await lather.open('Create');
  await lather.field('Endpoint').fill(`${server.origin}/other/{{sku}}`);
  await expect(mark('passed, out of date')).toBeVisible();
  await expect(score).toHaveAttribute('title', '1 passed, 1 failed. Some of this is out of date.');
  await lather.page.keyboard.press('ControlOrMeta+Shift+r');
  await lather.sees('This run used unsaved edits of Create.');
  await ends(lather, /^4 passed2 failed/);
  await expect(lather.page.locator('.times > div')).toHaveCount(6);
  await lather.click('Save all');
  await expect.poll(() => lather.file('collections/Pricing/Create.yaml')).toContain('/other/');
  await expect(mark('passed')).toBeVisible();
  await lather.click(/^Environment/);
  await lather.choose('Staging');
  await expect(mark('passed, out of date')).toBeVisible();
  await lather.sees(/This run used no environment, but Staging is chosen now/);
});

test('a run goes one step at a time, starts from a step, and takes options', async ({ lather, serve }) => {
  const server = await serve(shop(prices()));
  const called = () => server.received.splice(0).map(({ url }) => url);
  await writePricing(lather, server.origin);
  await lather.open('Read');
  await lather.palette('Step through the folder');
  await lather.sees('Paused before Create');
  expect(called()).toEqual([]);
  await lather.click('Next step');
  await lather.sees('Paused before Read');
  expect(called()).toEqual(['/create/A']);
  await lather.isAccessible();
  await lather.page.keyboard.press('F10');
  await lather.sees('Paused before Create');
  await lather.click('Cancel');
  await ends(lather, /^Cancelled2 passed4 skipped/);
  expect(called()).toEqual(['/read/order-A']);

  await lather.open('Read');
  await lather.palette('Run from here');
  await ends(lather, /^1 passed/);
  expect(called()).toEqual(['/read/order-A']);

  await lather.click('Options…');
  await lather.dialog.getByRole('textbox', { name: 'Variables' }).fill('region');
  await lather.click('Use these options');
  await lather.sees('"region" names no variable.');
  await lather.dialog.getByRole('textbox', { name: 'Variables' }).fill('region=south');
  await lather.dialog.getByRole('textbox', { name: 'Endpoint' }).fill(`${server.origin}/{{region}}/order-A`);
  await lather.isAccessible();
  await lather.click('Use these options');
  await lather.click('Run again');
  await lather.sees(/This run used the endpoint .* and other values for region/);
  await ends(lather, /^1 passed/);
  expect(called()).toEqual(['/south/order-A']);
});

test('a run takes a shard, and a table in another charset', async ({ lather, serve, write }) => {
  const server = await serve(shop(prices()));
  const visit = (name: string) => ({
    name,
    endpoint: `${server.origin}/${name}/{{town}}`,
    envelope: envelope('<ask/>'),
  });
  writeFiles(lather.pathOf(''), { 'collections/A/a.yaml': visit('a'), 'collections/B/b.yaml': visit('b') });
  await lather.palette('Run options');
  await lather.pickNext(write('towns.csv', Buffer.from('town\n\xcc\xe8\xf0\n', 'latin1')));
  await lather.click('Use another table…');
  await lather.dialog.getByLabel('Charset').fill('windows-1251');
  await expect(lather.dialog.getByRole('cell')).toHaveText('Мир');
  await lather.field('Shard').fill('3/2');
  await lather.click('Use these options');
  await lather.sees('"3/2" is not a shard.');
  await lather.isAccessible();
  await lather.field('Shard').fill('2/2');
  await lather.click('Use these options');
  await lather.palette('Run every collection');
  await ends(lather, /^1 passed/);
  await lather.sees('Every collection, shard 2 of 2');
  expect(server.received.map(({ url }) => decodeURI(url))).toEqual(['/b/Мир']);
});
