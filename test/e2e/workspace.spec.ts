import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { xmlReply } from '../support/servers';
import { documentWsdl, field } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

function putRequest(lather: Workbench, name: string, envelope = '<a/>', position = 1) {
  mkdirSync(lather.pathOf('collections/Main'), { recursive: true });
  writeFileSync(lather.pathOf(`collections/Main/${name}.yaml`), JSON.stringify({ name, position, envelope }));
}

const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((each) => each.isFile())
    .map((each) => join(each.parentPath, each.name));

test('collections: create, rename, duplicate, drag, and delete with undo', async ({ lather }) => {
  const order = (...names: string[]) =>
    expect(
      lather.page
        .getByRole('navigation')
        .getByRole('treeitem')
        .filter({ hasText: /^(Main|One|Two|CON|a\/b|注文)/ }),
    ).toHaveText(names);
  putRequest(lather, 'One');
  putRequest(lather, 'Two', '<b/>', 2);
  await lather.item('Main').click();
  await lather.menu(lather.item('Main'), 'New folder');
  await lather.answer('a/b');
  await order('Main', 'One', 'Two', 'a/b');

  const untouched = lather.file('collections/Main/One.yaml');
  await lather.item('Two').dragTo(lather.item('One'), { targetPosition: { x: 80, y: 3 } });
  await order('Main', 'Two', 'One', 'a/b');
  expect(lather.file('collections/Main/One.yaml')).toBe(untouched);

  await lather.open('One');
  await lather.typeAtEnd('<!-- unsaved -->');
  await lather.item('One').dragTo(lather.item('a/b'));
  await order('Main', 'Two', 'a/b', 'One');
  await lather.menu(lather.item('One'), 'Rename');
  await lather.answer('CON');
  await lather.menu(lather.item('a/b'), 'Rename');
  await lather.answer('注文');
  await order('Main', 'Two', '注文', 'CON');
  await expect(lather.tab('CON (unsaved)')).toBeVisible();
  await lather.page.keyboard.press('ControlOrMeta+s');
  await expect(lather.tab('CON')).toBeVisible();
  expect(lather.file('collections/Main/注文/CON_.yaml')).toContain('unsaved');

  await lather.menu(lather.item('Two'), 'Duplicate');
  await order('Main', 'Two', 'Two copy', '注文', 'CON');
  await lather.menu(lather.item('注文'), 'Delete');
  await order('Main', 'Two', 'Two copy');
  expect(existsSync(lather.pathOf('collections/Main/注文'))).toBe(false);
  await lather.click('Undo');
  await order('Main', 'Two', 'Two copy', '注文', 'CON');
  await lather.shows('unsaved');
});

test('tabs keep their undo history, scroll position and unsaved text, even through a crash', async ({
  lather,
  home,
}) => {
  putRequest(lather, 'Long', `<a>\n${Array.from({ length: 300 }, (_, at) => `<line${at}/>\n`).join('')}</a>`);
  putRequest(lather, 'Other');
  await lather.item('Main').click();
  await lather.open('Long');
  await lather.typeAtEnd('<!--first-->');
  await lather.open('Other');
  await lather.tab(/^Long/).click();
  await lather.shows('<line299/></a><!--first-->');
  await lather.editor().click();
  await lather.page.keyboard.press('ControlOrMeta+z');
  await expect(lather.tab('Long')).toBeVisible();

  await lather.typeAtEnd('<!--second-->');
  await expect
    .poll(() =>
      filesUnder(join(home, 'data')).some(
        (file) => file.endsWith('session.json') && readFileSync(file, 'utf8').includes('second'),
      ),
    )
    .toBe(true);
  await lather.kill();
  await lather.launch();
  await expect(lather.page.getByRole('tablist', { name: 'Open tabs' }).getByRole('tab')).toHaveText(['Long', 'Other']);
  await lather.shows('<line299/></a><!--second-->');
  expect(lather.file('collections/Main/Long.yaml')).not.toContain('second');

  mkdirSync(join(home, 'Elsewhere'));
  await lather.pickNext(join(home, 'Elsewhere'));
  await lather.page.keyboard.press('ControlOrMeta+o');
  await lather.click('Start a workspace');
  await lather.click('Workspace: Elsewhere');
  await lather.choose('My workspace');
  await lather.shows('<!--second-->');
});

test('changes from outside appear live, and a clash loses neither side', async ({ lather }) => {
  putRequest(lather, 'Shared', '<first/>');
  await lather.item('Main').click();
  await lather.open('Shared');
  putRequest(lather, 'Shared', '<pulled/>');
  await lather.shows('<pulled/>');

  await lather.typeAtEnd('<!--mine-->');
  putRequest(lather, 'Shared', '<theirs/>');
  await lather.sees('changed outside Lather');
  await lather.isAccessible();
  await lather.page.keyboard.press('ControlOrMeta+s');
  await lather.sees('Choose which version to keep');
  expect(lather.file('collections/Main/Shared.yaml')).toContain('<theirs/>');
  await lather.click('Keep mine');
  await expect.poll(() => lather.file('collections/Main/Shared.yaml')).toContain('<!--mine-->');
  expect(lather.file('collections/Main/Shared (their version).yaml')).toContain('<theirs/>');

  writeFileSync(lather.pathOf('collections/Main/Shared.yaml'), 'name: Shared\n\nenvelope: [');
  await expect(lather.page.getByRole('main').getByRole('alert')).toContainText('line 3');
  rmSync(lather.pathOf('collections/Main'), { recursive: true });
  putRequest(lather, 'Checked out');
  await expect(lather.item('Checked out')).toBeVisible();
  putRequest(lather, 'Later');
  await expect(lather.item('Later')).toBeVisible();
});

