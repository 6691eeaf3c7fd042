import { appendFileSync } from 'node:fs';
import { xmlReply } from '../support/servers';
import { ask, orderWsdl, serviceFiles, value, writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const [create, cancel] = ['collections/Shop/Create.yaml', 'collections/Shop/Cancel.yaml'];

async function openShop(lather: Workbench, host = 'http://127.0.0.1') {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Team', variables: { host }, secrets: ['pin'] },
    ...serviceFiles('Orders', orderWsdl),
    [create]: ask('Create', { envelope: envelope('<t:op>apple {{pin}}</t:op>') }),
    [cancel]: ask('Cancel', { service: 'Orders', checks: [value('fruit', 'equals', 'Apple')], notes: 'No pineapple.' }),
  });
  await lather.launch();
}

const row = ({ page }: Workbench, list: string, name: RegExp) =>
  page.getByRole('tree', { name: list }).getByRole('treeitem', { name });

test('finds, opens, and replaces with a preview and one undo, keeping unsaved edits', async ({ lather }) => {
  await openShop(lather);
  const { page } = lather;
  const before = [lather.file(create), lather.file(cancel)];
  await page.keyboard.press('ControlOrMeta+Shift+f');
  await expect(lather.field('Find in the workspace')).toBeFocused();
  await page.keyboard.type('apple');
  await lather.sees('3 matches in 2 files.');
  await lather.click('Whole word');
  await lather.sees('2 matches in 2 files.');
  await lather.click('Whole word');
  await row(lather, 'Matches', /^Check 1/).click();
  await expect(lather.request.getByRole('tab', { name: /^Checks/ })).toHaveAttribute('aria-selected', 'true');
  await expect(lather.field('Expected value')).toBeFocused();
  await row(lather, 'Matches', /^Notes/).click();
  await expect.poll(() => page.evaluate(() => String(getSelection()))).toBe('apple');
  await row(lather, 'Matches', /^XML/).click();
  await expect(lather.editor().getByRole('textbox')).toBeFocused();
  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(lather.clipboard).toBe('apple');
  await lather.typeAtEnd(' my apple');
  await lather.sees('4 matches in 2 files.');
  await lather.isAccessible();

  await lather.field('Replace with').fill('pear');
  await lather.click('Replace…');
  await row(lather, 'Changes', /^Notes/).click();
  await lather.isAccessible();
  await lather.click('Replace 3 matches');
  await lather.sees('Replaced 3 matches in 2 files.');
  await lather.shows('my pear');
  expect(lather.file(create)).toBe(before[0]);
  expect(lather.file(cancel)).toBe(before[1].replace('Apple', 'pear'));
  await lather.sees('1 match in 1 file.');

  await lather.click('Undo the last replacement or rename');
  await lather.sees('The replacement was undone.');
  await lather.shows('my apple');
  expect([lather.file(create), lather.file(cancel)]).toEqual(before);

  await lather.click('Replace…');
  await lather.button('Replace 4 matches').waitFor();
  appendFileSync(lather.pathOf(cancel), '# From a colleague\n');
  await lather.click('Replace 4 matches');
  await expect(lather.dialog.getByRole('alert')).toContainText('has changed in the meantime');
  await lather.click('Search again');
  await lather.click('Replace 4 matches');
  await lather.sees('Nothing was found.');
  expect(lather.file(cancel)).toContain('# From a colleague');
});

test('renames a secret with its value, under unsaved edits too, and lists uses', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  await openShop(lather, server.origin);
  const { page } = lather;
  await page.evaluate(() => window.lather.call('secrets.set', { owner: 'lather.yaml', name: 'pin', value: '918273' }));
  await lather.palette('List the uses of a variable');
  await page.getByRole('option', { name: 'pin' }).click();
  await lather.sees('2 matches in 2 files.');
  await row(lather, 'Matches', /^XML/).click();
  await lather.typeAtEnd('<!-- mine -->');

  await lather.click('Rename everywhere…');
  await lather.field('New name').fill('host');
  await lather.sees('The name host is already used in Team.');
  await lather.field('New name').fill('code');
  await lather.sees(/must now set LATHER_SECRET_CODE/);
  await lather.isAccessible();
  await lather.click('Rename');
  await lather.sees('Renamed pin to code in 2 files.');
  await lather.shows('{{code}}');
  expect(lather.file(create)).toContain('{{code}}');
  expect(lather.file(create)).not.toContain('mine');
  await lather.send();
  expect(String(server.received.at(-1).body)).toMatch(/apple 918273[^]*mine/);

  await lather.click('Undo the last replacement or rename');
  await lather.sees('The rename was undone.');
  await lather.shows('{{pin}}');
  await lather.send();
  await expect.poll(() => server.received.length).toBe(2);
  expect(String(server.received[1].body)).toContain('apple 918273');
  await page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => lather.file(create)).toMatch(/\{\{pin\}\}[^]*mine/);

  await lather.palette('List the uses of a service');
  await page.getByRole('option', { name: 'Orders' }).click();
  await expect(row(lather, 'Matches', /^Cancel, Shop/)).toBeVisible();
  await lather.sees('1 match in 1 file.');
});
