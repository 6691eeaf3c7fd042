import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { electronFlags } from '../support/desktop';
import { lather as entry } from '../support/paths';
import { expect, test } from './fixtures';
import { Workbench } from './workbench';

// A limit on the size of files stops even root. Electron does not live through one, so the page is served.
test('a disk that takes no more gives a message, and keeps both the file and the edit', async ({ home }) => {
  const executablePath = ['/usr/bin/chromium', chromium.executablePath()].find(existsSync);
  test.skip(process.platform !== 'linux' || !executablePath, 'It needs prlimit and Chromium.');
  const browser = await chromium.launch({ executablePath, args: electronFlags });
  const host = spawn(process.execPath, [entry, 'serve', '--json'], { env: { ...process.env, LATHER_HOME: home } });
  const address = once(host.stdout, 'data');
  try {
    const lather = new Workbench(home);
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    await page.goto(JSON.parse(String(await address)).url);
    await lather.use(page);
    const [id, saved] = ['collections/Main/One.yaml', 'name: One\nenvelope: <a/>\n'];
    mkdirSync(lather.pathOf('collections/Main'), { recursive: true });
    writeFileSync(lather.pathOf(id), saved);
    await lather.item('Main').click();
    await lather.open('One');
    await lather.typeAtEnd('<!--mine-->');

    const limitFiles = (bytes: string) => execFileSync('prlimit', [`--pid=${host.pid}`, `--fsize=${bytes}:`]);
    limitFiles('16');
    await lather.page.keyboard.press('ControlOrMeta+s');
    await expect(lather.page.getByRole('main').getByRole('alert')).toContainText(
      /cannot be written.*Your edit is kept/s,
    );
    limitFiles('unlimited');
    await lather.shows('<!--mine-->');
    expect(lather.file(id)).toBe(saved);
    expect(readdirSync(lather.pathOf('collections/Main'))).toEqual(['One.yaml']);

    await lather.click('Try again');
    await expect.poll(() => lather.file(id)).toContain('<!--mine-->');
  } finally {
    host.kill();
    await browser.close();
  }
});
