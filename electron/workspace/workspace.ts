import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import * as z from 'zod';
import { LatherError, toErrorData } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import type { PathStep } from '#shared/values';
import { fileSchemas, formatVersion, newestFormat, type FileKind, type FileOf } from '#shared/workspace/files';
import { collectionsRoot, directoryOf, folderFileName, kindOf, mocksRoot, workspaceId } from '#shared/workspace/ids';
import { readUserFile } from '../base/read-file';
import { writeAtomically } from '../base/atomic-write';
import { withFileLock } from '../base/file-lock';
import { entriesOf, longestPath, safeFileName, unusedName } from './file-names';
import { followLinks, mayExist } from './outside-files';
import { changedYaml, linesIn, parseYaml, revisionOf, writeYaml, yamlText } from './yaml-file';
import { formatNeededBy, omitsEnvelope } from '#shared/workspace/format';
import { isRecord } from '#shared/collections';

export interface Stored<Kind extends FileKind> {
  content: FileOf<Kind>;
  revision: string;
}

const schemas: { [Kind in FileKind]: z.ZodType<FileOf<Kind>> } = {
  ...fileSchemas,
  request: z.preprocess(
    (file) => (isRecord(file) && omitsEnvelope(file) ? { envelope: '', ...file } : file),
    fileSchemas.request,
  ),
};

const roomForRequest = 30;

/** The kinds of file that always go in the same directory. */
const fixedDirectories: Partial<Record<FileKind, string>> = {
  service: 'services',
  environment: 'environments',
  mock: mocksRoot,
};

/** A service and a folder are directories, each with its own file inside. */
const ownFiles: Partial<Record<FileKind, string>> = { service: '/service.yaml', folder: `/${folderFileName}` };

/** The revision of a file that does not exist. */
export const absent = 'absent';

const asWritten = (file: Record<string, unknown>): Record<string, unknown> =>
  omitsEnvelope(file) && file.envelope === '' ? { ...file, envelope: undefined } : file;

/** A workspace folder. It holds no state, so any thread may have its own. */
export class Workspace {
  readonly root: string;

  /** `allowed` are files and folders outside it that its links may lead to, beside those that the user has approved. */
  constructor(
    root: string,
    readonly allowed: readonly string[] = [],
  ) {
    this.root = resolve(root);
  }

  /** Opens the workspace in a folder; with `createAs`, starts one there if there is none. */
  static async open(root: string, createAs?: string, allowed?: readonly string[]): Promise<Workspace> {
    const workspace = new Workspace(basename(root) === workspaceId ? join(root, '..') : root, allowed);
    if (!mayExist(workspace.pathOf(workspaceId))) {
      if (createAs === undefined)
        throw new LatherError(
          'not-found',
          `${workspace.root} is not a Lather workspace.`,
          `Choose a folder that has a ${workspaceId}, or start a new workspace there.`,
        );
      await workspace.write(
        'workspace',
        workspaceId,
        {
          format: formatVersion,
          name: createAs || basename(workspace.root) || 'Workspace',
          strict: true,
        },
        absent,
      );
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
    const readExpected = async (): Promise<Buffer | undefined> => {
      const present = await this.bytesOf(kind, id);
      if (expected === undefined || expected === (present ? revisionOf(present) : absent)) return present;
      const message = `${id} was ${present ? 'changed' : 'deleted'} outside Lather.`;
      throw new LatherError('conflict', message, 'Choose which version to keep.');
    };
    // A save that is refused, or that changes nothing, needs no lock and so leaves no trace.
    const seen = await readExpected();
    const planned = await this.bytesFor(kind, id, content, seen);
    if (seen?.equals(planned)) return revisionOf(planned);
    const format = formatNeededBy(kind, content);
    if (kind !== 'workspace' && format > formatVersion) await this.raiseFormat(format);

    const path = await this.confined(id);
    return withFileLock(path, async () => {
      const present = await readExpected();
      const isAsSeen = present && seen ? present.equals(seen) : present === seen;
      const bytes = isAsSeen ? planned : await this.bytesFor(kind, id, content, present);
      await writeAtomically(path, bytes, present && (await stat(path)).mode);
      return revisionOf(bytes);
    });
  }

  private async bytesFor<Kind extends FileKind>(
    kind: Kind,
    id: string,
    content: FileOf<Kind>,
    present: Buffer | undefined,
  ): Promise<Buffer> {
    const read = (text: string): FileOf<Kind> => this.parse(kind, id, text);
    // Parsing puts the keys in the schema's order, which tells where a new one goes.
    const wanted: Record<string, unknown> = schemas[kind].parse(content);
    if (kind === 'workspace') {
      // The format never falls, since other files may need it.
      const stated = [wanted, ...(present ? [read(yamlText(present, id))] : [])].map(({ format }) => Number(format));
      wanted.format = Math.max(...stated, formatNeededBy(kind, wanted));
    }
    const written = asWritten(wanted);
    return present
      ? changedYaml(present, written, (text) => asWritten(read(text)), id)
      : Buffer.from(writeYaml(written));
  }

  private raiseFormat(format: number): Promise<void> {
    return this.change('workspace', workspaceId, (file) => ({ ...file, format }));
  }

  /** The real path of one of the workspace's files. It throws if a link leads to a place that the user has not allowed. */
  confined(id: string): Promise<string> {
    return followLinks(this.root, id, this.allowed);
  }

  async change<Kind extends FileKind>(
    kind: Kind,
    id: string,
    edit: (content: FileOf<Kind>) => FileOf<Kind>,
  ): Promise<void> {
    const { content, revision } = await this.read(kind, id);
    await this.write(kind, id, edit(content), revision);
  }

  /**
   * An id that is free, for a new file of this name. `parent` is the id of a folder, for what goes in one.
   * `longestInside` is the length of the longest path in a folder that is moved or copied.
   */
  async freeId(
    kind: Exclude<FileKind, 'workspace'>,
    name: string,
    parent?: string,
    except?: string,
    longestInside = 0,
  ): Promise<string> {
    const directory = fixedDirectories[kind] ?? (parent ? directoryOf(parent) : collectionsRoot);
    const ownFile = ownFiles[kind] ?? '';
    const taken = (await entriesOf(this.pathOf(directory))).filter(
      (entry) => `${directory}/${entry}${ownFile}` !== except,
    );
    // A folder takes half of the room that is left, so that what goes into it later has some too.
    const room = longestPath - directory.length - '/ 999.yaml'.length;
    const longest = ownFile ? Math.min((room - roomForRequest) / 2, room - longestInside) : room;
    const stem = safeFileName(name, Math.floor(longest));
    return `${directory}/${unusedName(stem, ownFile ? '' : '.yaml', [...taken, folderFileName])}${ownFile}`;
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
      return await readUserFile(await this.confined(id), defaultLimits, 'messageMegabytes');
    } catch (error) {
      const { code, message } = toErrorData(error);
      if (code === 'not-found') return undefined;
      // The usual hint to raise the limit does not apply, because the limits are read from these very files.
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
