// A workspace as scripts see it: projects of suites of cases of steps. An import says in each folder what it was. Without
// that, the folder of a step is its case, the collection is its suite, and the workspace is its project.
import { dirname, resolve } from 'node:path';
import { remember } from '#shared/collections';
import type { Entry } from '#shared/contract/workspace';
import { fromErrorData, LatherError } from '#shared/errors';
import type { FolderFile } from '#shared/workspace/files';
import { foldersAbove, inOrder, workspaceId } from '#shared/workspace/ids';
import type { SoapUiOrigin, SoapUiProperties, SoapUiStep } from '#shared/workspace/soapui';
import type { StepKind } from '#shared/workspace/step';
import { scanWorkspace, type Scan } from '../workspace/scan';
import type { Workspace } from '../workspace/workspace';
import type { Fields } from './wire';

export interface Item {
  /** One folder can be both a case and a suite, so this has the role in it. */
  key: string;
  role: 'project' | 'suite' | 'case' | 'step' | 'mock' | 'global';
  name: string;
  /** Its file. It is empty for the workspace's top level, and absent for a step that only holds properties. */
  id?: string;
  /** SoapUI's word for the kind of a step. */
  type?: string;
  parent?: Item;
  /** Absent where its properties are simply the variables of those names. */
  properties?: SoapUiProperties & Partial<SoapUiStep>;
}

const stepTypes: Partial<Record<StepKind, string>> = { soap: 'request', http: 'httprequest', callback: 'mockresponse' };

export const referenceTo = ({ key, role, name, type }: Item): Fields => ({ id: key, role, name, type });

export function enclosing(item: Item | undefined, role: Item['role']): Item | undefined {
  return !item || item.role === role ? item : enclosing(item.parent, role);
}

export class Project {
  private readonly items = new Map<string, Item>();
  private readonly entriesIn = new Map<string, Entry[]>();

  private constructor(
    readonly workspace: Workspace,
    private readonly name: string,
    readonly scan: Scan,
    readonly folders: ReadonlyMap<string, FolderFile>,
  ) {
    for (const entry of scan.entries.filter(({ kind }) => kind === 'request' || kind === 'folder').sort(inOrder))
      remember(this.entriesIn, foldersAbove(entry.id).at(-1) ?? '', () => []).push(entry);
  }

  static async read(workspace: Workspace): Promise<Project> {
    const scan = await scanWorkspace(workspace);
    const folders = new Map<string, FolderFile>();
    for (const { id, kind, error } of scan.entries)
      if (kind === 'folder' && !error) folders.set(id, (await workspace.read('folder', id)).content);
    return new Project(workspace, (await workspace.read('workspace', workspaceId)).content.name, scan, folders);
  }

  item(key: string): Item {
    const item = this.items.get(key);
    if (item) return item;
    throw new LatherError('not-found', `This run does not know ${key}.`, '');
  }

  originOf(item: Item | undefined): SoapUiOrigin | undefined {
    return this.folders.get(item?.id ?? '')?.soapui;
  }

  /** The file that the project was imported from, or else the workspace's own. */
  pathOf(item: Item | undefined): string {
    return resolve(this.workspace.root, this.originOf(enclosing(item, 'project'))?.path ?? workspaceId);
  }

  folderOf(item: Item | undefined): string {
    return dirname(this.pathOf(item));
  }

  /** A set-up or a tear-down of an imported suite or project belongs to that, and every other step to a case. */
  step(id: string, name: string, kind: StepKind, isInPhase = false): Item {
    const known = this.items.get(`step:${id}`);
    if (known) return known;
    const above = foldersAbove(id);
    const folder = above.at(-1) ?? '';
    const role = this.folders.get(folder)?.soapui?.role;
    const isOuter = isInPhase && (role === 'project' || role === 'suite');
    const parent = isOuter
      ? this.folder(role, folder)
      : this.folder('case', this.lastWithRole(above, 'case') ?? folder);
    const origin = this.originOf(parent);
    const listed = origin?.steps?.find((each) => each.name === name);
    const properties = origin && (listed ?? {});
    const type = listed?.loads ? 'properties' : (stepTypes[kind] ?? kind);
    return this.add({ key: `step:${id}`, role: 'step', id, name, type, parent, properties });
  }

  /** The copy of a case that a Run TestCase step runs, and that case itself if it is in the workspace. */
  copyAt(id: string): { copy: Item; original?: Item } {
    const copy = this.folder('case', id);
    const suite = copy.parent?.name === this.originOf(copy)?.suite ? copy.parent : undefined;
    return { copy, original: suite && this.children(suite).find(({ name }) => name === copy.name) };
  }

