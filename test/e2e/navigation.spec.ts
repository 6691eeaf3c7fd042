import { existsSync } from 'node:fs';
import { xmlReply } from '../support/servers';
import { ask, orderWsdl, serviceFiles, value, withContract, writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

async function writeShop(lather: Workbench, host = 'http://127.0.0.1:9') {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Shop', variables: { host } },
    ...serviceFiles('Orders', orderWsdl),
    'collections/Day/folder.yaml': { name: 'Day', position: 1 },
    'collections/Day/a.yaml': ask('One', { ...withContract, position: 1, checks: [value('total', 'present')] }),
    'collections/Day/b.yaml': ask('Two', { position: 2 }),
    'collections/Day/c.yaml': ask('Three', { position: 3 }),
    'collections/Night/folder.yaml': { name: 'Night', position: 2 },
    'collections/Night/a.yaml': ask('One', withContract),
  });
  await lather.launch();
  for (const folder of ['Night', 'Day']) await lather.item(folder).click();
}

const tabs = (lather: Workbench) => lather.page.getByRole('tablist', { name: 'Open tabs' }).getByRole('tab');
const rows = (lather: Workbench) => lather.page.getByRole('navigation').getByRole('treeitem');

test('browsing uses one tab, and tabs can be told apart, moved, listed and reopened', async ({ lather }) => {
  await writeShop(lather);
  await lather.open('Two');
  await lather.open('Three');
  await expect(tabs(lather)).toHaveText(['Three']);
  await lather.typeAtEnd(' ');
  await lather.item('One').first().dblclick();
  await lather.item('One').last().dblclick();
  await expect(tabs(lather)).toHaveText(['Three', 'OneDay', 'OneNight']);
  await expect(lather.page.getByRole('group', { name: 'Place of the request' })).toContainText('NightOne');
  await lather.isAccessible();

  await lather.tab('One, Night').dragTo(lather.tab(/^Three/));
  await expect(tabs(lather)).toHaveText(['OneNight', 'Three', 'OneDay']);
  await lather.menu(lather.tab('One, Night'), /^Close$/);
  await lather.click('Collapse all');
  await expect(rows(lather)).toHaveText(['Day', 'Night']);
  await lather.click('All open tabs');
  await lather.choose('Reopen the last closed tab');
  await expect(lather.item('One')).toHaveAttribute('aria-selected', 'true');

  await lather.page.keyboard.press('ControlOrMeta+b');
  await expect(lather.page.getByRole('navigation')).toHaveCount(0);
  await lather.panel('Services');
  await lather.restart();
  await expect(lather.item('Orders')).toBeVisible();
});

test('several entries are copied, given an endpoint, run and deleted together', async ({ lather, serve }) => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  await writeShop(lather);
  const chooseBoth = async () => {
    await lather.item('Two').first().click();
    await lather
      .item('Three')
      .first()
      .click({ modifiers: ['Shift'] });
  };
  await chooseBoth();
  await lather.page.keyboard.press('ControlOrMeta+c');
  await lather.menu(lather.item('Night'), 'Paste');
  await expect(rows(lather)).toHaveText(['Day', 'One', 'Two', 'Three', 'Night', 'One', 'Two', 'Three']);

  await chooseBoth();
  await lather.menu(lather.item('Two').first(), 'Change the endpoint…');
  await lather.field('New endpoint').fill(`${server.origin}/new`);
  await lather.isAccessible();
  await lather.click('Change');
  await lather.sees('Changed the endpoint of 2 requests.');
  expect(lather.file('collections/Day/c.yaml')).toContain('/new');
  await lather.menu(lather.item('Two').first(), /^Run$/);
  await expect.poll(() => server.received.map(({ url }) => url)).toEqual(['/new', '/new']);

  await chooseBoth();
  await lather.page.keyboard.press('Delete');
  await lather.sees('Deleted Two and Three.');
  expect(existsSync(lather.pathOf('collections/Day/c.yaml'))).toBe(false);
  await lather.click('Undo');
  await expect(rows(lather)).toHaveCount(8);
});

test('an operation is dragged into a collection by way of the rail', async ({ lather }) => {
  await writeShop(lather);
  await lather.panel('Services');
  await lather.item('Orders').click();
  await lather.item('op').hover();
  await lather.page.mouse.down();
  for (const target of [lather.button('Requests'), lather.item('Night')]) {
    await target.hover();
    await target.hover({ position: { x: 30, y: 13 } });
  }
  await lather.page.mouse.up();
  await expect(rows(lather).last()).toHaveText('op');
  expect(lather.file('collections/Night/op.yaml')).toContain('operation: op');
});

