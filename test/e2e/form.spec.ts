import { writeFileSync } from 'node:fs';
import { xmlReply } from '../support/servers';
import { documentWsdl, extension, field, orderFields, orderTypes, sequence } from '../support/wsdl';
import { expect, test } from './fixtures';

const optional = 'minOccurs="0"';
const manyOptional = Array.from({ length: 60 }, (_, index) => field(`extra${index}`, 'xsd:string', optional)).join('');

test('any field takes a variable or a wrong value, from the keyboard', async ({ lather, serve, write }) => {
  const { keyboard } = lather.page;
  const server = await serve(({ body }, response) =>
    xmlReply(response, body.toString().replace(/:op\b/g, ':opResponse')),
  );
  await lather.addService(write('order.wsdl', documentWsdl(orderFields, orderTypes, { address: server.origin })));
  writeFileSync(
    lather.pathOf('lather.yaml'),
    `${lather.file('lather.yaml').replace(/^variables:.*\n/m, '')}variables:\n  wrapped: maybe\n`,
  );
  await lather.pane('Form');
  await lather.field('customer').click();
  await keyboard.type('alice');
  await expect(lather.field('customer')).toHaveValue('alice');

  await keyboard.press('Tab');
  await expect(lather.field('status')).toBeFocused();
  await keyboard.press('Alt+ArrowDown');
  await expect(lather.page.getByRole('listbox', { name: 'Values' }).getByRole('option')).toHaveText(['new', 'paid']);
  await lather.isAccessible();
  for (const key of ['ArrowDown', 'Enter']) await keyboard.press(key);
  await expect(lather.field('status')).toHaveValue('paid');
  for (const key of ['Backspace', 'Enter', 'Tab']) await keyboard.press(key);
  await expect(lather.field('status')).toHaveAttribute('aria-invalid', 'true');

  await keyboard.type('{{wrapp');
  await lather.page.getByRole('option', { name: /^wrapped/ }).waitFor();
  await keyboard.press('Enter');
  await expect(lather.request.locator('.template-current')).toHaveText('maybe');
  for (const name of ['due', 'note']) {
    await keyboard.press('Tab');
    await expect(lather.field(name)).toBeFocused();
  }
  await keyboard.press('Shift+F10');
  await lather.choose('Make note nil');
  await expect(lather.button('note is nil')).toHaveAttribute('aria-pressed', 'true');
  await lather.send();
  expect(server.received[0].body.toString()).toMatch(/customer>alice<[^]*status>pai<[^]*gift>maybe</);
});

test('a large request opens with its required fields, and the rest are easy to add', async ({ lather, write }) => {
  const types = orderTypes + sequence(field('line', 't:Line', optional), 'Lines');
  await lather.addService(
    write('large.wsdl', documentWsdl(field('id') + manyOptional + field('lines', 't:Lines', optional), types)),
  );
  await lather.pane('Form');
  const fields = lather.request.getByRole('list', { name: 'Fields' });
  await expect(fields.getByRole('textbox')).toHaveCount(1);

  await lather.field('Find a field').fill('nothing');
  await lather.sees('No field has this name');
  await lather.field('Find a field').fill('quantity');
  await lather.button('Add quantity in op › lines › line').waitFor();
  await lather.isAccessible();
  await lather.click('Add quantity in op › lines › line');
  await expect(lather.field('quantity')).toBeFocused();
  await lather.page.keyboard.type('42');
  await lather.field('Find a field').clear();
  await expect(lather.field('quantity')).toHaveValue('42');
  await lather.sees('Valid against the contract');

  await lather.click('60 optional fields');
  await expect(lather.field('extra0')).toBeFocused();
  for (let index = 1; index <= 40; index++) {
    await lather.page.keyboard.press('Tab');
    await expect(lather.field(`extra${index}`)).toBeFocused();
  }
  const scrollTop = () => fields.evaluate((list) => list.scrollTop);
  const scrolled = await scrollTop();
  expect(scrolled).toBeGreaterThan(500);
  await lather.page.keyboard.press('ControlOrMeta+s');
  await lather.answer('Large');
  await lather.menu(lather.item('Large'), 'Duplicate');
  await expect(lather.tab(/^Large copy/)).toHaveAttribute('aria-selected', 'true');
  await lather.tab(/^Large(?! copy)/).click();
  await expect.poll(scrollTop).toBe(scrolled);
  await expect(lather.field('extra40')).toBeInViewport();
});

test('types are sorted and searched, and a change names what it removes', async ({ lather, write }) => {
  const shared = field('memo', 'xsd:string', optional) + field('title', 'xsd:string', optional);
  const names = ['Vendor', 'Task', 'SalesOrder', 'Note', 'Job', 'Invoice', 'Folder', 'Deposit', 'Account'];
  names.push(...Array.from({ length: 40 }, (_, index) => `Zone${index + 10}`));
  const types =
    '<xsd:complexType name="Record" abstract="true"/>' +
    names.map((name) => extension(name, 't:Record', shared + field(`${name}Code`, 'xsd:string', optional))).join('');
  await lather.addService(write('records.wsdl', documentWsdl(field('record', 't:Record'), types)));
  await lather.fill({ title: 'kept', VendorCode: 'precious' });
  await lather.click('Type of record: Vendor');
  await expect(lather.dialog.getByRole('option')).toContainText(names.toSorted());
  await lather.isAccessible();
  await lather.page.keyboard.type('sales');
  await lather.page.keyboard.press('Enter');
  await lather.sees('Changed record to SalesOrder. This removed what you wrote in VendorCode.');
  await expect(lather.field('SalesOrderCode')).toBeVisible();
  await expect(lather.field('title')).toHaveValue('kept');
  await expect(lather.field('memo')).toHaveAttribute('placeholder', 'omitted');
  await lather.click('Undo');
  await expect(lather.field('VendorCode')).toHaveValue('precious');
});
