import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { dataHome, groovyHomes, hasGroovy } from '../support/groovy-homes';
import { xmlReply } from '../support/servers';
import { collection, freePort } from '../support/steps';
import { writeFiles } from '../support/verdicts';
import { envelope } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

test.skip(!hasGroovy(), 'Groovy is not installed.');
// The first start of a Groovy compiles Lather's classes.
test.describe.configure({ timeout: 300_000 });
const afterStart = { timeout: 180_000 };

async function writeWorkspace(lather: Workbench, steps: Record<string, object>, more: object = {}) {
  await lather.app.close();
  writeFiles(lather.pathOf(''), {
    'lather.yaml': { format: 3, name: 'Team' },
    'collections/shop/folder.yaml': { name: 'Shop' },
    ...collection('shop', steps),
    ...more,
  });
  mkdirSync(join(dataHome, 'groovy'), { recursive: true });
  symlinkSync(join(dataHome, 'groovy'), join(lather.home, 'groovy'));
  await lather.launch();
  await lather.item('Shop').waitFor();
  if ((await lather.item('Shop').getAttribute('aria-expanded')) === 'false') await lather.item('Shop').click();
}

const request = envelope('<op xmlns="urn:test"/>');
const pong = envelope('<opResponse xmlns="urn:test">pong</opResponse>');
const groovyStep = (script: string) => ({ kind: 'groovy', envelope: '', script });
const writingPid = (file: string) => `new File('${file}').text = new File('/proc/self').canonicalFile.name`;

/** A process that has ended keeps its folder, with an empty command, until its parent collects it. */
function isAlive(pidFile: string) {
  const command = `/proc/${readFileSync(pidFile, 'utf8')}/cmdline`;
  return existsSync(command) && readFileSync(command, 'utf8').includes('lather.Channel');
}

test('a Groovy step waits for consent, points to its line, and ends on Cancel', async ({ lather, write }) => {
  const pidFile = join(lather.home, 'pid');
  const helper = write('Orders.groovy', 'class Orders { static int next() { 41 } }');
  const script = `// The team's helper gives the number.\ndef number = Orders.next()\nassert number == 42\nlog.info "Order \${number}"\n`;
  await writeWorkspace(lather, {
    Number: groovyStep(script),
    Endless: groovyStep(`${writingPid(pidFile)}\nwhile (true) Thread.sleep(100)`),
  });
  const outcome = lather.page.getByRole('region', { name: 'Outcome' });
  await lather.open('Number');
  await expect(lather.item('Number')).toContainText('Groovy');
  await lather.sees('A step in Groovy');
  const colourOf = (text: string) => lather.editor('Script').getByText(text, { exact: true }).getAttribute('class');
  await expect.poll(async () => (await colourOf('def')) === (await colourOf('assert'))).toBe(true);
  expect(await colourOf('def')).not.toBe(await colourOf('42'));

  await lather.click('Run');
  await expect(lather.dialog).toContainText('Allow Groovy in this workspace?');
  await lather.isAccessible();
  await lather.button('Cancel', lather.dialog).click();
  await expect(outcome).toContainText('you did not allow it');
  await lather.click('Run');
  await lather.click('Run without Groovy');
  await expect(outcome).toContainText(/Failed.*has not been allowed/);

  await lather.click('Open the Groovy settings');
  await lather.sees('Groovy is not allowed in this workspace.');
  await lather.field("Groovy's folder").fill(lather.home);
  await lather.page.keyboard.press('Enter');
  await lather.sees(/There is no Groovy in/);
  await lather.pickNext(groovyHomes['2.4']);
  await lather.click("Browse: Groovy's folder");
  await expect(lather.page.getByRole('group', { name: 'What was found' })).toContainText(/Groovy 2\.4.*Java \d/);
  await lather.pickNext(join(helper, '..'));
  await lather.click('Add a folder…');
  await lather.button(`Remove ${lather.home}`).waitFor();
  await lather.isAccessible();

  await lather.open('Number');
  await lather.click('Run');
  await lather.click('Allow Groovy');
  await expect(outcome).toContainText('assert number == 42', afterStart);
  expect(await lather.field('Values of the assert').textContent()).toMatch(/^assert number == 42\n {7}\|.*\n {7}41/);
  await expect(lather.editor('Script').locator('.squiggly-error')).toHaveCount(1);
  await lather.isAccessible();
  await lather.click('Go to line 3');
  await expect(lather.editor('Script').getByRole('textbox')).toBeFocused();
  await lather.page.keyboard.insertText('number++; ');
  await expect(lather.editor('Script').locator('.squiggly-error')).toHaveCount(0);
  await lather.page.keyboard.press('ControlOrMeta+Enter');
  await expect(outcome).toContainText(/Passed.*Order 42/, afterStart);
  await lather.page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => lather.file('collections/shop/Number.yaml')).toMatch(/kind: groovy.*\+\+; assert/s);

  await lather.open('Endless');
  await lather.click('Run');
  await expect.poll(() => existsSync(pidFile) && isAlive(pidFile), afterStart).toBe(true);
  await lather.click('Cancel');
  await expect.poll(() => isAlive(pidFile)).toBe(false);

  await lather.palette('Groovy settings');
  await lather.click('Withdraw consent');
  await lather.sees('Groovy is not allowed in this workspace.');
  await lather.menu(lather.item('Shop'), /^Run$/);
  await lather.click('Run without Groovy');
  await expect(lather.page.getByRole('treeitem', { name: 'Number, failed' })).toContainText('Groovy');
});

