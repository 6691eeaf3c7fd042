import { lstatSync, readFileSync } from 'node:fs';
import { remember } from '#shared/collections';
import type { Content, Unsaved } from '#shared/contract/find';
import { Queue } from '#shared/queue';
import { directoryOf, kindOf } from '#shared/workspace/ids';
import { listWorkspace } from '../listing';
import { stampOf } from '../scan';
import type { Workspace } from '../workspace';
import { fieldsOf, type Field } from './fields';

export interface IndexedFile {
  id: string;
  content: Content;
  fields: Field[];
  /** Absent for unsaved edits. */
  revision?: string;
}

const longestGlimpse = 1_000_000;

/** The texts of a workspace's files, kept in memory. Only files that have changed are read again. */
export class TextIndex {
  private ids: string[] = [];
  private unlisted: string[] = [];
  /** A file that cannot be read has a stamp alone. */
  private readonly known = new Map<string, { stamp: string; file?: IndexedFile }>();
  /** Files that wait to be parsed, each with its raw text in small letters. */
  private readonly waiting = new Map<string, string>();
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
    const ids = [...this.waiting].filter(([, raw]) => raw.includes(this.wanted)).map(([id]) => id);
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
    const stamps = new Map(
      await Promise.all(ids.map(async (id) => [id, await stampOf(this.workspace.pathOf(id))] as const)),
    );
    this.ids = ids;
    this.unlisted = [...unreadable.keys()];
    for (const id of this.known.keys()) if (!stamps.has(id)) this.known.delete(id);
    const changed = ids.filter((id) => !this.known.get(id)?.file || this.known.get(id)?.stamp !== stamps.get(id));
    const directories = new Map<string, Promise<string>>();
    for (const id of changed) this.waiting.set(id, await this.glimpse(id, directories));
    this.prefer(this.wanted);
    while (this.waiting.size > 0) {
      const id = this.likely.pop() ?? changed.pop() ?? '';
      if (this.waiting.delete(id)) this.known.set(id, { stamp: stamps.get(id) ?? '', file: await this.read(id) });
    }
  }

  /** It reads synchronously, which is several times quicker for small files. It follows no link out of the workspace. */
  private async glimpse(id: string, directories: Map<string, Promise<string>>): Promise<string> {
    try {
      await remember(directories, directoryOf(id), () => this.workspace.confined(directoryOf(id)));
      const path = this.workspace.pathOf(id);
      const stats = lstatSync(path);
      return stats.isFile() && stats.size < longestGlimpse ? readFileSync(path, 'utf8').toLowerCase() : '';
    } catch {
      // This only decides the order. The file is read properly afterwards.
      return '';
    }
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
