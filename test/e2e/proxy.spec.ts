import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from './fixtures';

test('the wizard previews and writes a client, and so does the menu of the service', async ({ lather }) => {
  const folder = join(lather.home, 'client');
  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(resolve('electron/samples/stockquote.wsdl'));
  await lather.click('Next');
  await lather.field('Filter the operations').waitFor();
  await lather.click('Next');
  await lather.click('Mapping options…');
  await expect(lather.editor('Generated code')).toContainText('StockQuoteServiceSoapHttpPortClient');
  await lather.field('Package name').fill('Not a name');
  await lather.sees('cannot be the name of the package');
  await lather.field('Package name').fill('quotes');
  await lather.dialog.getByRole('option', { name: /^types\.ts/ }).click();
  await expect(lather.editor('Generated code')).toContainText('QuoteInfo');
  await lather.isAccessible();
  await lather.pickNext(folder);
  await lather.click('Write to a folder…');
  await lather.sees(/^Wrote 9 files/);
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).name).toBe('quotes');
  await lather.click('Finish');
  await lather.editor().waitFor();

  writeFileSync(join(folder, 'types.ts'), 'edited');
  await lather.menu(lather.item('StockQuote').first(), 'Generate a client…');
  await lather.field('Package name').fill('');
  await lather.click('Write to a folder…');
  await lather.click('Overwrite');
  await lather.sees(/^Wrote 7 files/);
  expect(readFileSync(join(folder, 'types.ts'), 'utf8')).toContain('QuoteInfo');
  expect(existsSync(join(folder, 'package.json'))).toBe(false);
});
