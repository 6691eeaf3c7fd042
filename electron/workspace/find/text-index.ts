import { lstatSync, readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { remember } from '#shared/collections';
import type { Content, Unsaved } from '#shared/contract/find';
import { Queue } from '#shared/queue';
import { directoryOf, kindOf } from '#shared/workspace/ids';
import { listWorkspace } from '../listing';
import type { Workspace } from '../workspace';
import { fieldsOf, type Field } from './fields';

export interface IndexedFile {
  id: string;
  content: Content;
  fields: Field[];
  /** Absent for unsaved edits. */
  revision?: string;
}

/** A file before it is parsed. `raw` is its text in small letters. */
interface Glimpse {
  stamp: string;
  raw: string;
}

/** For a link or a missing file, which is read again each time. */
const unknown: Glimpse = { stamp: '', raw: '' };

const longestGlimpse = 1_000_000;
const filesInTurn = 200;

/** The texts of a workspace's files, kept in memory. Only files that have changed are read again. */
export class TextIndex {
  private ids: string[] = [];
  private unlisted: string[] = [];
  /** A file that cannot be read has a stamp alone. */
  private readonly known = new Map<string, { stamp: string; file?: IndexedFile }>();
  /** Files that wait to be parsed. */
  private readonly waiting = new Map<string, Glimpse>();
  private wanted = '';
  private likely: string[] = [];
  private readonly updates = new Queue();

  constructor(readonly workspace: Workspace) {}

  update(): Promise<void> {
    return this.updates.run(() => this.readChanges());
  }

  /** Parsing thousands of files takes seconds, so those whose raw text has this in it go first. */
  prefer(text: string): void {
    this.wanted = text.toLowerCase();
    const ids = [...this.waiting].filter(([, { raw }]) => raw.includes(this.wanted)).map(([id]) => id);
    this.likely = ids.reverse();
  }

  get saved(): IndexedFile[] {
    return this.ids.flatMap((id) => this.known.get(id)?.file ?? []);
  }

  /** The files and folders that could not be read. */
  get unreadable(): string[] {
    return [...this.unlisted, ...this.ids.filter((id) => this.known.has(id) && !this.known.get(id)?.file)];
  }

  /** The files as the window shows them. */
  withUnsaved(unsaved: Unsaved): IndexedFile[] {
    const files = new Map(this.saved.map((file) => [file.id, file]));
    for (const [id, content] of Object.entries(unsaved)) files.set(id, { id, content, fields: fieldsOf(content) });
    return [...files.values()];
  }

  private async readChanges(): Promise<void> {
    const { ids, unreadable } = await listWorkspace(this.workspace);
    this.ids = ids;
    this.unlisted = [...unreadable.keys()];
    const present = new Set(ids);
    for (const id of this.known.keys()) if (!present.has(id)) this.known.delete(id);
    const directories = new Map<string, Promise<string>>();
    for (const [position, id] of ids.entries()) {
      const changed = await this.glimpse(id, directories);
      if (changed) this.waiting.set(id, changed);
      if (changed?.raw.includes(this.wanted)) this.likely.push(id);
      if (position % filesInTurn !== 0) continue;
      // A search that waits gets its turn here, and something to show.
      await setImmediate();
      if (this.wanted !== '') await this.parse(this.likely.pop() ?? '');
    }
    for (const id of this.waiting.keys()) {
      while (this.likely.length > 0) await this.parse(this.likely.pop() ?? '');
      await this.parse(id);
    }
  }

  /**
   * Gives nothing if the file is as it was. It reads synchronously, which is several times quicker for small files.
   * It follows no link out of the workspace.
   */
  private async glimpse(id: string, directories: Map<string, Promise<string>>): Promise<Glimpse | undefined> {
    try {
      await remember(directories, directoryOf(id), () => this.workspace.confined(directoryOf(id)));
      const path = this.workspace.pathOf(id);
      const stats = lstatSync(path);
      if (!stats.isFile()) return unknown;
      const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
      const known = this.known.get(id);
      if (known?.file && known.stamp === stamp) return undefined;
      return { stamp, raw: stats.size < longestGlimpse ? readFileSync(path, 'utf8').toLowerCase() : '' };
    } catch {
      // The file is read properly afterwards, and that meets the same failure.
      return unknown;
    }
  }

  private async parse(id: string): Promise<void> {
    const glimpse = this.waiting.get(id);
    if (!glimpse) return;
    this.waiting.delete(id);
    this.known.set(id, { stamp: glimpse.stamp, file: await this.read(id) });
  }

  private async read(id: string): Promise<IndexedFile | undefined> {
    try {
      const { content, revision } = await this.workspace.read(kindOf(id) ?? 'request', id);
      return { id, content, revision, fields: fieldsOf(content) };
    } catch {
      // The file is named in `unreadable`, and its own tab gives the cause.
      return undefined;
    }
  }
}
