import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { LatherError } from '#shared/errors';
import { explainFileError } from '../../base/read-file';
import { temporaryBeside } from '../../base/atomic-write';

const heldCharacters = 128 * 1024;

/** Text that waits on disk until a run ends. It is added to sections in any order, and read a section at a time. */
export class Spool {
  private readonly descriptor: number;
  private readonly held = new Map<string, string>();
  private readonly stored = new Map<string, { position: number; length: number }[]>();
  private heldLength = 0;
  private size = 0;
  private closed = false;
  private failure: LatherError | undefined;

  constructor(private readonly folder: string = tmpdir()) {
    const path = temporaryBeside(join(folder, 'spool'));
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      // An open file needs no name, and without one nothing is left behind however the process ends.
      unlinkSync(path);
    } catch (error) {
      throw explainFileError(error, 'written', folder);
    }
  }

  /** A failure to store the text is thrown by `read`. */
  add(text: string, section = ''): void {
    if (this.failure || this.closed) return;
    this.held.set(section, (this.held.get(section) ?? '') + text);
    this.heldLength += text.length;
    if (this.heldLength > heldCharacters) this.store();
  }

  /** Each piece ends where an added text ended. */
  *read(section = ''): Generator<string> {
    if (this.failure) throw this.failure;
    for (const { position, length } of this.stored.get(section) ?? []) {
      const bytes = Buffer.allocUnsafe(length);
      yield bytes.toString('utf8', 0, readSync(this.descriptor, bytes, 0, length, position));
    }
    const rest = this.held.get(section);
    if (rest) yield rest;
  }

  close(): void {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }

  private store(): void {
    try {
      for (const [section, text] of this.held) {
        const bytes = Buffer.from(text);
        writeFileSync(this.descriptor, bytes);
        const pieces = this.stored.get(section) ?? [];
        pieces.push({ position: this.size, length: bytes.length });
        this.stored.set(section, pieces);
        this.size += bytes.length;
      }
    } catch (error) {
      this.failure = explainFileError(error, 'written', this.folder);
    }
    this.held.clear();
    this.heldLength = 0;
  }
}
