import { createHash, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures';

test("a file goes to Axis's DataHandler as MIME and as DIME, and one comes back", async ({
  lather,
  stack,
  write,
  home,
}) => {
  const bytes = randomBytes(5000);
  const arrived = () =>
    expect(lather.value(new RegExp(createHash('sha256').update(bytes).digest('hex')))).toBeVisible();
  await lather.addService(`${(await stack('axis')).origin}/axis/services/Files?wsdl`);
  await lather.open('upload');
  await lather.pane('Form');
  await lather.pickNext(write('scan.pdf', bytes));
  await lather.click('Attach a file to file');
  await expect(lather.field('file')).toHaveValue('cid:scan.pdf');
  await lather.send();
  await arrived();

  await lather.pane('Files');
  await lather.request.getByText('Send as DIME').click();
  await lather.sees('It travels as a DIME record');
  await lather.isAccessible();
  await lather.send();
  await arrived();

  await lather.open('download');
  await lather.fill({ size: '256' });
  await lather.request.getByLabel('dime', { exact: true }).fill('true');
  await lather.send();
  await lather.pickNext(join(home, 'part.bin'));
  await lather.menu(lather.value(/^downloadReturn/), 'Save to a file…');
  await expect(() => expect([...readFileSync(join(home, 'part.bin'))]).toEqual([...Array(256).keys()])).toPass();
});
