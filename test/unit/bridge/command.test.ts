import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runBridge } from '../../support/bridge';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { encoded, envelope, temporaryFolder } from '../../support/soap';
import { hasSignals } from '../../support/system';

const token =
  '<Security><UsernameToken><Username>alice</Username><Password>hunter&amp;2</Password></UsernameToken></Security>';
const answering = () => serve((_request, response) => xmlReply(response, encoded('<count>7</count>')));

test.skipIf(!hasSignals)(
  'it prints each exchange, keeps it where decode reads it, and shows no credentials',
  async () => {
    const [target, folder] = [await answering(), temporaryFolder()];
    const flags = ['--record', folder, '--repair', 'missing-xsi-type', '--map', 'count=xsd:int'];
    const bridge = await runBridge(target.origin.replace('//', '//bob:swordfish@'), ...flags);
    const headers = { 'Content-Type': 'text/xml', Authorization: 'Bearer t0ken-abc' };
    const response = await fetch(`${bridge.url}/svc?apikey=k3y-abc`, {
      method: 'POST',
      body: envelope('<t:op/>', token),
      headers,
    });
    expect(await response.text()).toContain('xsi:type="xsd:int"');
    expect(target.received.at(-1)).toMatchObject({
      url: '/svc?apikey=k3y-abc',
      headers: { authorization: 'Bearer t0ken-abc' },
    });
    expect(await bridge.stop('SIGINT')).toBe(0);

    expect(bridge.output.stdout).toMatch(/^#1 .* POST \/svc\?apikey=\*+ {2}op {2}200 /m);
    expect(bridge.output.stdout).toMatch(/response repaired: .*\[missing-xsi-type\]/);
    const files = readdirSync(folder).sort();
    expect(files).toEqual(['0001-op.request.http', '0001-op.response.http', '0001-op.response.repaired.http']);
    const everything = bridge.output.stdout + files.map((file) => readFileSync(join(folder, file), 'utf8')).join('');
    expect(everything).not.toMatch(/hunter|swordfish|t0ken|k3y/);
    expect((await latherJson(['decode', join(folder, files[1])])).values).toEqual({ count: '7' });
    expect((await latherJson(['decode', join(folder, files[2])])).values).toEqual({ count: 7 });
  },
);

test.skipIf(!hasSignals)(
  'with --json standard output is one document, and it ends cleanly in the middle of a call',
  async () => {
    const target = await serve(() => undefined);
    const bridge = await runBridge(target.origin, '--json');
    const cut = fetch(bridge.url).catch(() => 'cut');
    await expect.poll(() => target.received).toHaveLength(1);
    expect([await bridge.stop(), await cut]).toEqual([0, 'cut']);
    expect(JSON.parse(bridge.output.stdout)).toEqual({ url: bridge.url, target: `${target.origin}/`, repairs: [] });
    expect(bridge.output.stderr).toContain('The bridge stopped before the answer came.');
  },
);

test('wrong usage is refused with its cause', async () => {
  const { origin, port } = await answering();
  const cases: [string[], string][] = [
    [['--target', 'orders'], 'not an HTTP address'],
    [['--target', origin, '--repair', 'nil-aray'], 'no rule "nil-aray"'],
    [['--target', (await answering()).origin, '--port', String(port)], 'already in use'],
  ];
  for (const [flags, cause] of cases)
    expect(await latherJson(['bridge', ...flags])).toMatchObject({
      exit: 2,
      error: { message: expect.stringContaining(cause) },
    });
});