  mock(id: string, name: string, origin: SoapUiOrigin | undefined): Item {
    const owner = [...this.folders].find(
      ([, { soapui }]) => soapui?.role === 'project' && soapui.name === origin?.project,
    );
    return this.add({
      key: `mock:${id}`,
      role: 'mock',
      id,
      name,
      parent: this.folder('project', owner?.[0] ?? ''),
      properties: origin,
    });
  }

  async mocks(): Promise<Item[]> {
    const items: Item[] = [];
    for (const { id, name } of this.scan.entries.filter(({ kind, error }) => kind === 'mock' && !error))
      items.push(this.mock(id, name, (await this.workspace.read('mock', id)).content.soapui));
    return items;
  }

  /** SoapUI's global properties and Java's system properties, as far as they stand for variables. */
  outside(scope: 'global' | 'system' | 'env', from: Item | undefined): Item {
    const project = enclosing(from, 'project');
    const origin = this.originOf(project);
    const properties = origin && (origin[scope] ?? {});
    return this.add({ key: `${scope}:${project?.id}`, role: 'global', name: scope, parent: project, properties });
  }

  children(item: Item): Item[] {
    const { role, id = '' } = item;
    const origin = this.originOf(item);
    if (role === 'case') return this.stepsOf(item);
    if (role !== 'project' && role !== 'suite') return [];
    const inner = role === 'project' ? 'suite' : 'case';
    const inside = this.entriesIn.get(id) ?? [];
    const isItsOwn = !origin && inside.some(({ kind }) => kind === 'request');
    const folders = (entries: readonly Entry[]): string[] =>
      entries.flatMap((entry) => {
        if (entry.kind !== 'folder') return [];
        return !origin || this.folders.get(entry.id)?.soapui?.role === inner
          ? entry.id
          : folders(this.entriesIn.get(entry.id) ?? []);
      });
    return [...(isItsOwn ? [id] : []), ...folders(inside)].map((each) => this.folder(inner, each));
  }

  /** The steps in SoapUI's order. A loop over a table is a folder here, but its steps are the case's own. */
  private stepsOf(parent: Item): Item[] {
    const origin = this.originOf(parent);
    const within = (folder: string): Item[] =>
      (this.entriesIn.get(folder) ?? []).flatMap(({ id, name, kind, step, stepKind = 'soap', error }) => {
        if (error) throw fromErrorData(error);
        if (step?.phase) return [];
        if (kind === 'request') return this.step(id, name, stepKind);
        if (origin && !this.folders.get(id)?.soapui) return within(id);
        const properties = origin && (origin.steps?.find((each) => each.name === name) ?? {});
        return this.add({ key: `step:${id}`, role: 'step', id, name, type: 'calltestcase', parent, properties });
      });
    const steps = within(parent.id ?? '');
    let place = 0;
    for (const listed of origin?.steps ?? []) {
      const { name, type } = listed;
      const index = steps.findIndex((each) => each.name === name);
      if (index < 0 && !type) continue;
      if (index < 0)
        steps.splice(
          place,
          0,
          this.add({ key: `step:${parent.id}#${name}`, role: 'step', name, type, parent, properties: listed }),
        );
      place = (index < 0 ? place : index) + 1;
    }
    return steps;
  }

  private lastWithRole(ids: readonly string[], role: SoapUiOrigin['role']): string | undefined {
    return ids.findLast((id) => this.folders.get(id)?.soapui?.role === role);
  }

  private folder(role: 'project' | 'suite' | 'case', id: string): Item {
    return remember(this.items, `${role}:${id}`, () => {
      const { name = this.name, soapui } = this.folders.get(id) ?? {};
      const own = soapui?.role === role ? soapui : undefined;
      return {
        key: `${role}:${id}`,
        role,
        id,
        name: own?.name ?? name,
        parent: this.parentOf(role, id),
        properties: own,
      };
    });
  }

  private parentOf(role: Item['role'], id: string): Item | undefined {
    if (role === 'project') return undefined;
    const above = id ? [...foldersAbove(id), id] : [];
    const projectId = this.lastWithRole(above, 'project');
    const project = this.folder('project', projectId ?? '');
    if (role === 'suite') return project;
    // A case that another runs is a copy, whose suite may lie elsewhere.
    const named = this.folders.get(id)?.soapui?.suite;
    const elsewhere = named === undefined ? undefined : this.children(project).find(({ name }) => name === named);
    return (
      elsewhere ??
      this.folder('suite', this.lastWithRole(above, 'suite') ?? above.find((each) => each !== projectId) ?? id)
    );
  }

  private add(item: Item): Item {
    return remember(this.items, item.key, () => item);
  }
}
