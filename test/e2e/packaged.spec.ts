import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { run } from '../support/cli';
import { attachTo, electronFlags } from '../support/desktop';
import { xmlReply } from '../support/servers';
import { freePort } from '../support/stacks';
import { documentWsdl, field } from '../support/wsdl';
import { expect, test } from './fixtures';
import { Workbench } from './workbench';

const reply =
  '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><opResponse xmlns="urn:test"><count>7</count></opResponse></e:Body></e:Envelope>';

test('the packaged Linux app adds a service, validates, sends and runs a script, with its fuses set', async ({
  home,
  serve,
  write,
}) => {
  test.skip(
    process.platform !== 'linux' || process.env.LATHER_TEST_DESKTOP === 'absent',
    'It needs Linux, Electron and a display.',
  );
  test.setTimeout(300_000);
  const built = await run(process.execPath, [
    'scripts/package.js',
    '--no-build',
    '--dir',
    `-c.directories.output=${join(home, 'out')}`,
  ]);
  expect(built.code, built.stdout + built.stderr).toBe(0);
  const server = await serve((_request, response) => xmlReply(response, reply));
  const wsdl = write('counter.wsdl', documentWsdl(field('count', 'xsd:int'), '', { address: server.origin }));

  // The fuses shut out the Node debugger, by which the other tests drive the app, and make it ignore this variable.
  const port = await freePort();
  const env = { ...process.env, LATHER_HOME: home, ELECTRON_RUN_AS_NODE: '1' };
  const app = spawn(
    join(home, 'out/linux-unpacked/lather-desktop'),
    [...electronFlags, `--remote-debugging-port=${port}`],
    { env, stdio: ['ignore', 'ignore', 'pipe'] },
  );
  // Its helper processes share the pipe, so this waits until they too have stopped writing to the folder.
  const exited = once(app, 'close');
  app.stderr.resume();
  try {
    const listsPage = async () =>
      (await (await fetch(`http://127.0.0.1:${port}/json`)).text()).includes('lather://app');
    await expect.poll(() => listsPage().catch(() => false), { timeout: 60_000 }).toBe(true);
    const lather = new Workbench(home);
    await lather.use(await attachTo(port));
    await lather.addService(wsdl);
    await lather.sees('Valid against the contract');
    await lather.fill({ count: 'many' });
    await lather.sees(/"many"/);
    await lather.fill({ count: '3' });
    await lather.send();
    await expect(lather.value('count 7')).toBeVisible();
    expect(server.received[0].body.toString()).toContain('>3<');

    const request = {
      name: 'Script',
      envelope: reply,
      endpoint: server.origin,
      checks: [{ type: 'script', script: 'assert.equal(response.values.count, "7")' }],
    };
    const checked = await lather.page.evaluate(
      async (target) => {
        const { call } = window.lather;
        return call('exchange.check', { id: (await call('exchange.send', { target })).value.id, target });
      },
      { request },
    );
    expect([checked.value, lather.errors]).toMatchObject([[{ outcome: 'passed' }], []]);
  } finally {
    app.kill('SIGKILL');
    await exited;
  }
});
