import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type * as z from 'zod';
import { LatherError, toErrorData } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import type { PathStep } from '#shared/values';
import { fileSchemas, formatVersion, newestFormat, type FileKind, type FileOf } from '#shared/workspace/files';
import { collectionsRoot, directoryOf, folderFileName, kindOf, mocksRoot, workspaceId } from '#shared/workspace/ids';
import { readUserFile } from '../exchange/read-file';
import { writeAtomically } from './atomic-write';
import { entriesOf, safeFileName, unusedName } from './file-names';
import { linesIn, parseYaml, revisionOf, writeYaml, yamlText } from './yaml-file';

export interface Stored<Kind extends FileKind> {
  content: FileOf<Kind>;
  revision: string;
}

const schemas: { [Kind in FileKind]: z.ZodType<FileOf<Kind>> } = fileSchemas;

/** The revision of a file that does not exist. */
export const absent = 'absent';

/** The format that the workspace must have once a file is saved. It never falls, since other files may need it. */
function formatNeededFor(
  kind: FileKind,
  before: Record<string, unknown> | undefined,
  after: Record<string, unknown>,
): number {
  const handsDownChecks =
    ['workspace', 'service', 'folder'].includes(kind) && Array.isArray(after.checks) && after.checks.length > 0;
  const stated = kind === 'workspace' ? [before?.format, after.format].filter((each) => typeof each === 'number') : [];
  return Math.max(handsDownChecks ? newestFormat : formatVersion, ...stated);
}

/** A workspace folder. It holds no state, so any thread may have its own. */
export class Workspace {
  readonly root: string;

  constructor(root: string) {
    this.root = resolve(root);
  }

  /** Opens the workspace in a folder; with `createAs`, starts one there if there is none. */
  static async open(root: string, createAs?: string): Promise<Workspace> {
    const workspace = new Workspace(basename(root) === workspaceId ? join(root, '..') : root);
    if (!existsSync(workspace.pathOf(workspaceId))) {
      if (createAs === undefined)
        throw new LatherError(
          'not-found',
          `${workspace.root} is not a Lather workspace.`,
          `Choose a folder that has a ${workspaceId}, or start a new workspace there.`,
        );
      await workspace.write('workspace', workspaceId, {
        format: formatVersion,
        name: createAs || basename(workspace.root) || 'Workspace',
        strict: true,
      });
    }
    await workspace.read('workspace', workspaceId);
    return workspace;
  }

  pathOf(id: string): string {
    return join(this.root, ...id.split('/'));
  }

  async read<Kind extends FileKind>(kind: Kind, id: string): Promise<Stored<Kind>> {
    const bytes = await this.bytesOf(kind, id);
    if (bytes) return { content: this.parse(kind, id, yamlText(bytes, id)), revision: revisionOf(bytes) };
    // A folder that someone made by hand has no file until something is set on it.
    if (kind === 'folder' && existsSync(this.pathOf(directoryOf(id)))) {
      return { content: schemas[kind].parse({ name: basename(directoryOf(id)) }), revision: absent };
    }
    throw new LatherError('not-found', `${id} does not exist.`, 'It may have been moved or deleted outside Lather.');
  }

  /** With `expected`, refuses to overwrite anything but that revision. A file that does not parse is never overwritten. */
  async write<Kind extends FileKind>(
    kind: Kind,
    id: string,
    content: FileOf<Kind>,
    expected?: string,
  ): Promise<string> {
    const present = await this.bytesOf(kind, id);
    if (expected !== undefined && expected !== (present ? revisionOf(present) : absent)) {
      throw new LatherError(
        'conflict',
        `${id} was ${present ? 'changed' : 'deleted'} outside Lather.`,
        'Choose which version to keep.',
      );
    }
    const presentText = present && yamlText(present, id);
    const before = presentText === undefined ? undefined : this.parse(kind, id, presentText);
    // Parsing puts the keys in the schema's order, which keeps diffs small.
    const after = schemas[kind].parse(content);
    const format = formatNeededFor(kind, before, after);
    if (kind !== 'workspace' && format > formatVersion)
      await this.change('workspace', workspaceId, (file) => ({ ...file, format: Math.max(file.format, format) }));
    const text = Buffer.from(writeYaml(kind === 'workspace' ? { ...after, format } : after, presentText));
    if (!present?.equals(text)) await writeAtomically(this.pathOf(id), text);
    return revisionOf(text);
  }

  async change<Kind extends FileKind>(
    kind: Kind,
    id: string,
    edit: (content: FileOf<Kind>) => FileOf<Kind>,
  ): Promise<void> {
    const { content, revision } = await this.read(kind, id);
    await this.write(kind, id, edit(content), revision);
  }

  /** An id that is free, for a new file of this name. `parent` is the id of a folder, for what goes in one. */
  async freeId(kind: Exclude<FileKind, 'workspace'>, name: string, parent?: string, except?: string): Promise<string> {
    const directory =
      { service: 'services', environment: 'environments', mock: mocksRoot, folder: undefined, request: undefined }[
        kind
      ] ?? (parent ? directoryOf(parent) : collectionsRoot);
    const ownFile = { service: '/service.yaml', folder: `/${folderFileName}`, request: '', environment: '', mock: '' }[
      kind
    ];
    const taken = (await entriesOf(this.pathOf(directory))).filter(
      (entry) => `${directory}/${entry}${ownFile}` !== except,
    );
    return `${directory}/${unusedName(safeFileName(name), ownFile ? '' : '.yaml', [...taken, folderFileName])}${ownFile}`;
  }

  /** Gives the line of each key in a file. Undefined if there is no such file. */
  async linesOf(id: string): Promise<((key: readonly PathStep[]) => number) | undefined> {
    const kind = kindOf(id);
    const bytes = kind && (await this.bytesOf(kind, id));
    return bytes && linesIn(yamlText(bytes, id));
  }

  private async bytesOf(kind: FileKind, id: string): Promise<Buffer | undefined> {
    if (kindOf(id) !== kind)
      throw new LatherError(
        'usage',
        `${id} is not a ${kind} file of the workspace.`,
        'See docs/workspace.md for its layout.',
      );
    try {
      return await readUserFile(this.pathOf(id), defaultLimits, 'messageMegabytes');
    } catch (error) {
      const { code, message } = toErrorData(error);
      if (code === 'not-found') return undefined;
      // The limits are themselves in these files.
      throw code === 'limit' ? new LatherError(code, message, 'Send large content as an attachment.') : error;
    }
  }

  private parse<Kind extends FileKind>(kind: Kind, id: string, text: string): FileOf<Kind> {
    // Checked before the rest, which a newer Lather may have changed in any way.
    const format = kind === 'workspace' ? Number(/^["']?format["']?:\s*(\d+)/m.exec(text)?.[1]) : NaN;
    if (format > newestFormat) {
      const message = `This workspace has format ${format}, from a newer Lather. This one reads up to format ${newestFormat}.`;
      throw new LatherError('newer-format', message, 'Update Lather. The workspace has not been changed.', {
        file: id,
      });
    }
    return parseYaml(text, schemas[kind], id);
  }
}
