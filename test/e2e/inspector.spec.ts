import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xmlReply } from '../support/servers';
import { documentWsdl, field, sequence } from '../support/wsdl';
import { expect, test } from './fixtures';

const results =
  field('picture', 'xsd:base64Binary') +
  field('escaped') +
  field('row', 't:Row', 'minOccurs="0" maxOccurs="unbounded"');
const wsdl = (address: string) =>
  documentWsdl(field('a'), sequence(field('id', 'xsd:int') + field('name'), 'Row'), { results, address });
const reply = (content: string, prefix = 's') =>
  `<${prefix}:Envelope xmlns:${prefix}="http://schemas.xmlsoap.org/soap/envelope/"><${prefix}:Body><opResponse xmlns="urn:test">${content}</opResponse></${prefix}:Body></${prefix}:Envelope>`;
const gif = Buffer.concat([
  Buffer.from('GIF89a'),
  Buffer.from('01000100800000000000ffffff2c00000000010001000002024401003b', 'hex'),
]);

test('the inspector: tree, search, XML, table, XPath, previews, copying and saving', async ({
  lather,
  serve,
  write,
  home,
}) => {
  const { page } = lather;
  const rows = Array.from(
    { length: 20_000 },
    (_, id) => `<row><id>${id}</id><name>${id === 19_999 ? '=cmd()' : `name ${id}`}</name></row>`,
  ).join('');
  const body = reply(
    `<picture>${gif.toString('base64')}</picture><escaped>&lt;a>&lt;b>inner&lt;/b>&lt;/a></escaped>${rows}`,
  );
  const { origin } = await serve((_request, response) => xmlReply(response.setHeader('X-Server', 'test'), body));
  await lather.addService(write('a.wsdl', wsdl(origin)));
  await lather.send();
  await expect(lather.value('row 20,000 items')).toBeVisible();
  expect(await lather.response.getByRole('treeitem').count()).toBeLessThan(60);

  await lather.value(/^picture/).dblclick();
  await expect(lather.dialog.getByRole('img', { name: /GIF image/ })).toHaveJSProperty('naturalWidth', 1);
  await lather.click('Close');
  await lather.menu(lather.value(/^escaped/), 'Preview');
  await lather.shows('<b>inner</b>', 'Preview');
  await lather.click('Close');
  await lather.pickNext(join(home, 'saved.gif'));
  await lather.menu(lather.value(/^picture/), 'Save to a file');
  await lather.sees(/Saved .*saved.gif/);
  expect(readFileSync(join(home, 'saved.gif'))).toEqual(gif);

  await lather.click('Table');
  await lather.click('id');
  await lather.click('id');
  await expect(lather.dialog.getByRole('listitem').first()).toHaveText('1999919999=cmd()');
  await lather.isAccessible();
  await lather.pickNext(join(home, 'rows.csv'));
  await lather.click('Export as CSV…');
  await lather.sees(/Saved .*rows.csv/);
  expect(readFileSync(join(home, 'rows.csv'), 'utf8')).toMatch(/^\ufeffid,name\r\n19999,'=cmd\(\)\r\n19998,/);
  await lather.click('Close');

  await lather.click('Show the XML below');
  await lather.field('Search the values').fill('name 15000');
  const found = lather.value('row[15000].name name 15000');
  await found.click();
  await lather.shows('<name>name 15000</name>', 'Response XML');
  for (const [entry, text] of [
    ['Copy the value', 'name 15000'],
    ['Copy as JSON', '"name 15000"'],
    ['Copy the XPath', '/s:Envelope/s:Body/test:opResponse/test:row[15001]/test:name'],
  ]) {
    await lather.menu(found, entry);
    await expect.poll(lather.clipboard).toBe(text);
  }
  await lather.editor('Response XML').getByText('15001', { exact: true }).click();
  await expect(lather.value('id 15001')).toHaveAttribute('aria-selected', 'true');
  await lather.isAccessible();

  await lather.pane('XML', lather.response);
  await lather.field('XPath').fill('//test:row[test:id = 7]/test:name');
  await expect(page.getByRole('group', { name: 'XPath results' })).toContainText(/^1 result.*name 7/);
  await lather.pane('Details', lather.response);
  await expect(lather.response).toContainText(/DNS.*Connect.*TLS.*Wait.*Download.*X-Servertest/);
  await lather.isAccessible();
});

test('HTML and empty replies are explained, and never shown as a page', async ({ lather, serve, write }) => {
  const bodies = ['<html><title>Oops</title><script>document.title = "ran"</script><img src="/beacon"></html>', ''];
  const server = await serve((_request, response) =>
    response.writeHead(500, { 'Content-Type': 'text/html' }).end(bodies.shift()),
  );
  await lather.addService(write('a.wsdl', wsdl(server.origin)));
  await lather.send('500');
  await expect(lather.response).toContainText('an HTML page titled "Oops"');
  await lather.pane('XML', lather.response);
  await lather.shows('<script>', 'Response XML');
  await lather.send('500');
  await expect(lather.response).toContainText('an empty body');
  expect([await lather.page.title(), server.received.length]).toEqual(['Lather', 2]);
});

test('history: kept, searched, compared, sent again and saved', async ({ lather, serve, write }) => {
  let count = 0;
  const server = await serve((_request, response) =>
    xmlReply(response, reply(`<picture/><escaped>answer-${++count}</escaped>`, `prefix${count}`)),
  );
  await lather.addService(write('a.wsdl', wsdl(server.origin)));
  await lather.send();
  await lather.fill({ a: 'second' });
  await lather.send();
  await lather.restart();

  const entries = lather.page.getByRole('list', { name: 'Exchanges' }).getByRole('listitem');
  await lather.page.keyboard.press('ControlOrMeta+Shift+H');
  await expect(entries).toHaveCount(2);
  for (const entry of await entries.all()) await entry.getByRole('checkbox').check();
  await lather.isAccessible();
  await lather.click('Compare');
  await expect(lather.page.getByRole('table', { name: 'Differences' }).locator('tbody tr')).toHaveText([
    'escaped"answer-1""answer-2"',
  ]);
  await lather.pane('XML', lather.page);
  await expect(lather.editor('Comparison').locator('.line-insert')).toHaveCount(1);
  await lather.isAccessible();

  await lather.tab('History').click();
  await lather.field('Search the history').fill('answer-2');
  await expect(entries).toHaveCount(1);
  await lather.click('Save as a request');
  await lather.answer('From history');
  expect(lather.file('collections/Test/From history.yaml')).toContain('>second<');
  await lather.tab('History').click();
  await expect(lather.field('Search the history')).toHaveValue('answer-2');
  await lather.field('Search the history').clear();
  await expect(entries).toHaveCount(2);
  await lather.button('Send again', entries.last()).click();
  await expect(lather.value('escaped answer-3')).toBeVisible();
  expect(server.received[2].body).toEqual(server.received[0].body);
});

test('sending again asks first when the address has changed', async ({ lather, serve, write }) => {
  const server = await serve((_request, response) => xmlReply(response, reply('<picture/><escaped>x</escaped>')));
  await lather.addService(write('a.wsdl', wsdl(server.origin)));
  await lather.field('Endpoint').fill('{{host}}/soap');
  await lather.page.keyboard.press('ControlOrMeta+e');
  await lather.click('Add variable');
  await lather.answer('host');
  await lather.field('Value of host').fill(`${server.origin}/staging`);
  await lather.tab(/^op/).click();
  await lather.send();
  await lather.page.keyboard.press('ControlOrMeta+e');
  await lather.field('Value of host').fill(`${server.origin}/live`);

  await lather.page.keyboard.press('ControlOrMeta+Shift+H');
  await lather.click('Send again');
  await expect(lather.dialog).toContainText(/staging\/soap[^]*live\/soap/);
  await lather.click('Cancel');
  expect(server.received).toHaveLength(1);
  await lather.click('Send again');
  await lather.button('Send', lather.dialog).click();
  await expect.poll(() => server.received.length).toBe(2);
});
