import { createHash, randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { Pki } from '../support/pki';
import { xmlReply } from '../support/servers';
import { documentWsdl, field } from '../support/wsdl';
import { expect, test } from './fixtures';
import type { Workbench } from './workbench';

const pki = new Pki();
test.afterAll(pki.remove);

const wsdlFor = (address: string) => documentWsdl(field('text'), '', { address });

async function setHere(lather: Workbench, section: string) {
  const heading = lather.page.getByRole('heading', { name: section, exact: true });
  await lather.button('Set here', lather.request.locator('section').filter({ has: heading }).last()).click();
}

async function browse(lather: Workbench, label: string, path: string) {
  await lather.pickNext(path);
  await lather.click(`Browse: ${label}`);
  await expect(lather.field(label)).toHaveValue(path);
}

async function typeSecret(lather: Workbench, label: string) {
  await lather.page.getByLabel(label).last().fill('secret');
  await lather.page.keyboard.press('Enter');
  await lather.sees('Kept as');
}

const check = (lather: Workbench, name: string) => lather.page.getByRole('checkbox', { name, exact: true }).check();

test('NTLM inside Electron, with the password kept out of the workspace', async ({ lather, stack, write }) => {
  await lather.addService(write('echo.wsdl', wsdlFor(`${(await stack('apache')).origin}/ntlm`)));
  await lather.send('401');
  await lather.pane('Auth');
  await setHere(lather, 'HTTP authentication');
  await lather.request.getByRole('combobox', { name: 'Type' }).selectOption({ label: 'NTLM' });
  await lather.page.getByLabel('User name').fill('EXAMPLE\\alice');
  await typeSecret(lather, 'Password');
  await lather.send();
  await lather.pane('Details', lather.response);
  await expect(lather.response).toContainText(/NTLM/);
  await lather.isAccessible();
  expect(lather.file('lather.yaml')).not.toMatch(/: secret$/m);
});

test('keystores inside Electron: old PKCS#12, JKS and new PKCS#12', async ({ lather, stack, write }) => {
  const { port } = await stack('apache-mtls', pki.env());
  await lather.addService(write('echo.wsdl', wsdlFor(`https://127.0.0.1:${port}/`)));
  await lather.pane('Options');
  await lather.pickNext(pki.file('ca.crt'));
  await lather.page
    .getByRole('group', { name: /authorities/i })
    .getByRole('button', { name: /^Add/ })
    .click();
  await lather.sees(/ca\.crt/);
  await browse(lather, 'Client certificate', pki.legacyKeystore());
  await typeSecret(lather, 'Passphrase');
  await lather.send();
  for (const keystore of [pki.javaKeystore(), pki.file('client.p12')]) {
    await browse(lather, 'Client certificate', keystore);
    await lather.send();
  }
  await lather.pane('Details', lather.response);
  await lather.sees(/CN=server/);
  await lather.isAccessible();
});

test('signing, encrypting, decrypting and verifying inside Electron', async ({ lather, stack, serve, write }) => {
  const wss4j = await stack('wss4j', pki.env());
  const verdicts: string[] = [];
  const post = async (path: string, body: string) =>
    (await fetch(wss4j.origin + path, { method: 'POST', body })).text();
  const answer =
    '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><opResponse xmlns="urn:test"><text>hidden</text></opResponse></s:Body></s:Envelope>';
  const { origin } = await serve(async ({ body }, response) => {
    verdicts.push(await post('/verify', String(body)));
    xmlReply(response, await post(verdicts.length === 1 ? '/encrypt' : '/sign', answer));
  });
  await lather.addService(write('echo.wsdl', wsdlFor(origin)));
  await lather.pane('Auth');
  await setHere(lather, 'WS-Security');
  await check(lather, 'Sign');
  await check(lather, 'Encrypt the Body');
  await browse(lather, 'Recipient', pki.file('server.crt'));
  await browse(lather, 'Your keystore', pki.file('server.p12'));
  await typeSecret(lather, 'Passphrase');
  await lather.send();
  await expect(lather.value(/^text .*hidden/)).toBeVisible();
  expect(verdicts[0]).toMatch(/^(?=.*OK Signature Body)(?=.*OK Encryption)/s);
  await lather.send();
  await lather.pane('Details', lather.response);
  await expect(lather.field('Signature')).toContainText(/CN=client.*Body/s);
  await lather.isAccessible();
});

test('the wizard asks for credentials, and the service keeps them', async ({ lather, serve }) => {
  const server = await serve(({ url, headers, body }, response) =>
    headers.authorization === `Basic ${btoa('alice:secret')}`
      ? xmlReply(response, url === '/' ? body : wsdlFor(server.origin))
      : response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="a"' }).end(),
  );
  await lather.click('Add service');
  await lather.field('WSDL address or path').fill(`${server.origin}/?wsdl`);
  await lather.page.getByLabel('User name').fill('alice');
  await typeSecret(lather, 'Password');
  await lather.click('Load with these');
  await lather.click('Next');
  await lather.field('Filter the operations').waitFor();
  await lather.click('Next');
  await lather.click('Finish');
  await lather.send();
});

test('MTOM set up from the policy: a file goes up, and a part is saved', async ({ lather, stack, write, home }) => {
  const bytes = randomBytes(50_000);
  await lather.addService(`${(await stack('jaxws')).origin}/mtom?wsdl`);
  await lather.open('upload');
  await lather.pane('Form');
  await lather.pickNext(write('scan.bin', bytes));
  await lather.click('Attach a file to data');
  await expect(lather.field('data')).toHaveValue('cid:scan.bin');
  await lather.pane('Files');
  await lather.sees('It travels as an MTOM part');
  await lather.send();
  await expect(lather.value(new RegExp(createHash('sha256').update(bytes).digest('hex')))).toBeVisible();

  await lather.open('download');
  await lather.fill({ size: '256' });
  await lather.send();
  await lather.pane('Details', lather.response);
  await lather.pickNext(join(home, 'part.bin'));
  await lather.button(/^Save/, lather.response.getByRole('tabpanel')).click();
  await expect(() => expect([...readFileSync(join(home, 'part.bin'))]).toEqual([...Array(256).keys()])).toPass();
});

test('a file outside the workspace is not sent until the user agrees', async ({ lather, serve, write }) => {
  const server = await serve((_request, response) => response.end());
  await lather.addService(write('echo.wsdl', wsdlFor(server.origin)));
  const request = { name: 'Theirs', endpoint: server.origin, envelope: '<a/>' };
  const attachments = [{ contentId: 'a', file: write('private.txt', 'private text') }];
  await lather.app.close();
  mkdirSync(lather.pathOf('collections'), { recursive: true });
  writeFileSync(lather.pathOf('collections/Theirs.yaml'), stringify({ ...request, attachments }));
  await lather.launch();
  await lather.open('Theirs');
  await lather.click('Send');
  await lather.sees(/private\.txt/);
  expect(server.received).toEqual([]);
  await lather.click(/^Allow/);
  await expect.poll(() => String(server.received[0]?.body)).toContain('private text');
});

test('a cookie is sent back until the jar is cleared', async ({ lather, serve, write }) => {
  const server = await serve(({ body }, response) => xmlReply(response.setHeader('Set-Cookie', 'visit=first'), body));
  await lather.addService(write('echo.wsdl', wsdlFor(server.origin)));
  await lather.send();
  await lather.send();
  await expect.poll(() => server.received.length).toBe(2);
  await lather.palette('Cookies');
  await expect(lather.dialog.getByRole('row').last()).toContainText('visitfirst');
  await lather.isAccessible();
  await lather.click('Clear');
  await lather.sees('No cookies');
  await lather.page.keyboard.press('Escape');
  await lather.send();
  await expect
    .poll(() => server.received.map(({ headers }) => headers.cookie))
    .toEqual([undefined, 'visit=first', undefined]);
});

test('the wizard sets up what a policy asks for, and names what it cannot meet', async ({ lather, serve, write }) => {
  const server = await serve(({ body }, response) => xmlReply(response, body));
  const policy = `<p:Policy xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702">
    <Addressing xmlns="http://www.w3.org/2007/05/addressing/metadata"/>
    <sp:SupportingTokens><p:Policy><sp:UsernameToken><p:Policy><sp:HashPassword/></p:Policy></sp:UsernameToken></p:Policy></sp:SupportingTokens>
    <RMAssertion xmlns="http://docs.oasis-open.org/ws-rx/wsrmp/200702"/></p:Policy>`;
  await lather.click('Add service');
  const wsdl = wsdlFor(server.origin).replace('<soap:binding', `${policy}$&`);
  await lather.field('WSDL address or path').fill(write('policy.wsdl', wsdl));
  await lather.click('Next');
  await lather.field('Filter the operations').waitFor();
  await lather.click('Next');
  await expect(lather.dialog).toContainText('RMAssertion');
  await lather.click('Finish');
  await expect(lather.request).toContainText(/WS-Security.*UsernameToken.*WS-Addressing/s);
  expect(lather.file('services/Test/service.yaml')).toContain('digest: true');
});
