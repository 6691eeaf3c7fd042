import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { fileFaults, messageOf, systemCodeOf, type ErrorData } from '#shared/errors';
import { warning, type Problem } from '#shared/problems';
import { collectionsRoot, folderFileName, kindOf, mocksRoot, workspaceId } from '#shared/workspace/ids';
import type { Workspace } from './workspace';

/** What a workspace's directories hold, before any file is read. */
export interface Listing {
  /** The ids of the workspace's own files. */
  ids: string[];
  /** The directories to watch for changes. */
  directories: string[];
  /** Directories that could not be listed. */
  unreadable: Map<string, ErrorData>;
  /** What looks as if it was meant to be part of the workspace, and is not. */
  leftOut: Problem[];
}

/** How many levels of folders each part of a workspace has. */
const depths = { services: 1, environments: 0, [mocksRoot]: 0, [collectionsRoot]: 64 };

const looksLikeYaml = (name: string): boolean => /\.ya?ml(\.txt)?$/i.test(name);

/** Tools keep their own files under these names. */
const isToolFile = (name: string): boolean => /^\.(git.*|svn|hg|vscode|idea|[_#].*|lather-.*)$/.test(name);

function whyLeftOut(path: string, name: string): [why: string, hint: string] {
  if (name.startsWith('.')) return ['its name starts with a dot', 'Rename it.'];
  if (!name.endsWith('.yaml')) return ['its name does not end in .yaml', 'Rename it, with .yaml in small letters.'];
  if (path.includes('\\')) return ['its path has a backslash', 'Rename it.'];
  if (path.startsWith('services/')) return ['a service is read from services/NAME/service.yaml', 'Move or rename it.'];
  return ['it is in no collection', 'Move it into the folder of a collection.'];
}

class Lister {
  readonly listing: Listing = { ids: [workspaceId], directories: [''], unreadable: new Map(), leftOut: [] };

  constructor(private readonly workspace: Workspace) {}

  async visit(directory: string, depth: number): Promise<void> {
    const found = await this.list(directory);
    if (directory.startsWith(`${collectionsRoot}/`)) this.addFile(`${directory}/${folderFileName}`, folderFileName);
    if (!found) return;
    this.listing.directories.push(directory);
    for (const entry of found.filter(({ name }) => !isToolFile(name))) {
      const path = `${directory}/${entry.name}`;
      if (entry.isDirectory()) await this.addDirectory(path, entry.name, depth);
      else if (entry.isSymbolicLink() && !entry.name.endsWith('.yaml')) await this.addLink(path, entry.name);
      else if (entry.name !== folderFileName || directory === collectionsRoot) this.addFile(path, entry.name);
    }
  }

  /** Folders at the top that are spelt nearly as one of the workspace's own. */
  async noteMisspeltParts(): Promise<void> {
    for (const { name } of (await this.list('')) ?? []) {
      const meant = Object.keys(depths).find((part) => [part, part.slice(0, -1)].includes(name.toLowerCase()));
      // Where the file system ignores case, the folder has been read under its right name.
      const wasRead = meant === name.toLowerCase() && this.listing.directories.includes(meant);
      if (meant && meant !== name && !wasRead && (await this.holdsYaml(name)))
        this.leaveOut(name, `the folder must be named ${meant}`, 'Rename it.');
    }
  }

  private async list(directory: string): Promise<Dirent[] | undefined> {
    try {
      return await readdir(this.workspace.pathOf(directory), { withFileTypes: true });
    } catch (error) {
      const code = systemCodeOf(error) ?? '';
      if (code === 'ENOENT' && !directory.includes('/')) return undefined;
      const [cause = messageOf(error), hint = 'Try again.'] = fileFaults[code] ?? [];
      const message = `The folder ${directory} cannot be read: ${cause}.`;
      this.listing.unreadable.set(directory, { code: 'file', message, hint, file: directory });
      return undefined;
    }
  }

  private addFile(path: string, name: string): void {
    if (kindOf(path)) this.listing.ids.push(path);
    else if (looksLikeYaml(name)) this.leaveOut(path, ...whyLeftOut(path, name));
  }

  private async addDirectory(path: string, name: string, depth: number): Promise<void> {
    const isHidden = name.startsWith('.');
    if (depth > 0 && !isHidden) {
      await this.visit(path, depth - 1);
      return;
    }
    if (path.startsWith('services/') && !isHidden) return;
    if (!(await this.holdsYaml(path))) return;
    if (isHidden) this.leaveOut(path, 'its name starts with a dot', 'Rename it.');
    else this.leaveOut(path, 'folders cannot be nested so deeply here', 'Move its files up.');
  }

  /** A link may lead anywhere, so it is not followed. A linked service is read when a request names it. */
  private async addLink(path: string, name: string): Promise<void> {
    if (path.startsWith('services/')) return;
    // A link that leads nowhere may have been a folder of requests on another computer.
    const isFile = await stat(this.workspace.pathOf(path)).then(
      (stats) => stats.isFile(),
      () => false,
    );
    if (isFile) this.addFile(path, name);
    else this.leaveOut(path, 'it is a link to a folder', 'Put the folder itself here.');
  }

  /** A directory that cannot be listed is assumed to hold YAML. */
  private async holdsYaml(directory: string, depth = 8): Promise<boolean> {
    let found: Dirent[];
    try {
      found = await readdir(this.workspace.pathOf(directory), { withFileTypes: true });
    } catch (error) {
      return systemCodeOf(error) !== 'ENOTDIR';
    }
    for (const entry of found.filter(({ name }) => !isToolFile(name))) {
      if (looksLikeYaml(entry.name)) return true;
      if (entry.isDirectory() && depth > 0 && (await this.holdsYaml(`${directory}/${entry.name}`, depth - 1)))
        return true;
    }
    return false;
  }

  private leaveOut(path: string, why: string, hint: string): void {
    this.listing.leftOut.push(warning('left-out', `${path} is left out, because ${why}.`, hint, { file: path }));
  }
}

export async function listWorkspace(workspace: Workspace): Promise<Listing> {
  const lister = new Lister(workspace);
  for (const [part, depth] of Object.entries(depths)) await lister.visit(part, depth);
  await lister.noteMisspeltParts();
  return lister.listing;
}
