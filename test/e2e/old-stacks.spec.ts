import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { lather as entry, root } from '../support/paths';
import { xmlReply } from '../support/servers';
import { expect, test as base } from './fixtures';

const test = base.extend<{ samples: string }>({
  samples: async ({ home: _home }, use) => {
    const demo = spawn(process.execPath, [entry, 'demo', '--port', '0', '--json']);
    await use(JSON.parse(String(await once(demo.stdout, 'data'))).url);
    demo.kill();
  },
});

test('UltraMax: log on, keep the session, and read its quirks', async ({ lather, samples }) => {
  await lather.addService(`${samples}/ultramax`);
  await lather.fill({ login: 'demo', password: 'wrong' });
  await lather.send('500');
  await expect(lather.response.getByRole('group', { name: 'Fault', exact: true })).toContainText(
    'Invalid login or password.',
  );
  await lather.isAccessible();
  await lather.fill({ password: 'demo' });
  await lather.send();
  await lather.click('Send with every call');
  await lather.sees('now goes with every other call');

  await lather.open('GetUser');
  await lather.sees(/captured from LogOn/);
  await lather.send();
  await expect(lather.value('UserID 9007199254740993')).toContainText('WSDL');
  const sessionSent = async () => {
    await lather.click('Preview the wire');
    await lather.shows('SOAPAction: "#GetUser"', 'Preview');
    const [session] = /[\da-f-]{36}/.exec(await lather.editor('Preview').innerText());
    await lather.click('Close');
    return session;
  };
  const first = await sessionSent();
  await lather.open('LogOn');
  await lather.send();
  await lather.open('GetUser');
  expect(await sessionSent()).not.toBe(first);

  await lather.open('GetUsers');
  await lather.fill({ filter: 'nobody' });
  await lather.send();
  await expect(lather.value('return nil')).toBeVisible();
  await lather.click('Read as empty array');
  await expect(lather.value('return 0 items')).toContainText('mapping');

  await lather.open('GetTrialPeriodSpan');
  await lather.send();
  await expect(lather.response.getByRole('treeitem')).toHaveText([/^start2006-04-01/, /^end2006-05-01/]);
});

for (const [style, emptyList] of [
  ['Doc', 'User 0 items'],
  ['Rpc', 'GetUsersResult 0 items'],
]) {
  test(`ASMX ${style}: log on, keep the session, an empty list, output parameters and bare detail`, async ({
    lather,
    stack,
  }) => {
    await lather.addService(`${(await stack('mono')).origin}/${style}.asmx`);
    const ask = async (operation: string, values: Record<string, string>, status?: string) => {
      await lather.open(operation);
      await lather.fill(values);
      await lather.send(status);
    };
    await ask('GetUser', { UserID: '7' }, '500');
    await ask('LogOn', { UserName: 'alice', Password: 'secret' });
    await lather.click('Send with every call');
    await lather.sees('now goes with every other call');
    await ask('GetUser', {});
    await expect(lather.value('FirstName Zoë')).toBeVisible();
    await ask('GetUsers', { Count: '0' });
    await expect(lather.value(emptyList)).toBeVisible();
    await ask('Divide', { A: '7', B: '2' });
    await expect(lather.response.getByRole('treeitem')).toHaveText([/^DivideResultfalse/, /^Quotient3/, /^Remainder1/]);
    await ask('Fail', {}, '500');
    await expect(lather.response.getByRole('group', { name: 'Fault', exact: true })).toContainText(
      'bare text in detail',
    );
  });
}

