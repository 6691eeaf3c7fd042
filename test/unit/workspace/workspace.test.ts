import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { fileSchemas } from '#shared/workspace/files';
import { prepare } from '../../../electron/exchange/prepare';
import { History } from '../../../electron/workspace/history';
import { duplicateEntry, moveEntry, removeEntry, restoreEntry } from '../../../electron/workspace/rearrange';
import { callOf, resolveTarget } from '../../../electron/workspace/resolve-target';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { SecretStore } from '../../../electron/workspace/secret-store';
import { variablesOf } from '../../../electron/workspace/variables';
import { Workspace } from '../../../electron/workspace/workspace';
import { decode, temporaryFolder } from '../../support/soap';

const fresh = () => Workspace.open(temporaryFolder(), 'Test');
const names = async (workspace: Workspace) =>
  (await scanWorkspace(workspace)).entries
    .filter(({ kind }) => kind === 'request')
    .map(({ name }) => name)
    .sort();

async function add(workspace: Workspace, name: string, parent?: string) {
  const id = await workspace.freeId('request', name, parent);
  await workspace.write('request', id, { name, envelope: '<a/>' });
  return id;
}

describe('the committed version 1 workspace', () => {
  const fixture = 'test/fixtures/workspace-v1';

  test('opens whole, and saving each file changes no byte', async () => {
    const root = temporaryFolder();
    cpSync(fixture, root, { recursive: true });
    const workspace = await Workspace.open(root);
    const { entries } = await scanWorkspace(workspace);
    expect(entries.filter(({ error }) => error)).toEqual([]);
    expect(new Set(entries.map(({ kind }) => kind))).toEqual(new Set(Object.keys(fileSchemas)));
    for (const { kind, id } of entries) {
      const text = readFileSync(join(fixture, id), 'utf8');
      const { content } = await workspace.read(kind, id);
      expect(content).toEqual(parse(text));
      await workspace.write(kind, id, content);
      expect(readFileSync(join(root, id), 'utf8')).toBe(text);
    }
  });

  test('uses every field', async () => {
    const used = new Set<string>();
    for (const folder of [fixture, join(fixture, '../workspace-v3')]) {
      const { entries } = await scanWorkspace(new Workspace(folder));
      expect(entries.filter(({ error }) => error)).toEqual([]);
      for (const { id } of entries.filter(({ revision }) => revision !== 'absent'))
        JSON.stringify(parse(readFileSync(join(folder, id), 'utf8')), (key, value) => (used.add(key), value));
    }
    const declared = new Set<string>();
    JSON.stringify(
      Object.values(fileSchemas).map((each) => z.toJSONSchema(each)),
      (key, value) => {
        // One of our own fields is named "properties" too. Its value is a schema, and not a list of fields.
        if (key === 'properties' && typeof value.type !== 'string') for (const name in value) declared.add(name);
        return value;
      },
    );
    expect([...declared].filter((name) => !used.has(name))).toEqual([]);
  });

  test('gives the call that its levels describe, with no network', async () => {
    const workspace = await Workspace.open(fixture);
    const id = 'collections/Orders/Nested/Place an order.yaml';
    const resolved = await resolveTarget(workspace, { id, request: (await workspace.read('request', id)).content });
    const secrets = [{ owner: 'environments/Staging.yaml', name: 'password', value: 'p&ss' }];
    const captured = [{ name: 'session', value: 's1', request: 'Log on', time: 0 }];
    const { request, envelope } = await prepare(
      callOf(resolved, {
        variables: await variablesOf(workspace, { environment: 'environments/Staging.yaml', secrets, captured }),
      }),
    );
    expect([request.url, resolved.operation.name]).toEqual(['http://127.0.0.1:2/own', 'op']);
    expect(Object.fromEntries(request.headers)).toMatchObject({
      SOAPAction: '"urn:own"',
      'X-Team': 'qa',
      'X-Folder': 'nested',
    });
    expect(decode(envelope)).toMatchObject({ values: { customer: 'p&ss' }, headers: { Session: 's1' } });
  });
});

test('any name works, on any file system', async () => {
  const workspace = await fresh();
  const wanted = [
    'a/b',
    'CON',
    '注文を取得',
    'Case',
    'case',
    '..',
    'folder',
    'trailing. ',
    'x'.repeat(400),
    'null',
    '123',
  ];
  for (const name of wanted) await add(workspace, name);
  const files = readdirSync(workspace.pathOf('collections'));
  expect(await names(workspace)).toEqual([...wanted].sort());
  expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(wanted.length);
  expect(files.filter((file) => /^con\.|^\.|^.{100}/i.test(file))).toEqual([]);
});

