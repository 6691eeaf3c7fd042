import { expect, test } from './fixtures';
import { ask, orderWsdl, serviceFiles, startOrderServer, value, withContract, writeFiles } from '../support/verdicts';
import type { Workbench } from './workbench';

let server: Awaited<ReturnType<typeof startOrderServer>>;
test.beforeAll(async () => void (server = await startOrderServer()));
test.afterAll(() => server.stop());

async function writeSuite(lather: Workbench, ...steps: ReturnType<typeof ask>[]) {
  writeFiles(lather.pathOf(''), {
    ...serviceFiles('Orders', orderWsdl),
    'collections/Suite/folder.yaml': { name: 'Suite', variables: { host: server.origin, total: '44.85' } },
    ...Object.fromEntries(
      steps.map((step, position) => [`collections/Suite/${step.name}.yaml`, { position, ...step }]),
    ),
  });
  // The folder is new, and nothing watches it yet.
  await lather.page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await lather.item('Suite').click();
  await lather.item(steps.at(-1).name).waitFor();
}

test('a first check brings "Not a fault", and a failure reads the same in the request and the runner', async ({
  lather,
}) => {
  await writeSuite(
    lather,
    ask('good', withContract),
    ask('fault', { checks: [{ type: 'time', milliseconds: 60_000 }] }),
  );
  await lather.open('good');
  await lather.send();
  await lather.menu(lather.value('total 44.80'), 'Check this value');
  await expect(lather.request.getByRole('group', { name: 'Check: Not a fault' })).toBeVisible();
  await lather.field('Expected value').fill('{{total}}');
  await lather.sees('total: expected 44.85, got 44.80');
  await lather.open('fault');
  await lather.send('500');
  await expect(lather.response.getByRole('tab', { name: 'Checks 1/2' })).toBeVisible();
  await lather.palette('Run every collection');
  const steps = lather.page.getByRole('tree', { name: 'Steps' });
  await expect(steps).toContainText('total: expected 44.85, got 44.80');
  await expect(steps).toContainText('expected no fault, got Fault Server');
});

test("a folder's check is inherited, can be switched off, and raises the format", async ({ lather }) => {
  await writeSuite(lather, ask('good'));
  await lather.menu(lather.item('Suite'), 'Checks');
  await lather.click('Add check');
  await lather.choose(/^A fault/);
  await expect.poll(() => lather.file('lather.yaml')).toContain('format: 2');
  await lather.open('good');
  await lather.send();
  await expect(lather.response.getByRole('tab', { name: 'Checks 0/1' })).toBeVisible();
  await lather.pane('Checks');
  await lather.isAccessible();
  await lather.field('Use the check A fault').click();
  await expect(lather.response.getByRole('tab', { name: 'Checks', exact: true })).toBeVisible();
  await lather.page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => lather.file('collections/Suite/good.yaml')).toMatch(/type: fault\s+enabled: false/);
});

test('Problems lists what "lather check" finds, leads to each place, and a strict run fails on it', async ({
  lather,
}) => {
  await writeSuite(lather, ask('good', { ...withContract, checks: [value('Eror', 'absent')] }));
  writeFiles(lather.pathOf(''), { 'collections/Suite/other.yml': '' });
  await lather.palette('Problems');
  const list = lather.page.getByRole('list', { name: 'Problems' });
  await expect(list.getByRole('listitem')).toHaveText([/Did you mean Error\?/, /other.yml is left out/]);
  await lather.isAccessible();
  await lather.click(/good.yaml, line \d+/);
  await lather.field('Path').fill('Error');
  await lather.page.keyboard.press('ControlOrMeta+s');
  await lather.button('1 problem').waitFor();
  await lather.palette('Run every collection');
  await expect(lather.page.getByRole('group', { name: 'Verdict of the run' })).toContainText(/Failed.*strict mode/);
  expect(server.received.at(-1).url).toBe('/good');
  await expect(lather.item('Suite')).toContainText('Run failed');
  await lather.isAccessible();
  await lather.restart();
  await expect(lather.item('good').getByRole('img', { name: 'passed, but the run failed' })).toBeVisible();
});

test('a capture that finds nothing takes the older value away from the next send', async ({ lather }) => {
  const captures = [{ variable: 'id', from: 'values', path: 'id' }];
  await writeSuite(lather, ask('good', { captures }), ask('no-id', { captures }), {
    ...ask('good?{{id}}'),
    name: 'read',
  });
  for (const name of ['good', 'no-id']) {
    await lather.open(name);
    await lather.send();
  }
  await lather.open('read');
  await lather.click('Send');
  await lather.sees('The variable {{id}} has no value.');
});
