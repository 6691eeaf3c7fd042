import { safeStorage } from 'electron';
import type { Keychain } from '../../workspace/secret-store';

const hasNoKeyring = (): boolean =>
  process.platform === 'linux' &&
  'getSelectedStorageBackend' in safeStorage &&
  safeStorage.getSelectedStorageBackend() === 'basic_text';

/**
 * When the keyring is missing or locked, Linux falls back on a key that is the same everywhere, which protects nothing.
 * Electron still calls encryption available then, but Chromium tags all that it writes with that key "v10".
 */
async function usesFixedKey(keychain: Keychain): Promise<boolean> {
  return process.platform === 'linux' && (await keychain.encrypt('probe')).toString('latin1', 0, 3) === 'v10';
}

/** Electron 46 has only the asynchronous methods, and older versions only the others. Each reads what the others wrote. */
async function systemKeychain(): Promise<Keychain | undefined> {
  if (typeof safeStorage.isAsyncEncryptionAvailable !== 'function') {
    if (!safeStorage.isEncryptionAvailable()) return undefined;
    return { encrypt: (text) => safeStorage.encryptString(text), decrypt: (bytes) => safeStorage.decryptString(bytes) };
  }
  if (!(await safeStorage.isAsyncEncryptionAvailable())) return undefined;
  const keychain: Keychain = {
    encrypt: (text) => safeStorage.encryptStringAsync(text),
    decrypt: async (bytes) => {
      const { result, shouldReEncrypt } = await safeStorage.decryptStringAsync(bytes);
      keychain.hasMetOlderKey ||= shouldReEncrypt;
      return result;
    },
  };
  return keychain;
}

export async function openKeychain(): Promise<Keychain | undefined> {
  try {
    const keychain = hasNoKeyring() ? undefined : await systemKeychain();
    if (keychain) keychain.hasFixedKey = await usesFixedKey(keychain);
    return keychain;
  } catch {
    // The keychain is locked. The window then says that secrets stay in memory, and Lather tries again for the next secret.
    return undefined;
  }
}
