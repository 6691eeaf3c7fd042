// The main jobs from end to end, through the built command alone, so that they can also be run on another system's Node.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { connectToWorkbench } from '../support/api';
import { serve } from '../support/fixtures';
import { xmlReply } from '../support/servers';
import { envelope, temporaryFolder } from '../support/soap';
import { ask, writeFiles } from '../support/verdicts';
import { isWindows, native, prepareSystem, run, startServing } from './node-under-test';

vi.setConfig({ testTimeout: 240_000 });
beforeAll(prepareSystem, 240_000);

test('the command line inspects, calls, runs, exports, imports, mocks and generates', async () => {
  const home = temporaryFolder();
  const folder = join(temporaryFolder(), 'Mes données 1');
  const at = (name: string) => native(join(folder, name));
  const succeeds = async (...args: string[]) => {
    const result = await run(home, ...args);
    expect(result.code, `${args[0]}: ${result.stdout}${result.stderr}`).toBe(0);
    return result.stdout;
  };
  const { url } = await startServing(home, 'demo', '--workspace', at('samples'));
  const wsdl = `${url.replace(/\/$/, '')}/stockquote`;
  const quote = ['quoteForSymbol', '--args', '{"symbol": "ACME"}'];

  expect(await succeeds('inspect', wsdl)).toContain('quoteForSymbol');
  expect(await succeeds('call', wsdl, ...quote)).toContain('42.5');
  await succeeds('check', at('samples'));
  expect(await succeeds('run', at('samples'), '--junit', at('reports/junit.xml'))).toContain('0 failed');
  expect(readFileSync(join(folder, 'reports/junit.xml'), 'utf8')).toContain('failures="0"');
  await succeeds('export', at('samples'), 'Stock quotes/Get a quote', '--out', at('quotes.json'));
  await succeeds('import', at('quotes.json'), '--into', at('imported'));
  expect(await succeeds('run', at('imported'))).toContain('0 failed');
  await succeeds('generate', wsdl, '--out', at('client'));
  expect(readdirSync(join(folder, 'client')).join()).toContain('.ts');
  const mock = await startServing(home, 'mock', wsdl);
  await succeeds('call', wsdl, ...quote, '--endpoint', mock.url);
});

test('a workspace can be made, changed from inside and outside, imported into and run', async () => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const [home, root] = [temporaryFolder(), join(temporaryFolder(), 'Team work')];
  const workbench = await connectToWorkbench((await startServing(home, 'serve')).url);
  const call = async (name: string, input: object = {}) => {
    const { value, error } = await workbench.call(name, input);
    expect(error, name).toBeUndefined();
    return value;
  };
  const create = (kind: string, content: object, parent?: string) =>
    call('workspace.create', { file: { kind, content }, parent });
  const names = async () => (await call('workspace.list')).map(({ name }) => name);

  await call('workspace.open', { root: native(root), create: true });
  const outer = await create('folder', { name: 'Outer', variables: { host: server.origin } });
  const inner = await create('folder', { name: 'Inner' }, outer);
  const id = await create('request', ask('What? A:B'), inner);
  await names();
  const { content, revision } = await call('workspace.read', { id });
  await call('workspace.write', {
    id,
    file: { kind: 'request', content: { ...content, action: 'urn:a' } },
    expected: revision,
  });
  expect(readFileSync(join(root, id), 'utf8')).toContain('action: urn:a');

  const moved = await call('workspace.move', { id, parent: outer });
  expect([existsSync(join(root, id)), existsSync(join(root, moved))]).toEqual([false, true]);
  // A change of case alone is the same file name on Windows.
  const recased = await call('workspace.move', { id: outer, name: 'OUTER' });
  expect(await names()).toEqual(expect.arrayContaining(['OUTER', 'Inner']));
  const renamed = await call('workspace.move', { id: recased, name: 'Orders' });
  expect(readdirSync(join(root, 'collections'))).toEqual(['Orders']);
  const ticket = await call('workspace.remove', { id: renamed });
  expect(await names()).not.toContain('Inner');
  await call('workspace.restore', { ticket });
  expect(await names()).toContain('Inner');

  for (const change of [
    () => writeFiles(root, { 'collections/Orders/Inner/pulled.yaml': ask('Pulled') }),
    () => rmSync(join(root, 'collections/Orders/Inner/pulled.yaml')),
  ]) {
    await workbench.quiet();
    change();
    await vi.waitUntil(() => workbench.events.some(({ type }) => type === 'workspace-changed'), 20_000);
    expect((await names()).includes('Pulled')).toBe(existsSync(join(root, 'collections/Orders/Inner/pulled.yaml')));
  }

  await call('import.run', { source: { text: `curl ${server.origin}/imported -d '${envelope('<t:a/>')}'` }, job: 'i' });
  expect(await call('run.start', { run: 'r', ids: [], unsaved: {} })).toMatchObject({ passed: 2, failed: 0 });

  await call('workspace.keepSession', { root: native(root), session: { active: 'kept' } });
  const typed = isWindows ? native(root).toUpperCase() : root;
  expect((await call('workspace.open', { root: typed })).session).toEqual({ active: 'kept' });
});
