import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { SecretStorage } from '#shared/contract/variables';
import { readData, writeData } from './data-folder';

export interface Keychain {
  encrypt(text: string): Buffer | Promise<Buffer>;
  decrypt(bytes: Buffer): string | Promise<string>;
}

/** `owner` is the id of the workspace file that declares it. */
export interface Secret {
  owner: string;
  name: string;
  value: string;
}

const secretsSchema = z.array(z.object({ owner: z.string(), name: z.string(), value: z.string() }));

/** One workspace's secrets: under the keychain's key, in a private file if the user allows it, or only in memory. */
export class SecretStore {
  private secrets: Promise<Secret[]> | undefined;
  private written = Promise.resolve();
  private readonly encryptedFile: string;
  private readonly plainFile: string;

  constructor(
    dataFolder: string,
    private readonly keychain: () => Keychain | undefined,
    private readonly mayUseFile: () => boolean,
    /** Comes before the keychain is used, and before `storage` is read. */
    readonly unlock: () => Promise<void> = async () => undefined,
  ) {
    this.encryptedFile = join(dataFolder, 'secrets.encrypted.json');
    this.plainFile = join(dataFolder, 'secrets.json');
  }

  get storage(): SecretStorage {
    return this.keychain() ? 'keychain' : this.mayUseFile() ? 'file' : 'memory';
  }

  all(): Promise<Secret[]> {
    return (this.secrets ??= this.load());
  }

  set(owner: string, name: string, value: string | undefined): Promise<void> {
    this.secrets = this.all().then((secrets) => [
      ...secrets.filter((each) => each.owner !== owner || each.name !== name),
      ...(value === undefined ? [] : [{ owner, name, value }]),
    ]);
    return this.persist();
  }

  /** Writes take turns, so that a slow keychain cannot put older secrets over newer ones. */
  persist(): Promise<void> {
    return (this.written = this.written.catch(() => undefined).then(() => this.write()));
  }

  private async write(): Promise<void> {
    const secrets = await this.all();
    await this.unlock();
    const keychain = this.keychain();
    if (keychain)
      await writeData(this.encryptedFile, (await keychain.encrypt(JSON.stringify(secrets))).toString('base64'));
    if (this.storage === 'file') await writeData(this.plainFile, secrets);
    else await rm(this.plainFile, { force: true });
  }

  private async load(): Promise<Secret[]> {
    const encrypted = await readData(this.encryptedFile, z.string());
    try {
      if (encrypted) await this.unlock();
      const keychain = encrypted && this.keychain();
      if (keychain) return secretsSchema.parse(JSON.parse(await keychain.decrypt(Buffer.from(encrypted, 'base64'))));
    } catch {
      // Another key wrote them. They show as having no value, and the user enters them again.
    }
    return (await readData(this.plainFile, secretsSchema)) ?? [];
  }
}
