import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { xmlReply } from '../support/servers';
import { writeStackSuite } from '../support/suites';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const envelope = (body: string) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
const reply = (content: string) => envelope(`<answer>${content}</answer>`);

/** Writes the collection Suite, whose requests each call the path of their own name. */
async function writeSuite(lather: Workbench, origin: string, steps: Record<string, object>) {
  const write = (file: string, content: object) => {
    const path = lather.pathOf(`collections/Suite/${file}.yaml`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(content));
  };
  write('folder', { name: 'Suite' });
  Object.entries(steps).forEach(([name, step], position) =>
    write(name, { name, position, endpoint: `${origin}/${name}`, envelope: envelope('<ask/>'), ...step }),
  );
  await lather.item('Suite').click();
  await lather.item(Object.keys(steps).at(-1)).waitFor();
}

const step = ({ page }: Workbench, name: string) => page.getByRole('treeitem', { name, exact: true });

async function ends({ page }: Workbench, totals: RegExp) {
  const status = page.getByRole('status', { name: 'Totals' });
  await expect(status).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 });
  await expect(status).toHaveText(totals);
}

test('the sample suites pass, and their results are still there after a restart', async ({ lather }) => {
  await lather.openSamples();
  await lather.palette('Run every collection');
  await ends(lather, /^\d\d+ passed[\d.]+ m?s$/);
  await expect(lather.page.getByRole('navigation').getByText(/^(\d+)\/\1$/)).not.toHaveCount(0);
  await lather.open('Wrong password');
  await lather.send('500');
  await lather.menu(lather.response.getByRole('group', { name: 'Fault', exact: true }), 'Check for this fault');
  await expect(lather.field('Text')).toHaveValue('Invalid login or password.');
  await expect(lather.response.getByRole('tab', { name: 'Checks 2/2' })).toBeVisible();
  await lather.tab('Runner').click();
  await lather.restart();
  await ends(lather, /^\d\d+ passed[\d.]+ m?s$/);
});

test('a suite against ASMX and Axis passes', async ({ lather, stack, home }) => {
  const [mono, axis] = await Promise.all([stack('mono'), stack('axis')]);
  await writeStackSuite(join(home, 'stacks'), mono.origin, axis.origin);
  await lather.pickNext(join(home, 'stacks'));
  await lather.click(/Open a workspace/);
  await expect(lather.page.getByRole('contentinfo')).toContainText('stacks');
  await lather.palette('Run every collection');
  await ends(lather, /^\d+ passed[\d.]+ m?s$/);
});

test('a right-click makes a check, which later fails with expected and actual as text', async ({ lather, serve }) => {
  const markup = '<img src=x onerror=alert(1)>';
  let [name, serial] = ['Ada', 0];
  const server = await serve((_request, response) =>
    xmlReply(response, reply(`<name><![CDATA[${name}]]></name><serial>${++serial}</serial>`)),
  );
  await writeSuite(lather, server.origin, { who: {} });
  await lather.open('who');
  await lather.send();
  await lather.menu(lather.value('name Ada'), 'Check this value');
  await expect(lather.field('Expected value')).toHaveValue('Ada');
  await lather.click('Add check');
  await lather.choose('Snapshot');
  await lather.menu(lather.value('serial 1'), 'Ignore in the snapshot');
  await lather.pane('Details', lather.response);
  await lather.menu(lather.response.getByRole('row', { name: /Content-Type/i }), 'Check this header');
  await lather.send();
  await lather.response.getByRole('tab', { name: 'Checks 4/4' }).click();

  name = markup;
  await lather.send();
  await expect(lather.response.getByRole('tab', { name: 'Checks 2/4' })).toBeVisible();
  await expect(lather.response.getByRole('group', { name: 'Expected' }).first()).toContainText('Ada');
  await expect(lather.response.getByRole('group', { name: 'Actual' }).first()).toContainText(markup);
  await lather.click('Update from the response');
  await expect(lather.response.getByRole('tab', { name: 'Checks 3/4' })).toBeVisible();
  await lather.isAccessible();

  // The checks are not saved, and still take part.
  await lather.page.keyboard.press('ControlOrMeta+Shift+r');
  await ends(lather, /^1 failed/);
  await expect(lather.page.getByRole('group', { name: 'Actual' }).first()).toContainText(markup);
  await expect(lather.page.locator('main img')).toHaveCount(0);

  await lather.tab(/^who/).click();
  await lather.click('Add check');
  await lather.choose('Script');
  await lather.editor('Script of the check').click();
  await lather.page.keyboard.insertText("console.log('status ' + response.status)");
  await expect(lather.request.getByRole('group', { name: 'Log of the check' })).toContainText('status 200');

  await lather.pane('XML', lather.response);
  await lather.field('XPath').fill('//serial');
  await lather.click('Capture as a variable…');
  await lather.answer('serial');
  await lather.sees('Captured {{serial}}.');
  await lather.pane('Captures');
  await lather.click('Change the capture of serial');
  await lather.dialog.getByLabel('XPath', { exact: true }).fill('//serial * 100');
  await lather.click('Capture');
  await lather.field('Endpoint').fill(`${server.origin}/{{serial}}`);
  await lather.send();
  await lather.send();
  await expect.poll(() => server.received.at(-1).url).toBe(`/${(serial - 1) * 100}`);
});

