import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures';

const envelope = (body: string) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${body}</e:Body></e:Envelope>`;
const unqualified = envelope('<q:quoteForSymbol xmlns:q="urn:stock:quotes"><symbol>ACME</symbol></q:quoteForSymbol>');

test('the doctor explains an exchange, fixes a request, and repairs and compares pasted messages', async ({
  lather,
  home,
}) => {
  const { page } = lather;
  const finding = (rule: string) => page.getByRole('group', { name: rule, exact: true });
  const paste = async (label: string, text: string) => {
    await lather.editor(label).click();
    await page.keyboard.press('ControlOrMeta+a');
    await lather.app.evaluate(({ clipboard }, copied) => clipboard.writeText(copied), text);
    await page.keyboard.press('ControlOrMeta+v');
  };
  await lather.openSamples();
  await lather.send();
  await expect(page.getByRole('region', { name: 'Interop findings' })).toHaveCount(0);

  await paste('Request XML', unqualified);
  await lather.send('500');
  await lather.pane('Form');
  await lather.button('Show line 1', finding('wrong-namespace')).click();
  await expect(lather.editor().getByRole('textbox')).toBeFocused();
  await paste('Request XML', `${unqualified} <!-- since edited -->`);
  await lather.button('Show line 1', finding('wrong-namespace')).click();
  await lather.shows('<symbol>ACME', 'Sent XML');
  await lather.click('Close');
  await lather.button('Fix the request', finding('wrong-namespace')).click();
  await lather.shows('<q:symbol>ACME');
  await lather.send();

  await lather.open('Log on');
  await lather.send();
  await lather.open('Read the current user');
  await lather.send();
  await expect(finding('nil-array')).toContainText('reproduced on PHP');
  await lather.sees('Looks like ATL Server');
  await lather.isAccessible();
  await lather.click('Write the mapTypes calls');
  await lather.shows('CUltraMaxUser.class', 'Java');
  await page.keyboard.press('Escape');
  await lather.pickNext(join(home, 'report.md'));
  await lather.click('Response actions');
  await lather.choose(/Save a report/);
  await lather.sees(/Saved .*report\.md/);
  expect(readFileSync(join(home, 'report.md'), 'utf8')).toContain('**missing-xsi-type**');

  await lather.click('Tools');
  await lather.choose('Interop doctor');
  await lather.sees(/^Paste.an.envelope.or/);
  await paste('Message or WSDL', unqualified);
  await lather.sees('No findings');
  await lather.field('Contract').selectOption({ label: 'StockQuote' });
  await expect(finding('wrong-namespace')).toBeVisible();
  await lather.isAccessible();
  await lather.click('Repair');
  await lather.sees('No findings');
  await lather.pane('Compare', page);
  await paste('The other message', unqualified.replace('ACME', 'IBM'));
  await expect(page.getByRole('table', { name: 'Likely causes' }).getByRole('row').nth(1)).toContainText(
    'namespaces differ',
  );
});
