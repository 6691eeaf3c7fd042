import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import type { SecretStorage } from '#shared/contract/variables';
import { LatherError, messageOf } from '#shared/errors';
import { logAndContinue } from '#shared/log';
import { readData, setAside, writeData } from './data-folder';
import { withFileLock } from '../base/file-lock';
import { entriesOf } from './file-names';
import { hideFromLog } from '../secrets/for-log';

export interface Keychain {
  encrypt(text: string): Buffer | Promise<Buffer>;
  decrypt(bytes: Buffer): string | Promise<string>;
  /** Its key is the same on every computer. What was once written with it is still read, but nothing new is. */
  hasFixedKey?: boolean;
  /** Set once `decrypt` has met something that was written with an older key. */
  hasMetOlderKey?: boolean;
}

/** `owner` is the id of the workspace file that declares it. */
export interface Secret {
  owner: string;
  name: string;
  value: string;
}

const secretsSchema = z.array(z.object({ owner: z.string(), name: z.string(), value: z.string() }));

const keyOf = ({ owner, name }: Pick<Secret, 'owner' | 'name'>): string => JSON.stringify([owner, name]);

/** What the data folder holds. */
interface Stored {
  secrets: Secret[];
  /** Encrypted files that were opened, and those that the keychain would not open. */
  opened: string[];
  locked: string[];
}

/** One workspace's secrets: under the keychain's key, in a private file if the user allows it, or only in memory. */
export class SecretStore {
  /** Why some stored secrets are not known, if that is so. */
  problem: string | undefined;
  private stored: Promise<Secret[]> | undefined;
  /** Changes that are in no file. A secret that was removed has no value. */
  private readonly changes = new Map<string, Secret | undefined>();
  private readonly encryptedFile: string;
  private readonly plainFile: string;

  constructor(
    private readonly dataFolder: string,
    private readonly keychain: () => Keychain | undefined,
    private readonly mayUseFile: () => boolean,
    /** Must be called before the keychain is used, and before `storage` is read. */
    readonly unlock: () => Promise<void> = async () => undefined,
  ) {
    this.encryptedFile = join(dataFolder, 'secrets.encrypted.json');
    this.plainFile = join(dataFolder, 'secrets.json');
  }

  get storage(): SecretStorage {
    const keychain = this.keychain();
    if (keychain && !keychain.hasFixedKey) return 'keychain';
    return this.mayUseFile() ? 'file' : 'memory';
  }

  /** It never fails. Secrets that cannot be read are left out, and `problem` says why. */
  async all(): Promise<Secret[]> {
    this.stored ??= this.load();
    const secrets = this.withChanges(await this.stored);
    hideFromLog(secrets.map(({ value }) => value));
    return secrets;
  }

  /** Asks the keychain again for what it did not give. That may ask the user, so `all` does not do it by itself. */
  async retry(): Promise<void> {
    if (this.problem !== undefined) this.stored = undefined;
    await this.all();
  }

  /** If it cannot be written, the secret still holds until Lather closes. */
  set(owner: string, name: string, value: string | undefined): Promise<void> {
    if (value) hideFromLog([value]);
    this.changes.set(keyOf({ owner, name }), value === undefined ? undefined : { owner, name, value });
    return this.write();
  }

  /** For a change of the user's consent: writes the private file, or removes it. */
  async persist(): Promise<void> {
    await this.write();
    if (this.storage !== 'memory') return;
    const inFile = (await readData(this.plainFile, secretsSchema)) ?? [];
    for (const secret of inFile) if (!this.changes.has(keyOf(secret))) this.changes.set(keyOf(secret), secret);
    await rm(this.plainFile, { force: true });
  }

  private withChanges(secrets: readonly Secret[], changes = this.changes): Secret[] {
    const byKey = new Map([...secrets.map((secret) => [keyOf(secret), secret] as const), ...changes]);
    return [...byKey.values()].filter((secret) => secret !== undefined);
  }

  private async load(): Promise<Secret[]> {
    try {
      const { secrets } = await this.read();
      // They are readable as they are, so a failure here can wait for the next start.
      if (this.keychain()?.hasMetOlderKey)
        this.write().catch(logAndContinue('Encrypting the secrets with the new key'));
      return secrets;
    } catch (error) {
      this.problem = `The stored secrets cannot be read. ${messageOf(error)}`;
      this.stored = undefined;
      return [];
    }
  }

  /** Later files outrank earlier ones: those that were set aside while locked, the encrypted one, the plain one. */
  private async read(): Promise<Stored> {
    const name = basename(this.encryptedFile);
    const aside = (await entriesOf(this.dataFolder)).filter(
      (each) => each.startsWith(name) && each.endsWith('.locked'),
    );
    const stored: Stored = { secrets: [], opened: [], locked: [] };
    for (const file of [...aside.map((each) => join(this.dataFolder, each)), this.encryptedFile]) {
      const encrypted = await readData(file, z.string());
      if (encrypted === undefined) continue;
      const secrets = await this.decrypt(encrypted);
      if (secrets) {
        stored.opened.push(file);
        stored.secrets.push(...secrets);
      } else {
        stored.locked.push(file);
      }
    }
    stored.secrets.push(...((await readData(this.plainFile, secretsSchema)) ?? []));
    this.problem =
      stored.locked.length > 0
        ? 'Some stored secrets cannot be opened, because the keychain is locked or has another key. They are kept as they are.'
        : undefined;
    return stored;
  }

  private async decrypt(encrypted: string): Promise<Secret[] | undefined> {
    try {
      await this.unlock();
      const text = await this.keychain()?.decrypt(Buffer.from(encrypted, 'base64'));
      return text === undefined ? undefined : secretsSchema.parse(JSON.parse(text));
    } catch {
      // The caller keeps the file, and tells the user.
      return undefined;
    }
  }

  /** What is on the disk is read again first, so that only the changes are written over it. */
  private write(): Promise<void> {
    return withFileLock(this.encryptedFile, async () => {
      await this.unlock();
      if (this.storage === 'memory') return;
      const { secrets: present, opened, locked } = await this.read();
      const changes = new Map(this.changes);
      const secrets = this.withChanges(present, changes);
      const written = this.storage === 'keychain' ? this.encryptedFile : this.plainFile;
      const content = written === this.plainFile ? secrets : await this.encrypt(secrets);
      if (locked.includes(written)) await setAside(written, 'locked');
      await writeData(written, content);
      for (const file of [...opened, this.plainFile]) if (file !== written) await rm(file, { force: true });
      this.stored = Promise.resolve(secrets);
      for (const [key, secret] of changes) if (this.changes.get(key) === secret) this.changes.delete(key);
    });
  }

  private async encrypt(secrets: readonly Secret[]): Promise<string> {
    try {
      const bytes = await this.keychain()?.encrypt(JSON.stringify(secrets));
      if (bytes) return bytes.toString('base64');
      throw new Error('It has gone.');
    } catch (error) {
      const hint = 'The value holds until Lather closes. Unlock the keychain, and enter it again.';
      throw new LatherError('file', `The keychain did not take the secret. ${messageOf(error)}`, hint);
    }
  }
}
