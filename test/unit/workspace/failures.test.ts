import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { workspaceHandlers } from '../../../electron/api/workspace';
import { Jar } from '../../../electron/transport/cookies';
import { changeCaptured } from '../../../electron/workspace/captured-values';
import { keepJar } from '../../../electron/workspace/cookie-store';
import { History } from '../../../electron/workspace/history';
import { PreferenceStore } from '../../../electron/workspace/preferences';
import { duplicateEntry, moveEntry, removeEntry, restoreEntry } from '../../../electron/workspace/rearrange';
import { SecretStore } from '../../../electron/workspace/secret-store';
import { Workspace } from '../../../electron/workspace/workspace';
import { filesUnder, releasedShop } from '../../support/api';

/** The call of this number fails, and so does every later try of the same call. */
const fault = vi.hoisted(() => ({ at: 0, count: 0, code: '', failing: '' }));

vi.mock('node:fs/promises', async (original) => {
  const real: any = await original();
  const failing =
    (name: string, work: any, subject?: string) =>
    async (...args: any[]) => {
      const call = `${name} ${subject ?? args[0]}`;
      if (++fault.count === fault.at) fault.failing = call;
      if (call === fault.failing) throw Object.assign(new Error(`${fault.code}: ${call}`), { code: fault.code });
      const result = await work(...args);
      if (name === 'open')
        for (const each of ['sync', 'writev']) result[each] = failing(each, result[each].bind(result), args[0]);
      return result;
    };
  const names = [
    'readFile',
    'readdir',
    'stat',
    'lstat',
    'realpath',
    'open',
    'writeFile',
    'rename',
    'mkdir',
    'cp',
    'copyFile',
  ];
  return { ...real, ...Object.fromEntries(names.map((name) => [name, failing(name, real[name])])) };
});

const request = 'collections/Orders/Create.yaml';
const folder = 'collections/Orders/folder.yaml';
const plainStore = (data: string) =>
  new SecretStore(
    data,
    () => undefined,
    () => true,
  );

/** Each does one thing, and gives a text that must then be in some file. */
const operations: Record<string, (shop: ReturnType<typeof releasedShop>) => Promise<string>> = {
  'saving a request': async ({ root }) => {
    const workspace = new Workspace(root);
    const { content, revision } = await workspace.read('request', request);
    await workspace.write('request', request, { ...content, action: 'urn:saved' }, revision);
    return 'urn:saved';
  },
  'opening a folder as a new workspace': ({ root }) => Workspace.open(root, 'Other').then(() => 'name: Shop'),
  'making a request of the same name': async ({ root }) => {
    const file = { kind: 'request', content: { name: 'Create', envelope: '<second/>' } } as const;
    await workspaceHandlers['workspace.create']({ file, parent: folder }, {
      current: { workspace: new Workspace(root) },
    } as any);
    return '<second/>';
  },
  renaming: ({ root }) => moveEntry(new Workspace(root), request, { name: 'Renamed' }).then(() => 'name: Renamed'),
  duplicating: ({ root }) => duplicateEntry(new Workspace(root), folder, 'Copied').then(() => 'name: Copied'),
  'deleting and undoing': async ({ root, data }) => {
    const workspace = new Workspace(root);
    await restoreEntry(workspace, await removeEntry(workspace, folder, join(data, 'trash')), join(data, 'trash'));
    return 'name: Orders';
  },
  'setting a secret': async ({ data }) => {
    const store = plainStore(data);
    await store.all();
    await store.set('lather.yaml', 'other', 'new secret');
    return 'new secret';
  },
  capturing: ({ data }) => changeCaptured(data, 'environments/Staging.yaml', new Map([['b', 'B-2']])).then(() => 'B-2'),
  'keeping a cookie': async ({ data }) => {
    const jar = new Jar();
    jar.store('http://127.0.0.1/', 'other=crumb');
    await keepJar(data, 'environments/Staging.yaml', jar);
    return 'crumb';
  },
  'adding to the history': async ({ data }) => {
    const history = new History(join(data, 'history'));
    const [{ id }] = await history.list();
    const recorded = await history.read(id);
    await history.add({ ...recorded, entry: { ...recorded.entry, id: 'again', name: 'Sent again' } });
    return 'Sent again';
  },
  'changing a preference': ({ home }) => new PreferenceStore(home).change(() => ({ zoom: 3 })).then(() => '"zoom":3'),
  'opening the workspace': async ({ root, home }) => {
    const session: any = { home, preferences: new PreferenceStore(home), use: () => ({ list: async () => [] }) };
    const opened = await workspaceHandlers['workspace.open']({ root }, session);
    // As the page does next.
    await workspaceHandlers['workspace.keepSession']({ root, session: opened.session }, session);
    return 'Half done';
  },
};

