import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startSamples, type SampleServer } from '../../electron/samples/server';
import { runBridge } from '../support/bridge';
import { call, callWithoutWsdl, latherJson, run } from '../support/cli';
import { withStack } from '../support/fixtures';
import { root } from '../support/paths';
import { Pki } from '../support/pki';
import { hasStacks } from '../support/stacks';

const pki = new Pki();
afterAll(pki.remove);

describe('clients with no WSDL, and UltraMax', () => {
  let samples: SampleServer;
  beforeAll(async () => void (samples = await startSamples(0)));
  afterAll(() => samples.close());
  const ultramax = () => `${samples.origin}/ultramax`;

  test.skipIf(!hasStacks('php'))(
    "PHP's SoapClient gets typed values and an empty array only through the bridge",
    async () => {
      const ask = async (address: string) =>
        JSON.parse((await run('php', [join(root, 'test/clients/ultramax.php'), address])).stdout);
      expect(await ask(ultramax())).toMatchObject({ user: { Age: '36', Active: 'true', Roles: null }, nobody: null });
      const bridge = await runBridge(ultramax(), '--repair', 'all');
      expect(await ask(bridge.url)).toMatchObject({ user: { Age: 36, Active: true, Roles: [] }, nobody: [] });
      await bridge.prints(/response repaired: .*\[nil-array\]/);
    },
  );

  test.skipIf(!hasStacks('axis'))("Axis's Call gets a date only through the bridge", async () => {
    const bridge = await runBridge(ultramax(), '--repair', 'all');
    const jars = 'axis axis-jaxrpc axis-saaj commons-discovery commons-logging wsdl4j javax.mail javax.activation';
    const classPath = jars.replace(/(\S+) ?/g, '/usr/share/java/$1.jar:');
    const client = join(root, 'test/clients/UltraMax.java');
    const { stdout, stderr } = await run('java', [
      '-XX:TieredStopAtLevel=1',
      '-cp',
      classPath,
      client,
      ultramax(),
      bridge.url,
    ]);
    expect(stdout.trim().split('\n'), stderr).toEqual(['String', 'GregorianCalendar']);
  });
});

describe.skipIf(!hasStacks('mono'))('ASMX', () => {
  const stack = withStack('mono');

  test('unqualified children, which it silently reads as 0, are flagged and answered rightly', async () => {
    const service = `${stack.origin}/Doc.asmx`;
    const [{ envelope: sample }] = await latherJson(['sample', `${service}?wsdl`, 'Divide']);
    const input = sample.replace(/<(\w+:)?A>.*<\/\1A>/, '<A xmlns="">17</A>').replace(/(<(\w+:)?B>).*</, '$15<');
    const send = async (endpoint: string) =>
      (await latherJson(['call', `${service}?wsdl`, 'Divide', '--envelope', '-', '--endpoint', endpoint], { input }))
        .values;
    expect(await send(service)).toMatchObject({ Quotient: 0, Remainder: 0 });

    const watching = await runBridge(service, '--wsdl', `${service}?wsdl`);
    expect(await send(watching.url)).toMatchObject({ Quotient: 0, Remainder: 0 });
    await watching.prints(/request, line \d+.*\[wrong-namespace\]/);

    const repairing = await runBridge(service, '--repair', 'wrong-namespace');
    expect(await send(repairing.url)).toMatchObject({ Quotient: 3, Remainder: 2 });
    await repairing.prints(/request repaired: .*\[wrong-namespace\]/);

    // Its own WSDL now leads to the bridge.
    expect((await call(`${repairing.url}/?wsdl`, 'SplitName', { FullName: 'a b' })).values).toEqual({
      First: 'a',
      Last: 'b',
    });
    await repairing.prints(/SplitName {2}200/);
  });
});

describe.skipIf(!hasStacks('apache', 'apache-mtls', 'tinyproxy'))('connections', () => {
  const [plain, secure, proxy] = [withStack('apache'), withStack('apache-mtls', pki.env), withStack('tinyproxy')];
  const echo = (url: string, ...flags: string[]) => callWithoutWsdl(url, 'urn:test', 'echo', { a: 1 }, ...flags);

  test("a client's NTLM and Digest reach the server", async () => {
    const { url } = await runBridge(plain.origin);
    expect(await echo(`${url}/ntlm`, '--user', 'EXAMPLE\\alice:secret', '--auth', 'ntlm')).toMatchObject({
      status: 200,
    });
    expect(await echo(`${url}/digest`, '--user', 'alice:secret', '--auth', 'digest')).toMatchObject({ status: 200 });
  });

  test('an HTTPS target is reached with a client certificate, through a proxy', async () => {
    const target = `https://127.0.0.1:${secure.port}/echo`;
    const tls = ['--cacert', pki.file('ca.crt'), '--cert', pki.file('client.crt'), '--key', pki.file('client.key')];
    const bridge = await runBridge(target, ...tls, '--proxy', `http://alice:secret@127.0.0.1:${proxy.port}`);
    expect(await echo(bridge.url)).toMatchObject({ status: 200, values: { a: 1 } });
    expect(await echo((await runBridge(target)).url)).toMatchObject({
      status: 502,
      fault: { reason: expect.stringContaining('does not trust') },
    });
  });
});
