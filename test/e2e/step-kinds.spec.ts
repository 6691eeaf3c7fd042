import { collection, freePort, http, shop } from '../support/steps';
import { writeFiles } from '../support/verdicts';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

async function writeWorkspace(lather: Workbench, host: string, steps: Record<string, object>) {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 1, name: 'Team', variables: { host } },
    'collections/shop/folder.yaml': { name: 'Shop' },
    ...collection('shop', steps),
  });
  await lather.launch();
}

async function create(lather: Workbench, kind: string, name: string) {
  await lather.menu(lather.item('Shop'), `New ${kind}…`);
  await lather.answer(name);
  await expect(lather.tab(name)).toBeVisible();
}

const save = (lather: Workbench) => lather.page.keyboard.press('ControlOrMeta+s');

test('a plain HTTP request is made, sent and checked in the window', async ({ lather, serve }) => {
  const server = await serve(shop());
  await writeWorkspace(lather, server.origin, {});
  await create(lather, 'HTTP request', 'Order');
  expect(lather.file('lather.yaml')).toContain('format: 3');
  await lather.field('Method').selectOption({ label: 'PUT' });
  await lather.field('Endpoint').fill('{{host}}/order');
  await lather.click('Add parameter');
  await lather.field('Name of the parameter').fill('q');
  await lather.field('Value of the parameter').fill('a b');
  await lather.pane('Body');
  await lather.editor('Request body').click();
  await lather.page.keyboard.insertText('{"count": 2}');
  await lather.page.keyboard.press('ControlOrMeta+Enter');
  await expect(lather.editor('Response body')).toContainText('12345678901234567890123');
  expect(server.received.map(({ method, url, body }) => `${method} ${url} ${String(body)}`)).toEqual([
    'PUT /order?q=a%20b {"count": 2}',
  ]);

  await lather.field('Path in the JSON').fill('items[0].price');
  await expect(lather.page.getByRole('group', { name: 'Results of the path' })).toContainText('1.50');
  await lather.click('Make it a check');
  await expect(lather.field('Expected value')).toHaveValue('1.50');
  await lather.field('Expected value').fill('2');
  await expect(lather.request.getByRole('group', { name: /^Check/ })).toContainText('1.50');
  await lather.isAccessible();
  await save(lather);
  await expect.poll(() => lather.file('collections/shop/Order.yaml')).toContain('type: json');
});

test('a callback, a jump and a manual step are made and run in the window', async ({ lather, serve }) => {
  const server = await serve(shop());
  const port = await freePort();
  const body = JSON.stringify({ to: `http://127.0.0.1:${port}/`, send: ['{"ticket":"T-7"}'] });
  await writeWorkspace(lather, server.origin, { Start: http('/start', { method: 'POST', body }) });
  const outcome = lather.page.getByRole('region', { name: 'Outcome' });

  await create(lather, 'callback', 'Back');
  await lather.field('Port').fill(String(port));
  await lather.click('Run the folder');
  await expect(outcome).toContainText('Replied 202');
  await expect(lather.editor('Response body')).toContainText('T-7');
  await lather.isAccessible();
  await save(lather);

  await create(lather, 'manual step', 'Look');
  await lather.page.getByLabel('What to do').fill('Look at {{host}}.');
  await save(lather);
  await create(lather, 'jump', 'Again');
  await lather.page.getByLabel('Go to').selectOption({ label: 'Look' });
  await lather.field('Most jumps').fill('1');
  await lather.click('Add condition');
  await lather.choose('Contains text');
  await lather.page.getByLabel('Looks at').selectOption({ label: 'Back' });
  await lather.field('Text').fill('T-7');
  await save(lather);
  await lather.click('Run the folder');

  const question = lather.page.getByRole('region', { name: 'Manual step' });
  await expect(question).toContainText(`Look at ${server.origin}.`);
  await lather.field('Note').fill('It printed.');
  await lather.isAccessible();
  await lather.button('Pass', question).click();
  await expect(lather.field('Note')).toHaveValue('');
  await lather.button('Fail', question).click();
  await expect(outcome).toContainText('Again has jumped 1 time, which is its limit');
  await lather.click('Show all 6 steps of the run');
  await lather.sees('The tester marked it as passed. It printed.');
  await expect(lather.page.getByRole('treeitem', { name: 'Look [round 2], failed' })).toBeVisible();

  await lather.menu(lather.item('Look'), 'Rename…');
  await lather.answer('Inspect');
  await expect.poll(() => lather.file('collections/shop/Again.yaml')).toMatch(/to: "?Inspect/);
});