/** What must outlast any failure. */
const inWorkspace = ['name: Shop', 'value: "00501"', '<make><key>{{key}}</key></make>', 'name: Staging'];
const inData = {
  'secrets.json': 'made-up password',
  'captured.json': '"A-1"',
  'cookies.json': '"first"',
  'session.json': 'Half done',
  'history/mxv1z791-392e7cac.json': '"Create"',
};

describe.each(['EBUSY', 'EACCES', 'ENOSPC'])('%s in each read and write', (code) => {
  test.each(Object.keys(operations))('loses nothing in %s', async (name) => {
    let failures = 0;
    for (let at = 1; ; at++) {
      const shop = releasedShop();
      Object.assign(fault, { at, count: 0, code, failing: '' });
      const done = await operations[name](shop).catch((error) => {
        expect(fault.failing, error.message).not.toBe('');
        failures++;
      });
      const { failing } = fault;
      Object.assign(fault, { at: 0, failing: '' });

      const all = Object.values({ ...filesUnder(shop.root), ...filesUnder(shop.home) });
      const yaml = Object.entries({ ...filesUnder(shop.root), ...filesUnder(shop.data) }).filter(
        ([path]) => !/\.(json|bin)$/.test(path),
      );
      for (const text of inWorkspace) expect(yaml.join(), failing).toContain(text);
      for (const [file, text] of Object.entries(inData))
        expect(readFileSync(join(shop.data, file), 'utf8'), failing).toContain(text);
      expect(JSON.parse(readFileSync(join(shop.home, 'preferences.json'), 'utf8')), failing).toMatchObject({
        secretsFile: true,
      });
      if (done) expect(all.join(), failing).toContain(done);
      if (failing === '') break;
    }
    expect(failures).toBeGreaterThan(0);
  });
});

describe('a keychain', () => {
  const keychain = (state: { isLocked: boolean; canEncrypt?: boolean }) => ({
    encrypt: (text: string) =>
      state.isLocked && !state.canEncrypt ? Promise.reject(new Error('Locked.')) : Buffer.from(text).reverse(),
    decrypt: (bytes: Buffer) => (state.isLocked ? Promise.reject(new Error('Locked.')) : bytes.reverse().toString()),
  });
  const values = async (store: SecretStore) => (await store.all()).map(({ value }) => value).sort();

  test.each([false, true])('that throws loses no secret (it still encrypts: %s)', async (canEncrypt) => {
    const { data } = releasedShop();
    rmSync(join(data, 'secrets.json'));
    const state = { isLocked: false, canEncrypt };
    const start = () =>
      new SecretStore(
        data,
        () => keychain(state),
        () => false,
      );
    await start().set('lather.yaml', 'a', 'first');

    state.isLocked = true;
    const locked = start();
    expect(await values(locked)).toEqual([]);
    expect(locked.problem).toContain('keychain is locked');
    const setting = locked.set('lather.yaml', 'b', 'second');
    await (canEncrypt ? setting : expect(setting).rejects.toThrow('did not take'));
    expect(await values(locked)).toEqual(['second']);

    state.isLocked = false;
    await locked.retry();
    expect(await values(locked)).toEqual(['first', 'second']);
    expect(await values(start())).toEqual(canEncrypt ? ['first', 'second'] : ['first']);
  });

  test('with a fixed key is not written to', async () => {
    const { data } = releasedShop();
    const store = new SecretStore(
      data,
      () => ({ ...keychain({ isLocked: false }), hasFixedKey: true }),
      () => false,
    );
    await store.set('lather.yaml', 'a', 'first');
    expect([store.storage, existsSync(join(data, 'secrets.encrypted.json'))]).toEqual(['memory', false]);
  });
});
