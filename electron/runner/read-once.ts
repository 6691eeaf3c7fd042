import { remember } from '#shared/collections';
import type { FileKind } from '#shared/workspace/files';
import { Workspace, type Stored } from '../workspace/workspace';

/** Reads and parses each file only once, so that an edit during a run changes nothing. */
export class ReadOnceWorkspace extends Workspace {
  private readonly files: { [Kind in FileKind]?: Map<string, Promise<Stored<Kind>>> } = {};

  override read<Kind extends FileKind>(kind: Kind, id: string): Promise<Stored<Kind>> {
    const files: { [Each in Kind]?: Map<string, Promise<Stored<Each>>> } = this.files;
    const known = files[kind] ?? new Map<string, Promise<Stored<Kind>>>();
    files[kind] = known;
    return remember(known, id, () => super.read(kind, id));
  }
}
