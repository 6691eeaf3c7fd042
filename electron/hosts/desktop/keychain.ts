import { safeStorage } from 'electron';
import type { Keychain } from '../../workspace/secret-store';

/** With no keyring, Linux falls back on a key that is the same everywhere, which protects nothing. */
const hasOnlyFixedKey = (): boolean =>
  process.platform === 'linux' &&
  'getSelectedStorageBackend' in safeStorage &&
  safeStorage.getSelectedStorageBackend() === 'basic_text';

/** Electron 46 has only the asynchronous methods, and older versions only the others. Each reads what the others wrote. */
export async function openKeychain(): Promise<Keychain | undefined> {
  if (hasOnlyFixedKey()) return undefined;
  if (typeof safeStorage.isAsyncEncryptionAvailable !== 'function') {
    if (!safeStorage.isEncryptionAvailable()) return undefined;
    return { encrypt: (text) => safeStorage.encryptString(text), decrypt: (bytes) => safeStorage.decryptString(bytes) };
  }
  if (!(await safeStorage.isAsyncEncryptionAvailable().catch(() => false))) return undefined;
  return {
    encrypt: (text) => safeStorage.encryptStringAsync(text),
    decrypt: async (bytes) => (await safeStorage.decryptStringAsync(bytes)).result,
  };
}
