import { expect, test } from './fixtures';

test('Help has the versions, the manual, and a log with faults of the page at their source lines', async ({
  lather,
}) => {
  await lather.palette('About Lather');
  await expect(lather.dialog).toContainText(/Lather\s*\d.*Electron\s*\d/);
  await lather.isAccessible();
  await lather.page.keyboard.press('Escape');

  await lather.palette('Manual');
  await lather.button('the bridge', lather.dialog.getByRole('article')).click();
  await expect(lather.dialog.getByRole('heading', { level: 1 })).toHaveText(/bridge/i);
  await lather.isAccessible();
  await lather.field('Search the manual').fill('zzzz');
  await lather.sees('No section has all of these words.');
  await lather.field('Search the manual').fill('comparing runs');
  await lather.page.keyboard.press('Enter');
  await expect(lather.dialog.getByRole('heading', { name: 'Comparing runs' })).toBeInViewport();
  await lather.isAccessible();
  await lather.page.keyboard.press('Escape');

  await lather.page.evaluate(() => {
    navigator.clipboard.writeText = () => {
      delete navigator.clipboard.writeText;
      throw new TypeError('Planted');
    };
  });
  await lather.palette('Copy diagnostics');
  await lather.sees('Lather failed unexpectedly: Planted');
  await lather.palette('Show the log');
  await expect(lather.dialog).toContainText(/Planted.*renderer\/ui\/toasts\.tsx:\d+/s);
  await lather.isAccessible();
  await lather.click('Copy diagnostics');
  await expect.poll(lather.clipboard).toMatch(/^Lather: .*Planted/s);
  await lather.page.keyboard.press('Escape');

  await lather.palette('Developer tools');
  await expect
    .poll(() =>
      lather.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.isDevToolsOpened()),
    )
    .toBe(true);
});
