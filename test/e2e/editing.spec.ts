import { xmlReply } from '../support/servers';
import { documentWsdl, field, orderFields, orderTypes } from '../support/wsdl';
import { expect, test } from './fixtures';

test('the form and the XML keep in step, both ways', async ({ lather, serve, write }) => {
  const server = await serve(({ body }, response) =>
    xmlReply(response, body.toString().replace(/:op\b/g, ':opResponse')),
  );
  await lather.addService(write('order.wsdl', documentWsdl(orderFields, orderTypes, { address: server.origin })));
  await lather.typeAtEnd('<!-- mine -->');
  await lather.pane('Form');
  await lather.field('customer').click();
  await lather.sees('Who <b>pays</b>.');
  await lather.field('customer').clear();
  await lather.page.keyboard.type('Fish & <Chips>');
  await lather.field('status').fill('paid');
  await lather.field('gift').fill('false');
  await lather.field('Pick due').fill('2030-02-03');
  await lather.click('note is nil');
  await lather.field('One of email, phone').selectOption('phone');
  await lather.field('phone').fill('many');
  await expect(lather.field('phone')).toHaveAttribute('aria-invalid', 'true');
  await lather.isAccessible();
  await lather.field('phone').fill('5');
  await lather.field('Type of shape').selectOption('Circle');
  await lather.field('radius').fill('1.5');
  await lather.click('Leave out line');
  await lather.sees('Valid against the contract');
  await lather.send();
  await expect(lather.response.getByRole('treeitem')).toHaveText([
    /^customerFish & <Chips>/,
    /^statuspaid/,
    /^giftfalse/,
    /^due2030-02-03/,
    /^notenil/,
    /^phone5/,
    /^shapeCircle/,
    /^name/,
    /^radius1.5/,
    /^line0 items/,
  ]);
  expect(server.received[0].body.toString()).toContain('<!-- mine -->');

  await lather.pane('XML');
  await lather.editor().getByText('paid').dblclick();
  await lather.page.keyboard.type('new');
  await lather.pane('Form');
  await expect(lather.field('status')).toHaveValue('new');
});

test('the XML editor completes, explains, validates, closes tags, formats and folds', async ({ lather, write }) => {
  const { keyboard } = lather.page;
  await lather.addService(write('order.wsdl', documentWsdl(orderFields, orderTypes)));
  // Monaco starts to watch the mouse a moment after it has drawn the text.
  await expect(async () => {
    await lather.page.mouse.move(0, 0);
    await lather.editor().getByText('<test:customer>').first().hover();
    const hover = lather.page.locator('.monaco-hover').filter({ hasText: 'customer: string' });
    await expect(hover).toContainText('Who <b>pays</b>.', { timeout: 3000 });
  }).toPass({ timeout: 30_000 });

  await lather.editor().click();
  await keyboard.press('ControlOrMeta+a');
  const tail = '</o:op></s:Body></s:Envelope>';
  await keyboard.insertText(
    `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><o:op xmlns:o="urn:test"><o:customer> A </o:customer>${tail}`,
  );
  await lather.sees('op needs the element status');
  await expect(lather.editor().locator('.squiggly-error').first()).toBeVisible();
  for (let count = 0; count < tail.length; count++) await keyboard.press('ArrowLeft');
  const suggestion = (label: string) =>
    lather.page.locator('.suggest-widget.visible').getByText(label, { exact: true });
  await keyboard.type('<');
  await suggestion('o:status').click();
  await keyboard.press('Control+Space');
  await suggestion('paid').click();
  for (let count = 0; count < '</o:status>'.length; count++) await keyboard.press('ArrowRight');
  await keyboard.type('<o:email>', { delay: 30 });
  await keyboard.type('x');
  await lather.shows('<o:status>paid</o:status><o:email>x</o:email></o:op>');
  await lather.sees('Valid against the contract');

  await keyboard.press('Shift+Alt+f');
  await expect(lather.editor().locator('.view-line').filter({ hasText: 'customer' })).toHaveText(
    /^\s+<o:customer>\sA\s<\/o:customer>$/,
  );
  await lather.editor().locator('.margin').first().hover();
  await lather.editor().locator('.codicon-folding-expanded').last().click();
  await expect(lather.editor().locator('.view-lines')).not.toContainText('customer');
});

test('the contract can be browsed, and an update overwrites nothing unasked', async ({ lather, write }) => {
  const path = write('service.wsdl', documentWsdl(field('kept') + field('dropped'), orderTypes));
  await lather.addService(path);
  await lather.fill({ kept: 'mine' });
  await lather.page.keyboard.press('ControlOrMeta+s');
  await lather.answer('Carried');
  await lather.menu(lather.item('Carried'), 'Duplicate');
  await lather.tab('Carried copy').waitFor();
  await (await lather.find(lather.item('Contract and settings'))).click();
  await lather.page.getByRole('option', { name: /^op operation/ }).click();
  await lather.sees('Does <b>one</b> thing.');
  await lather.field('Find in the contract').fill('circle');
  await lather.page.getByRole('option', { name: /Circle/ }).click();
  await lather.shows('base="t:Shape"', 'Declaration');
  await lather.isAccessible();

  const untouched = lather.file('collections/Test/Carried copy.yaml');
  write('service.wsdl', documentWsdl(field('added', 'xsd:int', 'minOccurs="0"') + field('kept')));
  await lather.menu(lather.item('Test').first(), 'Update the definition');
  await expect(lather.dialog).toContainText(/breaking.*dropped/);
  await lather.isAccessible();
  await lather.dialog.getByRole('checkbox', { name: /^Carried dropped/ }).check();
  await lather.click('Update');
  await lather.sees('1 request rewritten');
  expect(lather.file('collections/Test/Carried.yaml')).toMatch(/>mine<(?![^]*dropped)/);
  expect(lather.file('collections/Test/Carried copy.yaml')).toBe(untouched);
  await lather.open('Carried copy');
  await lather.sees('dropped is not allowed');
});

