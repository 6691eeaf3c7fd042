import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { pick } from '../../../electron/hosts/desktop/file-dialogs';
import { openKeychain } from '../../../electron/hosts/desktop/keychain';
import { SecretStore, type Keychain } from '../../../electron/workspace/secret-store';
import { temporaryFolder } from '../../support/soap';

const electron = vi.hoisted(() => ({ safeStorage: {}, dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn() } }));
vi.mock('electron', () => electron);

const seal = (text: string) => Buffer.from(text).reverse();
const unseal = (bytes: Buffer) => Buffer.from(bytes).reverse().toString();
const synchronous = { isEncryptionAvailable: () => true, encryptString: seal, decryptString: unseal };
const asynchronous = {
  isAsyncEncryptionAvailable: async () => true,
  encryptStringAsync: async (text: string) => seal(text),
  decryptStringAsync: async (bytes: Buffer) => ({ result: unseal(bytes), shouldReEncrypt: false }),
};

let folder: string;
beforeEach(() => void (folder = temporaryFolder()));

function storeWith(safeStorage: object) {
  electron.safeStorage = safeStorage;
  let keychain: Keychain | undefined;
  return new SecretStore(
    folder,
    () => keychain,
    () => false,
    async () => void (keychain = await openKeychain()),
  );
}

test('secrets outlive the move to an Electron with only the asynchronous keychain', async () => {
  await storeWith(synchronous).set('o', 'first', '1');
  await storeWith(asynchronous).set('o', 'second', '2');
  const store = storeWith(asynchronous);
  expect([(await store.all()).map(({ value }) => value), store.storage]).toEqual([['1', '2'], 'keychain']);
});

test('a slow encryption does not overwrite a later one', async () => {
  const delays = [30, 0];
  const encryptStringAsync = (text: string) => new Promise((done) => setTimeout(done, delays.shift(), seal(text)));
  const store = storeWith({ ...asynchronous, encryptStringAsync });
  await Promise.all([store.set('o', 'n', 'old'), store.set('o', 'n', 'new')]);
  expect(await storeWith(asynchronous).all()).toMatchObject([{ value: 'new' }]);
});

test('a keychain that stays locked leaves secrets in memory', async () => {
  const store = storeWith({ ...asynchronous, isAsyncEncryptionAvailable: async () => false });
  await store.set('o', 'n', '1');
  expect([store.storage, await storeWith(asynchronous).all()]).toEqual(['memory', []]);
});

test('a dialog opens where the last one was left', async () => {
  const { showOpenDialog, showSaveDialog } = electron.dialog;
  showOpenDialog.mockResolvedValue({ filePaths: [join(folder, 'a.wsdl')] });
  showSaveDialog.mockResolvedValue({ filePath: '' });
  await pick(undefined, { mode: 'file', title: '' });
  await pick(undefined, { mode: 'save', title: '', suggestedName: 'b.xml' });
  await pick(undefined, { mode: 'file', title: '' });
  expect(showSaveDialog.mock.lastCall[1].defaultPath).toBe(join(folder, 'b.xml'));
  expect(showOpenDialog.mock.lastCall[1].defaultPath).toBe(folder);
});
