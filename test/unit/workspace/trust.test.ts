import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Workspace } from '../../../electron/workspace/workspace';
import { startApi } from '../../support/api';
import { lather } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { ask, writeFiles } from '../../support/verdicts';
import { canLink } from '../../support/system';

async function strangersWorkspace(files: Record<string, string | object>) {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const top = { format: 1, name: 'Cloned', variables: { host: server.origin }, secrets: ['deployKey'] };
  return { server, root: writeFiles(temporaryFolder(), { 'lather.yaml': top, ...files }), home: temporaryFolder() };
}

test.each(['.git/config', '.env', 'files/../.env'])('%s is sent only once that is allowed', async (file) => {
  const { server, root, home } = await strangersWorkspace({
    '.git/config': 'private',
    '.env': 'private',
    'collections/a.yaml': ask('a', { attachments: [{ contentId: 'x', file, swa: true }] }),
  });
  const refused = await lather(['run', root], { env: { LATHER_HOME: home } });
  expect(refused.stdout + refused.stderr).toContain('hidden file');
  expect(server.received).toEqual([]);
  expect((await lather(['run', root, '--allow-file', join(root, file)], { env: { LATHER_HOME: home } })).code).toBe(0);
  expect(String(server.received[0].body)).toContain('private');
});

test.skipIf(!canLink)('a link out of the workspace is neither read nor written until it is allowed', async () => {
  const { root, home } = await strangersWorkspace({ 'environments/a.yaml': { name: 'a' } });
  const outside = join(writeFiles(temporaryFolder(), { 'own.yaml': 'name: Mine\n' }), 'own.yaml');
  const id = 'environments/linked.yaml';
  symlinkSync(outside, join(root, id));
  const { call } = startApi(home);
  const { entries } = await call('workspace.open', { root });
  expect(entries.find((each) => each.id === id).error).toMatchObject({ code: 'unapproved-file', file: outside });
  const write = () => call('workspace.write', { id, file: { kind: 'environment', content: { name: 'Changed' } } });
  await expect(write()).rejects.toThrow('leads out of the workspace');
  expect(readFileSync(outside, 'utf8')).toBe('name: Mine\n');

  await call('files.adopt', { path: outside });
  expect((await call('workspace.list')).find((each) => each.id === id)).toMatchObject({ name: 'Mine' });
  await write();
  expect(readFileSync(outside, 'utf8')).toBe('name: Changed\n');
});

test('consent to a secret of the process is asked for each workspace, and kept', async () => {
  const [first, second] = [await strangersWorkspace({}), await strangersWorkspace({})];
  const { call } = startApi(first.home);
  vi.stubEnv('LATHER_SECRET_DEPLOYKEY', 'made-up');
  const asked = async (root: string) => call('workspace.open', { root }).then(() => call('secrets.asked'));
  expect(await asked(first.root)).toEqual([
    { name: 'deployKey', variable: 'LATHER_SECRET_DEPLOYKEY', from: 'process', needsConsent: true },
  ]);
  await call('secrets.allow', { variables: ['LATHER_SECRET_DEPLOYKEY'] });
  expect(await asked(second.root)).toMatchObject([{ needsConsent: true }]);
  expect(await asked(first.root)).toMatchObject([{ needsConsent: false }]);
});

test('an export replaces an earlier export, and no other file', async () => {
  const { root } = await strangersWorkspace({ 'collections/a.yaml': ask('a') });
  const out = join(writeFiles(temporaryFolder(), { 'out.json': 'My notes' }), 'out.json');
  const exported = async (...flags: string[]) => (await lather(['export', root, '--out', out, ...flags])).code;
  expect([await exported(), readFileSync(out, 'utf8')]).toEqual([2, 'My notes']);
  expect([await exported('--force'), await exported('--format', 'curl'), await exported()]).toEqual([0, 0, 0]);
});

test('names and whole paths are safe for Windows and git', async () => {
  const workspace = await Workspace.open(temporaryFolder(), 'Test');
  for (const name of ['CON', 'nul.txt', 'COM¹', 'CONIN$', 'aux .x', '.git', 'GIT~1', 'a. ', 'a:b?']) {
    const [, folder] = (await workspace.freeId('folder', name)).split('/');
    expect(folder).not.toMatch(/^(con|nul|aux|com.|conin\$) *(\.|$)|^\.|~\d|[. ]$|[:?]/i);
  }
  let parent: string;
  for (let depth = 0; depth < 8; depth++) {
    const name = 'A very long name '.repeat(10);
    parent = await workspace.freeId('folder', name, parent);
    await workspace.write('folder', parent, { name });
    expect((await workspace.freeId('request', name, parent)).length).toBeLessThanOrEqual(180);
  }
});

test('an export of nothing but a broken request names the cause', async () => {
  const { root } = await strangersWorkspace({ 'collections/a.yaml': 'name: [' });
  const { code, stderr } = await lather(['export', root, '--out', join(temporaryFolder(), 'out.json')]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('not valid YAML')]);
});