test('everything works from the keyboard, at 1100 by 700', async ({ lather }) => {
  const { page } = lather;
  await lather.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1100, 700));
  await lather.palette('Try the samples');
  await lather.editor().waitFor();
  await lather.palette('GetTrialPeriodSpan');
  await expect(lather.tab(/^GetTrialPeriodSpan/)).toBeVisible();
  await lather.palette('Log on');
  await lather.shows('LogOn');
  await lather.send();
  for (const control of [
    lather.button('Send'),
    lather.button('More panes'),
    lather.response.getByRole('tab', { name: 'Details' }),
    lather.button('Response actions'),
  ]) {
    await expect(control).toBeInViewport({ ratio: 1 });
  }

  await lather.palette('Wrong password');
  await lather.send('500');
  await expect(lather.response.getByRole('tab', { name: 'Details' })).toBeInViewport({ ratio: 1 });
  await expect(lather.button('Response actions')).toBeInViewport({ ratio: 1 });

  await page.keyboard.press('ControlOrMeta+Shift+l');
  await expect(lather.field('Filter')).toBeFocused();
  await page.keyboard.type('unknown sym');
  for (const key of ['Tab', 'End', 'Enter']) await page.keyboard.press(key);
  await expect(lather.tab('Unknown symbol')).toHaveAttribute('aria-selected', 'true');
  await expect(lather.item('Unknown symbol')).toHaveCSS('outline-style', 'solid');
  await page.keyboard.press('ControlOrMeta+w');
  await expect(lather.tab('Unknown symbol')).toHaveCount(0);

  await page.keyboard.press('ControlOrMeta+k');
  await lather.isAccessible();
  await page.keyboard.press('Escape');
  await page.keyboard.press('F1');
  await expect(lather.dialog).toContainText('Preview the wire');
  await page.keyboard.press('Escape');
  await page.keyboard.press('ControlOrMeta+=');
  await expect
    .poll(() => lather.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getZoomLevel()))
    .toBe(0.5);
});

test('the form undoes what it throws away, filters by branch and keeps the focus', async ({ lather, write }) => {
  const pairs = `<xsd:sequence maxOccurs="unbounded">${field('k')}${field('v')}</xsd:sequence><xsd:any minOccurs="0" namespace="##other"/>`;
  await lather.addService(write('order.wsdl', documentWsdl(orderFields + pairs, orderTypes)));
  await lather.fill({ note: 'precious', quantity: '7' });
  await lather.click('note is nil');
  await lather.sees('Made note nil.');
  await lather.fill({ customer: 'above', name: 'below' });
  await lather.click('note is nil');
  await expect(lather.field('note')).toHaveValue('precious');

  await lather.click('Leave out line');
  await expect(lather.button('Include line')).toBeFocused();
  await lather.fill({ customer: 'later' });
  await lather.click('Undo');
  await expect(lather.field('quantity')).toHaveValue('7');
  await expect(lather.field('customer')).toHaveValue('later');

  await lather.field('Find a field').fill('k and v');
  await lather.pane('XML');
  await lather.pane('Form');
  await expect(lather.field('v')).toBeVisible();
  await expect(lather.button('shape')).toHaveCount(0);
  await lather.click('Add k and v');
  await expect(lather.request.getByRole('textbox', { name: 'v', exact: true })).toHaveCount(2);
  await lather.sees('Valid against the contract');
  await lather.click('Leave out k and v');
  await expect(lather.button('Add k and v')).toBeFocused();
});

test('text that is still being typed counts for a command, and outlives its tab', async ({ lather, serve, write }) => {
  const { keyboard } = lather.page;
  const silent = await serve(() => undefined);
  await lather.addService(write('a.wsdl', documentWsdl(field('a'), '', { address: silent.origin })));
  await lather.pane('Options');
  const timeout = lather.request.getByLabel(/^Time-out/);
  await timeout.fill('0.2');
  await lather.send('No answer');

  await lather.page.keyboard.press('ControlOrMeta+Shift+H');
  await lather.tab(/^op/).click();
  await timeout.fill('42');
  await keyboard.press('Control+Tab');
  await expect(timeout).toHaveCount(0);
  await keyboard.press('Control+Tab');
  await expect(timeout).toHaveValue('42');
});

test("a SOAP header starts from the envelope's block, and an inherited one switches back", async ({ lather }) => {
  await lather.openSamples();
  await lather.open('Read the current user');
  await lather.pane('Headers');
  const card = lather.page.getByRole('group', { name: 'm_Header header' });
  await lather.field('Send m_Header').click();
  await card.getByLabel('Send m_Header').last().click();
  await expect(card).toHaveCount(0);
  await expect(lather.field('Send m_Header')).toBeChecked();

  await lather.pane('XML');
  await lather.editor().click();
  await lather.page.keyboard.press('ControlOrMeta+a');
  await lather.page.keyboard.insertText(
    '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:u="urn:UltraMaxService"><s:Header><u:m_Header><m_SessionID>typed</m_SessionID></u:m_Header></s:Header><s:Body/></s:Envelope>',
  );
  await lather.pane('Headers');
  await lather.sees('Replaces the m_Header in the envelope');
  await lather.click('Add SOAP header');
  await lather.choose('m_Header');
  await expect(card.getByRole('textbox', { name: 'm_SessionID' })).toHaveValue('typed');
  await expect(card).toContainText('Replaces the m_Header in the envelope');
});
