import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './paths';

/** Throwaway identities, made on first use: ca, server, client and an untrusted stranger. Every passphrase is `secret`. */
export class Pki {
  #folder: string;

  get folder() {
    if (this.#folder) return this.#folder;
    this.#folder = mkdtempSync(join(tmpdir(), 'lather-pki-'));
    chmodSync(this.#folder, 0o755);
    execFileSync('bash', [join(root, 'test/stacks/pki/make'), this.#folder]);
    return this.#folder;
  }

  env = () => ({ PKI: this.folder });
  file = (name: string) => join(this.folder, name);

  /** Runs a command in the folder, and gives the path of the file that it makes. */
  make(name: string, command: string) {
    const [program, ...args] = command.split(' ');
    execFileSync(program, [...args, name], { cwd: this.folder, stdio: 'ignore' });
    return this.file(name);
  }

  /** RC2 and 3DES, as old Windows and Java export them. */
  legacyKeystore = () =>
    this.make(
      'legacy.p12',
      'openssl pkcs12 -export -legacy -in client.crt -inkey client.key -passout pass:secret -out',
    );

  javaKeystore = () =>
    this.make(
      'client.jks',
      'keytool -importkeystore -srckeystore client.p12 -srcstorepass secret -deststoretype JKS -deststorepass secret -destkeystore',
    );

  remove = () => this.#folder && rmSync(this.#folder, { recursive: true, force: true });
}
