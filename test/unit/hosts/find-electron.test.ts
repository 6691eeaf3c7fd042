import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findElectron } from '../../../electron/hosts/cli/find-electron';
import { serve } from '../../support/fixtures';
import { temporaryFolder } from '../../support/soap';
import { freePort } from '../../support/stacks';
import { writeFiles } from '../../support/verdicts';

/** With a package that installs as Electron's does, from this address. */
async function findWith(address: string) {
  const root = writeFiles(temporaryFolder(), {
    'node_modules/electron/index.js': "module.exports = require('path').join(__dirname, 'path.txt');",
    'node_modules/electron/install.js': `fetch('${address}').then((response) => response.text())
      .then(() => require('fs').writeFileSync(__dirname + '/path.txt', ''))
      .catch((error) => { console.error(error.stack); process.exit(1); });`,
  });
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', '');
  const write = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
  onTestFinished(() => void (vi.unstubAllEnvs(), write.mockRestore()));
  return { root, ...(await findElectron(root)), printed: write.mock.calls.join('') };
}

test("Electron's download shows its progress", async () => {
  const server = await serve((_request, response) => response.end(Buffer.alloc(3e6)));
  const { executable, printed } = await findWith(server.origin);
  expect(executable).toContain(join('electron', 'path.txt'));
  expect(printed).toContain('Downloading Electron: 100%, 3 MB');
});

test('a download that fails gives its real cause, and what to do behind a proxy', async () => {
  const { problem, printed } = await findWith(`http://127.0.0.1:${await freePort()}/`);
  expect(problem).toContain('ECONNREFUSED');
  expect(printed).toContain('HTTPS_PROXY');
});