test("AddressBook's five methods, from its descriptor alone", async ({ lather, samples }) => {
  const { page } = lather;
  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(join(root, 'electron/samples/addressbook-descriptor.xml'));
  await lather.click('Next');
  await lather.field('Router address').fill(`${samples}/addressbook`);
  await lather.click('Finish');

  await (await lather.find(lather.item('Type mappings'))).click();
  const structs = {
    phone: { areaCode: 'xsd:int', exchange: 'xsd:string', number: 'xsd:string' },
    address: {
      streetNum: 'xsd:int',
      streetName: 'xsd:string',
      city: 'xsd:string',
      state: 'xsd:string',
      zip: 'xsd:int',
      phoneNumber: 'phone',
    },
  };
  for (const [name, fields] of Object.entries(structs)) {
    await lather.click(`Edit ${name}`);
    for (const [field, type] of Object.entries(fields)) {
      await lather.click('Add field');
      await lather.field('Field name').fill(field);
      await lather.field('Field type').fill(type);
    }
    if (name === 'phone') await lather.isAccessible();
    await lather.click('Save');
    await lather.sees(`struct of ${Object.keys(fields)[0]}`);
  }
  await lather.isAccessible();

  const declare = async (method: string, parameters: Record<string, string>, style?: string) => {
    await lather.open(method);
    await lather.click('Parameters…');
    if (style) await lather.dialog.getByLabel('Encoding style').selectOption(style);
    for (const [name, type] of Object.entries(parameters)) {
      await lather.click('Add parameter');
      await lather.field('Parameter name').fill(name);
      await (type
        ? lather.field('Parameter type').fill(type)
        : lather.field('Parameter style').selectOption('Literal XML'));
    }
    await lather.click('Save');
    await lather.shows(Object.keys(parameters).map((name) => `<${name}`)[0] ?? 'literalxml');
  };
  await declare('addEntry', { name: 'xsd:string', address: 'address' });
  await lather.fill({ name: 'Di', zip: '4711' });
  await lather.send();
  await declare('getAddressFromName', { name: 'xsd:string' });
  await lather.fill({ name: 'Di' });
  await lather.send();
  await expect(lather.value('zip 4711')).toContainText('int');
  await declare('getAllListings', {}, 'Literal XML');
  await lather.send();
  await expect(lather.value(/^return <AddressBook>/)).toBeVisible();
  await declare('putListings', { el: '' });
  await lather.editor().click();
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('<element/>');
  await page.keyboard.press('Escape');
  await page.keyboard.insertText('<AddressBook><Listing><Name>Ed</Name></Listing></AddressBook>');
  await lather.send();
  await expect(lather.value('return 1')).toBeVisible();
  await declare('getSum', { integerArray: 'xsd:int[]' });
  await lather.fill({ '[0]': '40' });
  await lather.click('Add item');
  await lather.fill({ '[1]': '2' });
  await lather.send();
  await expect(lather.value('return 42')).toBeVisible();
});

test('a call with no WSDL: mapping, capturing, encoding options and inherited headers', async ({
  lather,
  serve,
  home,
}) => {
  const reply =
    '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><countResponse><return>007</return></countResponse></e:Body></e:Envelope>';
  const server = await serve((_request, response) => xmlReply(response, reply));
  const lastSent = () => server.received.at(-1).body.toString();
  await lather.click('Add service');
  await lather.click('Call with no WSDL…');
  await lather.field('Router address').fill(server.origin);
  await lather.field('Target object URI').fill('urn:Counter');
  await lather.field('Method').fill('count');
  await lather.click('Add parameter');
  await lather.field('Parameter name').fill('from');
  await lather.field('Parameter type').fill('xsd:int');
  await lather.click('Finish');
  await lather.shows('<from xsi:type="xsd:int">');
  expect(lather.file('collections/Counter/count.yaml')).toContain('operation: count');

  await lather.send();
  await lather.click('Map this as…');
  await lather.field('Type').fill('xsd:int');
  await lather.click('Save');
  await expect(lather.value('return 007')).toContainText('intmapping');
  expect(server.received).toHaveLength(1);

  await lather.menu(lather.value('return 007'), 'Capture as a variable');
  await lather.answer('total');
  await lather.menu(lather.item('Counter').last(), 'Headers and options');
  await lather.click('Add SOAP header');
  await lather.choose('Any other');
  await lather.click('Edit as a form');
  await lather.field('Value').fill('{{total}}');
  await lather.field('mustUnderstand').check();
  await lather.isAccessible();
  await lather.tab(/^count/).click();
  await lather.pane('Options');
  await lather.request.getByLabel('Preset').selectOption('ATL Server');
  await lather.sees('The envelope was rewritten');
  await lather.isAccessible();
  await lather.send();
  expect(lastSent()).toMatch(/mustUnderstand="1">\s*<h:Value>007<[^]*<from>\d/);

  await lather.pane('Headers');
  await lather.field('Send Header').click();
  await expect(lather.request.getByRole('group', { name: 'Header header' })).toBeVisible();
  await lather.send();
  expect(lastSent()).not.toContain('h:Header');

  await lather.pane('Mappings');
  await lather.pickNext(join(home, 'exported.xml'));
  await lather.click('Import or export');
  await lather.choose('Export');
  await lather.sees('Exported 1 mapping');
  expect(readFileSync(join(home, 'exported.xml'), 'utf8')).toMatch(/isd:mappings[^]*qname="return"[^]*IntDeserializer/);
  await lather.click('Remove return');
  await expect(lather.value('return 007')).toContainText('Map this as');
});