test('the failures run again, and a cancel still runs tear-down', async ({ lather, serve, home }) => {
  let mended = false;
  const hanging = new Set<string>();
  const server = await serve(({ url }, response) => {
    if (!hanging.has(url)) xmlReply(response, reply(`<state>${mended ? 'good' : 'bad'}</state>`));
  });
  const called = () => server.received.splice(0).map(({ url }) => url);
  await writeSuite(lather, server.origin, {
    undo: { step: { phase: 'teardown' } },
    slow: {},
    flaky: { checks: [{ type: 'contains', text: 'good' }] },
    unwanted: {},
  });
  await lather.menu(lather.item('unwanted'), 'Disable');
  await lather.menu(lather.item('Suite'), /^Run$/);
  await ends(lather, /^2 passed1 failed1 skipped/);
  expect(called()).toEqual(['/slow', '/flaky', '/undo']);
  await expect(lather.item('Suite')).toContainText('2/3');
  await lather.isAccessible();
  await lather.field('Failures only').check();
  await expect(lather.page.getByRole('tree', { name: 'Steps' }).getByRole('treeitem')).toHaveText([/^flaky/]);
  await lather.pane('Values', lather.page.getByRole('region', { name: 'Step' }));
  await expect(lather.page.getByRole('treeitem', { name: 'state bad' })).toBeVisible();
  await lather.pickNext(join(home, 'junit.xml'));
  await lather.click('Save a report');
  await lather.choose('JUnit');
  await lather.sees(/Saved .*junit/);
  expect(readFileSync(join(home, 'junit.xml'), 'utf8')).toMatch(/name="flaky"[^]*<failure/);

  mended = true;
  await lather.click('Run the failures again');
  await ends(lather, /^2 passed[\d.]+ m?s$/);
  expect(called()).toEqual(['/flaky', '/undo']);
  await expect(lather.item('Suite')).toContainText('3/3');

  hanging.add('/slow').add('/undo');
  await lather.click('Run again');
  await expect.poll(() => server.received.length).toBe(1);
  await lather.button('Cancel').dblclick();
  await expect.poll(() => server.received.map(({ url }) => url)).toEqual(['/slow', '/undo']);
  await lather.click('Stop tear-down too');
  await ends(lather, /^Cancelled2 failed2 skipped/);
});

test('a table gives its columns to requests and script steps', async ({ lather, serve, write }) => {
  const server = await serve((_request, response) => xmlReply(response, reply('')));
  await writeSuite(lather, server.origin, { '{{zip}}': { name: 'look up' }, last: {} });
  await lather.menu(lather.item('Suite'), 'Table and run options');
  await lather.pickNext(write('towns.csv', 'zip;town\n01067;Dresden\n04109;Leipzig\n'));
  await lather.click('Choose a table…');
  await expect(lather.page.getByRole('cell', { name: '01067' })).toBeVisible();
  await lather.isAccessible();
  await lather.open('look up');
  await expect(lather.field('Endpoint')).toHaveAttribute('title', /zip = 01067\nfrom the table/);

  await lather.palette('New script step');
  await lather.answer('Say it');
  await lather.editor('Script').click();
  await lather.page.keyboard.insertText("console.log('In ' + variables.get('town'))");
  await lather.page.keyboard.press('ControlOrMeta+Enter');
  await expect(lather.page.getByRole('region', { name: 'Log' })).toContainText('In Leipzig');
  await lather.pane('Notes', lather.page);
  await lather.page.getByRole('textbox', { name: 'Notes' }).fill('Names the town.');
  await lather.isAccessible();
  expect(server.received).toEqual([]);

  await lather.page.keyboard.press('ControlOrMeta+Shift+r');
  await ends(lather, /^6 passed/);
  await step(lather, 'Row 2, passed').click();
  await expect(step(lather, 'look up [row 2], passed')).toBeVisible();
  expect(server.received.map(({ url }) => url)).toEqual(['/01067', '/last', '/04109', '/last']);
});