test('environments, completion of variables, and secrets that are written nowhere', async ({
  lather,
  serve,
  write,
  home,
}) => {
  const { page } = lather;
  const server = await serve(({ body }, response) => xmlReply(response, body));
  await lather.addService(write('a.wsdl', documentWsdl(field('password') + field('id'))));
  await lather.fill({ password: '{{password}}', id: '{{$uuid}}' });
  await lather.click('Send');
  await expect(lather.response).toContainText('{{password}} is not defined');
  await lather.pane('XML');
  await expect(lather.editor().locator('.variable.unknown')).toHaveText('{{password}}');

  await lather.click('Environment: none');
  await lather.choose('New environment');
  await lather.answer('Staging');
  await lather.click('Add variable');
  await lather.answer('host');
  await lather.field('Value of host').fill(server.origin);
  await lather.click('Add secret');
  await lather.answer('password');
  await lather.field('Value of password').fill('tr0ub4dor&3');
  await page.keyboard.press('Enter');
  await lather.sees(/secrets stay in memory|encrypted with the system keychain/);
  await lather.isAccessible();

  await lather.tab(/^op/).click();
  await lather.field('Endpoint').clear();
  await page.keyboard.type('{{ho');
  await page.getByRole('option', { name: /^host/ }).waitFor();
  await page.keyboard.press('Enter');
  await page.keyboard.type('/x');
  await expect(lather.field('Endpoint')).toHaveValue('{{host}}/x');
  await expect(lather.field('Endpoint')).toHaveAttribute('title', new RegExp(server.origin));
  await lather.editor().getByText('{{password}}').hover();
  await lather.sees('password = ••••••');
  await lather.send();
  expect(server.received[0].body.toString()).toMatch(/>tr0ub4dor&amp;3<[^]*>[\da-f-]{36}</);
  await lather.menu(lather.value('password ******'), 'Capture as a variable');
  await lather.answer('echoed');
  await lather.sees('Send the request again to set {{echoed}}');
  await lather.click('Response actions');
  await lather.choose('curl');
  await expect.poll(lather.clipboard).toContain('>******<');
  await page.keyboard.press('ControlOrMeta+s');
  await lather.answer('With a secret');

  await lather.restart();
  await expect(lather.button('Environment: Staging')).toBeVisible();
  expect(filesUnder(home).filter((file) => existsSync(file) && readFileSync(file).includes('tr0ub4dor'))).toEqual([]);
});

test('undo brings back just what was removed, and a lost service is explained', async ({ lather, write }) => {
  const { keyboard } = lather.page;
  await lather.addService(write('a.wsdl', documentWsdl(field('a'))));
  await lather.click('Environment: none');
  await lather.choose('New environment');
  await lather.answer('Staging');
  for (const name of ['first', 'second']) {
    await lather.click('Add variable');
    await lather.answer(name);
  }
  await lather.click('Remove first');
  await lather.field('Value of second').fill('later');
  await lather.click('Undo');
  await expect(lather.field('Value of first')).toBeVisible();
  await expect(lather.field('Value of second')).toHaveValue('later');
  await lather.click('Delete');
  await expect(lather.button('Environment: none')).toBeVisible();
  await lather.click('Undo');
  await expect(lather.button('Environment: Staging')).toBeVisible();

  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(write('b.wsdl', documentWsdl(field('b'))));
  await lather.click('Next');
  await lather.field('Filter the operations').waitFor();
  await lather.click('Next');
  await lather.dialog.getByPlaceholder('http://host/service').fill('{{fi');
  const suggestions = lather.page.getByRole('listbox', { name: 'Variables' });
  await suggestions.waitFor();
  await keyboard.press('Escape');
  await expect(suggestions).toHaveCount(0);
  await expect(lather.dialog).toBeVisible();
  await keyboard.press('Escape');

  await lather.tab(/^op/).click();
  await lather.menu(lather.item('Test').first(), /^(Delete|Remove)/);
  await lather.sees('is no longer in this workspace');
});

test('a generated request that was never edited closes without a question, also after a restart', async ({
  lather,
  write,
}) => {
  await lather.addService(write('a.wsdl', documentWsdl(field('text'))));
  await lather.restart();
  await lather.editor().waitFor();
  await lather.page.keyboard.press('ControlOrMeta+w');
  await expect(lather.tab(/^op/)).toHaveCount(0);
});