test('any envelope survives a save exactly', async () => {
  const workspace = await fresh();
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.string({ unit: fc.constantFrom(...' \t\r\n#:-|>"a', '<<<<<<< ') }),
  );
  const property = fc.asyncProperty(text, async (envelope) => {
    await workspace.write('request', 'collections/a.yaml', { name: 'a', envelope });
    expect((await workspace.read('request', 'collections/a.yaml')).content.envelope).toBe(envelope);
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test('unknown keys and comments survive a save', async () => {
  const workspace = await fresh();
  const id = await add(workspace, 'a');
  writeFileSync(workspace.pathOf(id), '# why\nname: a\nfuture: [1, 2]\nenvelope: old\n');
  await workspace.change('request', id, (content) => ({ ...content, envelope: '<a>\n</a>' }));
  expect(readFileSync(workspace.pathOf(id), 'utf8')).toMatch(
    /^# why\nname: a\nfuture: \[ ?1, 2 ?\]\nenvelope: \|-\n {2}<a>\n {2}<\/a>\n$/,
  );
});

test.each(['\r\n', '\r'])('a file whose lines end in %j opens', async (end) => {
  const workspace = await fresh();
  const id = await add(workspace, 'a');
  writeFileSync(workspace.pathOf(id), ['name: b', 'envelope: |-', '  <a>', '  </a>'].join(end));
  expect((await workspace.read('request', id)).content).toEqual({ name: 'b', envelope: '<a>\n</a>' });
});

test('a file that does not parse is listed with its line, and is never overwritten', async () => {
  const workspace = await fresh();
  const id = await add(workspace, 'a');
  writeFileSync(workspace.pathOf(id), 'name: a\n<<<<<<< HEAD\nenvelope: x\n');
  expect((await scanWorkspace(workspace)).entries.at(-1).error).toMatchObject({
    line: 2,
    message: expect.stringContaining('merge conflict'),
  });
  await expect(workspace.write('request', id, { name: 'a', envelope: '' })).rejects.toThrow('merge conflict');
});

test('a save over a change from outside, a newer format and a path that leaves are refused', async () => {
  const workspace = await fresh();
  await expect(
    workspace.write('request', await add(workspace, 'a'), { name: 'b', envelope: '' }, 'stale'),
  ).rejects.toThrow('changed outside');
  await expect(workspace.read('request', 'collections/../../x.yaml')).rejects.toThrow('not a request file');
  writeFileSync(workspace.pathOf('lather.yaml'), 'format: 4\n');
  await expect(Workspace.open(workspace.root)).rejects.toThrow('newer Lather');
});

test('moving, duplicating, deleting and restoring', async () => {
  const [workspace, trash] = [await fresh(), temporaryFolder()];
  mkdirSync(workspace.pathOf('collections/By hand/Inner'), { recursive: true });
  const folder = 'collections/By hand/folder.yaml';
  expect(await moveEntry(workspace, await add(workspace, 'a'), { name: 'b', parent: folder })).toBe(
    'collections/By hand/b.yaml',
  );
  await expect(moveEntry(workspace, folder, { parent: 'collections/By hand/Inner/folder.yaml' })).rejects.toThrow(
    'cannot go there',
  );
  const ticket = await removeEntry(workspace, await duplicateEntry(workspace, folder, 'Copy'), trash);
  expect(await names(workspace)).toEqual(['b']);
  await restoreEntry(workspace, ticket, trash);
  expect(await names(workspace)).toEqual(['b', 'b']);
});

describe('secrets', () => {
  const keychain = {
    encrypt: (text: string) => Buffer.from(text).reverse(),
    decrypt: (bytes: Buffer) => Buffer.from(bytes).reverse().toString(),
  };
  const secret = { owner: 'o', name: 'n', value: 'hunter2' };

  test.each([
    ['keychain', keychain, false, [secret]],
    ['memory', undefined, false, []],
    ['file', undefined, true, [secret]],
  ])('kept by %s', async (storage, chain, allowed, afterRestart) => {
    const folder = temporaryFolder();
    const open = () =>
      new SecretStore(
        folder,
        () => chain,
        () => allowed,
      );
    await open().set('o', 'n', 'hunter2');
    expect([open().storage, await open().all()]).toEqual([storage, afterRestart]);
    expect(readdirSync(folder).some((file) => readFileSync(join(folder, file), 'utf8').includes('hunter2'))).toBe(
      allowed,
    );
    if (allowed && process.platform !== 'win32') expect(statSync(join(folder, 'secrets.json')).mode & 0o077).toBe(0);
  });
});

test('history keeps exact bytes, is searchable, and stays within its bounds', async () => {
  const folder = temporaryFolder();
  const history = new History(folder, { entries: 3, bytes: 1000 });
  const record = (id: string, body: string): any => ({
    entry: { id, time: Number(id), name: `call ${id}`, url: '' },
    request: { name: '', envelope: '' },
    http: {
      request: { url: '', headers: [], body: Buffer.from([0, 255]) },
      received: [Buffer.from(`head${body}`)],
      response: { status: 200, headers: [], body: Buffer.from(body) },
    },
  });
  for (const id of '1234') await history.add(record(id, `needle${id}`));
  const found = async (search?: string) => (await new History(folder).list(search)).map(({ id }) => id).join('');
  expect([await found(), await found('NEEDLE3 call'), existsSync(join(folder, '1.bin'))]).toEqual(['432', '3', false]);
  expect(await new History(folder).read('3')).toEqual(record('3', 'needle3'));
  await history.add(record('5', 'x'.repeat(2000)));
  expect(await found()).toBe('5');
});