test('notes are saved, Undo covers checks and the operation, and an endpoint can become that of the service', async ({
  lather,
}) => {
  await writeShop(lather);
  await lather.open('One');
  await lather.pane('Notes');
  await lather.request.getByRole('textbox', { name: 'Notes' }).fill('Reserves the stock.\nAsk before changing it.');
  await expect(lather.page.getByRole('group', { name: 'Place of the request' })).toContainText('Reserves the stock.');
  await lather.isAccessible();
  await lather.page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => lather.file('collections/Day/a.yaml')).toContain('Ask before changing it.');

  await lather.pane('Checks');
  await lather.request.getByRole('button', { name: /^Remove/ }).click();
  await expect(lather.tab('One (unsaved)')).toBeVisible();
  await lather.page.keyboard.press('ControlOrMeta+z');
  await expect(lather.tab('One')).toBeVisible();

  await lather.field('Endpoint').fill('http://127.0.0.1:9/staging');
  await lather.click('Known endpoints');
  await lather.choose('Use this endpoint for the whole service');
  await expect
    .poll(() => lather.file('services/Orders/service.yaml'))
    .toContain('endpoint: http://127.0.0.1:9/staging');

  await lather.open('Two');
  await lather.click('Operation: none');
  await lather.page.keyboard.press('Enter');
  await lather.button('Operation: op').waitFor();
  await lather.editor().click();
  await lather.page.keyboard.press('ControlOrMeta+z');
  await expect(lather.button('Operation: none')).toBeVisible();
  await expect(lather.tab('Two')).toBeVisible();
});

test("another row does not send the last row's captured value, and a changed table outdates the marks", async ({
  lather,
  serve,
}) => {
  const server = await serve(({ body }, response) => xmlReply(response, String(body)));
  const echo = (name: string, text: string, more = {}) =>
    ask(name, { envelope: envelope(`<t:a><v>${text}</v></t:a>`), ...more });
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'rows.csv': 'n\nfirst\nsecond\n',
    'collections/Rows/folder.yaml': { name: 'Rows', data: { file: 'rows.csv' }, variables: { host: server.origin } },
    'collections/Rows/a.yaml': echo('Make', '{{n}}', {
      position: 1,
      captures: [{ variable: 'made', from: 'values', path: 'v' }],
    }),
    'collections/Rows/b.yaml': echo('Use', '{{made}}', { position: 2 }),
  });
  await lather.launch();
  await lather.item('Rows').click();
  await lather.menu(lather.item('Rows'), /^Run$/);
  await lather.sees('4 passed');
  await lather.open('Use');
  await lather.click(/^Row 1 of 2/);
  await lather.isAccessible();
  await lather.choose(/Row 2/);
  await lather.sees('captured on another row');
  await lather.click('Send');
  await lather.sees('{{made}} has no value');
  expect(server.received).toHaveLength(4);

  const outdated = lather.page.getByRole('navigation').locator('[title*="Its table has changed"]');
  await expect(outdated).toHaveCount(0);
  writeFiles(lather.pathOf(''), { 'rows.csv': 'n\nother\nrows\n' });
  await expect(outdated.first()).toBeVisible();
});

test('an entry that meets its own name gets a number, and a drag can be undone', async ({ lather }) => {
  await writeShop(lather);
  const before = lather.file('collections/Night/a.yaml');
  await lather.item('One').last().dragTo(lather.item('Day'));
  await lather.sees('Moved One. To tell it from another of that name, One is now One 2.');
  await expect(rows(lather)).toHaveText(['Day', 'One', 'Two', 'Three', 'One 2', 'Night']);
  await lather.click('Undo');
  await expect(rows(lather)).toHaveText(['Day', 'One', 'Two', 'Three', 'Night', 'One']);
  expect(lather.file('collections/Night/One.yaml')).toBe(before);

  await lather.item('Three').dragTo(lather.item('Two'), { targetPosition: { x: 80, y: 3 } });
  await lather.sees('Moved Three.');
  await lather.page.keyboard.press('ControlOrMeta+z');
  await expect(rows(lather)).toHaveText(['Day', 'One', 'Two', 'Three', 'Night', 'One']);

  await lather.menu(lather.item('One').first(), /^Copy$/);
  for (const name of ['One 2', 'One 3']) {
    await lather.menu(lather.item('Night'), 'Paste');
    await expect(rows(lather).last()).toHaveText(name);
  }

  await lather.panel('Services');
  await lather.item('Orders').click();
  await lather.open('op');
  await lather.page.keyboard.press('ControlOrMeta+s');
  await lather.dialog.getByLabel('Save in').selectOption({ label: 'Day' });
  await lather.dialog.getByRole('textbox').fill('Two');
  await lather.sees('so it is saved as Two 2');
  await lather.isAccessible();
  await lather.click('Save');
  await expect(lather.tab('Two 2')).toBeVisible();
  await expect(lather.page.getByRole('navigation', { name: 'Services' })).toBeVisible();
});
