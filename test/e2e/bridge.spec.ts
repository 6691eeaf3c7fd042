import { expect, test } from './fixtures';

const request = (method: string, content: string, header = '') =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:u="urn:UltraMaxService"><e:Header>${header}</e:Header><e:Body><u:${method}>${content}</u:${method}></e:Body></e:Envelope>`;

test('the bridge shows live traffic, repairs it when asked, and stops with its workspace', async ({ lather, home }) => {
  const { page } = lather;
  await lather.openSamples();
  await lather.menu(lather.item('UltraMax').first(), 'Open in the bridge');
  await expect(lather.field('Target')).toHaveValue(/\/ultramax$/);
  await lather.click('Start');
  const url = await page.getByRole('status', { name: 'Address of the bridge' }).innerText();
  const send = async (method: string, content = '', header = '') => {
    const headers = {
      'Content-Type': 'text/xml; charset=utf-8',
      SOAPAction: `"#${method}"`,
      'X-Trace': '42',
      'X-Api-Key': 'hunter2',
    };
    return (await fetch(url, { method: 'POST', headers, body: request(method, content, header) })).text();
  };

  const [session] = /<m_SessionID>.*<\/m_SessionID>/.exec(
    await send('LogOn', '<login>demo</login><password>demo</password>'),
  );
  const getUser = () => send('GetUser', '', `<u:m_Header>${session}</u:m_Header>`);
  expect(await getUser()).not.toContain('xsi:type');
  await expect(lather.value(/^FirstName/)).toContainText('Ada');

  await page.getByRole('button', { name: 'Repair in the bridge' }).first().click();
  await lather.click('Turn off nil-array');
  await lather.click('Choose…');
  await lather.dialog.getByLabel('missing-xsi-type').check();
  await page.keyboard.press('Escape');
  await expect.poll(getUser).toContain('<Age xsi:type="xsd:int">');
  await expect(page.getByRole('option', { selected: true, name: /GetUser, 200.*repair/ })).toBeVisible();
  await lather.isAccessible();
  await lather.pane('Repairs', page);
  await lather.shows('<return xsi:type=', 'Comparison');

  await page.getByRole('option', { name: /^LogOn/ }).click();
  await lather.sees('Nothing was repaired');
  await lather.click('Save');
  await lather.choose('As a request…');
  await lather.answer('Recorded call');
  await expect(lather.tab('Recorded call')).toBeVisible();
  await lather.send();
  await lather.pane('Headers');
  const headers = await lather.request
    .getByRole('textbox')
    .or(lather.request.getByRole('combobox'))
    .evaluateAll((inputs: HTMLInputElement[]) => inputs.map(({ value }) => value).join('|'));
  expect(headers).toContain('X-Trace|42|X-Api-Key||');

  await lather.tab('Bridge').click();
  await lather.click('Save');
  await lather.choose('As a mock response…');
  await lather.dialog.getByRole('option', { name: 'A new mock' }).click();
  await lather.sees(/Added the response to/);

  await lather.field('Contract').selectOption({ label: "The target's own" });
  await lather.click('Follow');
  await page.getByRole('tab', { name: 'Response', exact: true }).click();
  await lather.field('Messages to show').selectOption({ label: 'As they came' });
  await expect
    .poll(async () => await send('GetUsers', '<filter/>', `<u:m_Header>${session}</u:m_Header>`))
    .toContain('Ada');
  await expect(page.getByRole('option', { selected: true, name: /^GetUsers/ })).toBeVisible();
  await expect(lather.value(/^return \d+ items?/)).toContainText('WSDL');

  await lather.pickNext(`${home}/workspace`);
  await lather.palette('Open a workspace');
  await expect.poll(() => getUser().catch(() => 'closed')).toBe('closed');
  await lather.button('Bridge', page.getByRole('toolbar', { name: 'Panels' })).click();
  await expect(lather.button(/^Start/)).toBeVisible();
});
