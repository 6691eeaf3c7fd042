// Release 0.1.0 wrote the workspaces in test/fixtures/released. Where its exit code was right, it stays.
import { expect, onTestFinished, test } from 'vitest';
import { startSamples } from '../../../electron/samples/server';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope } from '../../support/soap';
import { answer } from '../../support/soapui';

const released = 'test/fixtures/released';

test('its samples pass, with no warning', async () => {
  const server = await startSamples(0);
  onTestFinished(() => server.close());
  const ran = await latherJson(['run', `${released}/samples`, '--var', `samples=${server.origin}`]);
  expect(ran).toMatchObject({ exit: 0, passed: 16, failed: 0 });
  expect(ran.warnings ?? []).toEqual([]);
});

test('its import of a SoapUI project passes, with faults that SoapUI lets pass and with Groovy', async () => {
  const server = await serve(({ body }, response) => {
    const text = /<text>(.*)<\/text>/.exec(body.toString())[1];
    if (text === 'fault') xmlReply(response, envelope('<e:Fault><faultstring>Refused</faultstring></e:Fault>'), 500);
    else xmlReply(response, answer(text));
  });
  const ran = await latherJson(['run', `${released}/imported`, 'Suite', '--endpoint', server.origin]);
  expect(ran).toMatchObject({ exit: 0, failed: 0 });
  expect(server.received).toHaveLength(5);
});
