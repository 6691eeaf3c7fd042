import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xmlReply } from '../support/servers';
import { expect, test } from './fixtures';

const envelope = (body: string) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${body}</e:Body></e:Envelope>`;

test('a pasted curl command is sent with its password, a SoapUI project reports what it left, and both go out again', async ({
  lather,
  serve,
  write,
  home,
}) => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<pingResponse/>')));
  await lather.click(/^Import From SoapUI/);
  await lather.dialog.getByRole('textbox').fill('nonsense');
  await lather.click('Import the text');
  await lather.sees(/cannot be imported/);
  await lather.dialog.getByRole('textbox').fill(`curl ${server.origin} -u ada:hunter2 -d '${envelope('<ping/>')}'`);
  await expect(lather.dialog.getByRole('alert')).toHaveCount(0);
  await lather.isAccessible();
  await lather.click('Import the text');
  await lather.sees('The secret password');
  await lather.click('Done');
  await lather.send();
  expect(server.received[0].headers.authorization).toBe(`Basic ${btoa('ada:hunter2')}`);
  expect(lather.file('collections/ping.yaml')).not.toContain('hunter2');
  await lather.palette('Copy as curl');
  await expect.poll(lather.clipboard).toContain('Authorization: Basic ******');

  const step = '<testStep type="jdbc" name="&lt;b&gt;Tidy"><config/></testStep>';
  const project = `<soapui-project xmlns="http://eviware.com/soapui/config" name="Shop"><testSuite name="Smoke"><testCase name="Order">${step}</testCase></testSuite></soapui-project>`;
  await lather.palette('Import from SoapUI');
  await lather.pickNext(write('shop-soapui-project.xml', project));
  await lather.click('Choose a file…');
  await expect(lather.dialog.getByRole('list').last()).toContainText('<b>Tidy');
  await lather.isAccessible();
  await lather.click('Done');

  mkdirSync(join(home, 'composite'));
  write('composite/settings.xml', '<soapui-project xmlns="http://eviware.com/soapui/config" name="Parts"/>');
  mkdirSync(join(home, 'composite/Dropped'));
  write('composite/Dropped/settings.xml', '<testSuite xmlns="http://eviware.com/soapui/config" name="Dropped"/>');
  write(
    'composite/Dropped/Case.xml',
    `<testCase xmlns="http://eviware.com/soapui/config" name="Case">${step}</testCase>`,
  );
  await lather.palette('Import from SoapUI');
  await lather.button('Choose a file…').waitFor();
  const devtools = await lather.page.context().newCDPSession(lather.page);
  const data = { items: [], files: [join(home, 'composite')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 700, y: 120, data });
  await expect(lather.dialog.getByRole('list').last()).toContainText('Dropped');
  await lather.click('Done');

  await lather.pickNext(join(home, 'out.json'));
  await lather.palette('Export every collection');
  await lather.sees(/Saved .*out\.json/);
  expect(readFileSync(join(home, 'out.json'), 'utf8')).toContain('{{password}}');
});