test("a Groovy check and a mock's script ask first and point to their lines, and closing ends the JVM", async ({
  lather,
  serve,
}) => {
  const server = await serve((_request, response) => xmlReply(response, pong));
  const [port, pidFile] = [await freePort(), join(lather.home, 'pid')];
  const script = `def text = messageExchange.responseContent\nassert text.contains('ping')`;
  const ping = { endpoint: server.origin, envelope: request, checks: [{ type: 'groovy', name: 'Echoes', script }] };
  const response = { name: 'Pong', envelope: pong, language: 'groovy', script: `${writingPid(pidFile)}\nassert 1 > 2` };
  const mock = { name: 'Echo', port, operations: [{ operation: 'op', responses: [response] }] };
  await writeWorkspace(lather, { Ping: ping }, { 'mocks/echo.yaml': mock });

  await lather.open('Ping');
  await lather.click('Send');
  await lather.button('Cancel', lather.dialog).click();
  await expect(lather.response).toContainText(/you did not allow it.*Nothing was sent/);
  expect(server.received).toEqual([]);

  await lather.open('Echo');
  await lather.click('Deploy Echo');
  await lather.click('Allow Groovy');
  await lather.button('Undeploy Echo').waitFor();
  const reply = await fetch(`http://127.0.0.1:${port}/`, {
    method: 'POST',
    body: request,
    headers: { 'Content-Type': 'text/xml' },
  });
  expect(reply.status).toBe(500);
  await lather.pane('Calls', lather.page);
  await lather.click('Go to line 2');
  await expect(lather.editor('Response script').locator('.squiggly-error')).toHaveCount(1);
  await lather.isAccessible();

  await lather.open('Ping');
  await lather.pane('Checks');
  await lather.click('Send');
  const check = lather.page.getByRole('group', { name: 'Check: Echoes' });
  await expect(check).toContainText('Line 2', afterStart);
  await expect(check.locator('.squiggly-error')).toHaveCount(1);
  await lather.isAccessible();
  await lather.click('Go to line 2');
  await lather.page.keyboard.insertText("assert text.contains('pong') // ");
  await lather.click('Try on this response');
  await expect(check).toContainText('It passes', afterStart);
  expect(server.received).toHaveLength(1);
  await lather.page.keyboard.press('ControlOrMeta+s');
  await expect.poll(() => lather.file('collections/shop/Ping.yaml')).toContain("text.contains('pong')");

  expect(isAlive(pidFile)).toBe(true);
  await lather.restart();
  await expect.poll(() => isAlive(pidFile)).toBe(false);
});
