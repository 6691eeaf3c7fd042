import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startServer } from '../support/servers';
import { hasStacks, startStack, type Stack } from '../support/stacks';
import { Workbench } from './workbench';

export { expect };

interface Fixtures {
  home: string;
  /** The desktop app, started on an empty default workspace. */
  lather: Workbench;
  serve: typeof startServer;
  stack: (name: string, env?: Record<string, string>) => Promise<Stack>;
  /** Writes a file, and gives its path. */
  write: (name: string, content: string | Buffer) => string;
}

export const test = base.extend<Fixtures>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  home: async ({}, use) => {
    const home = mkdtempSync(join(tmpdir(), 'lather-'));
    await use(home);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  },
  write: ({ home }, use) => use((name, content) => (writeFileSync(join(home, name), content), join(home, name))),
  lather: async ({ home }, use, info) => {
    info.skip(process.env.LATHER_TEST_DESKTOP === 'absent', 'There is no Electron or no display.');
    const workbench = new Workbench(home);
    await workbench.launch();
    await use(workbench);
    if (info.status !== info.expectedStatus)
      await workbench.page.screenshot({ path: info.outputPath('failure.png') }).catch(() => undefined);
    // A test may end while its run is still under way, and closing then asks.
    workbench.click('Stop and close').catch(() => undefined);
    await workbench.app.close();
    expect(workbench.errors).toEqual([]);
  },
  serve: async ({ home: _home }, use) => {
    const started = [];
    await use(async (answer) => started[started.push(await startServer(answer)) - 1]);
    for (const server of started) server.stop();
  },
  stack: async ({ home: _home }, use, info) => {
    const started: Stack[] = [];
    await use(async (name, env) => {
      info.skip(!hasStacks(name), `${name} is not installed.`);
      return started[started.push(await startStack(name, env)) - 1];
    });
    for (const stack of started) await stack.stop();
  },
});
