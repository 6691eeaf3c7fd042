import { extname, posix, relative, sep } from 'node:path';
import { getOwn, setOwn } from '#shared/collections';
import type { ImportReport } from '#shared/contract/imports';
import { groupByCause } from '#shared/import-report';
import type { FileKind } from '#shared/workspace/files';
import { foldersAbove, serviceId, workspaceId } from '#shared/workspace/ids';
import { sendsRequest, stepKindOf } from '#shared/workspace/step';
import { addService } from '../workspace/add-service';
import { writeAtomically } from '../base/atomic-write';
import { entriesOf, safeFileName, unusedName } from '../workspace/file-names';
import { scanWorkspace } from '../workspace/scan';
import type { Secret } from '../workspace/secret-store';
import { absent, type Workspace } from '../workspace/workspace';
import type { Imported, ImportedItem, ImportedVariables } from './imported';
import { Places } from './places';
import { withRenamedVariables } from './rename-variables';

export interface Written {
  report: ImportReport;
  /** The values of secrets are written to no file. The caller must store them. */
  secrets: Secret[];
}

const filesFolder = 'files';

const declared = ({ variables, secrets }: ImportedVariables) => ({
  variables: variables.size > 0 ? Object.fromEntries(variables) : undefined,
  secrets: secrets.size > 0 ? [...secrets.keys()] : undefined,
});

const valuesOf = (owner: string, { secrets }: ImportedVariables): Secret[] =>
  [...secrets].flatMap(([name, value]) => (value === undefined ? [] : { owner, name, value }));

/** Adds an import to a workspace. Nothing that is there changes: what would clash gets another name, and a note. */
export async function writeImport(workspace: Workspace, given: Imported): Promise<Written> {
  const { entries } = await scanWorkspace(workspace);
  const imported = withRenamedVariables(given, (await workspace.read('workspace', workspaceId)).content);
  const { format, skipped, notes } = imported;
  const places = new Places();
  const report: ImportReport = {
    cases: imported.cases,
    wantedRoot: imported.wantedRoot,
    format,
    services: 0,
    requests: 0,
    mocks: 0,
    environments: 0,
    skipped,
    causes: [],
    notes: [...notes],
    created: [],
  };
  const secrets = valuesOf(workspaceId, imported);
  const top = entries.filter(({ id }) => foldersAbove(id).length === 0);

  const taken = new Map<FileKind, string[]>();
  const freeName = (kind: FileKind, wanted: string): string => {
    const present = top.filter((entry) => entry.kind === kind).map(({ name }) => name);
    const name = unusedName(wanted, '', [...present, ...(taken.get(kind) ?? [])]);
    taken.set(kind, [...(taken.get(kind) ?? []), name]);
    if (name !== wanted && unusedName(wanted, '', present) !== wanted)
      report.notes.push(
        `The workspace already has the ${kind === 'folder' ? 'collection' : kind} ${wanted}, so this one is ${name}.`,
      );
    return name;
  };

  const services = new Map<string | undefined, string>();
  for (const [key, { file, definition }] of imported.services) {
    const service = await addService(workspace, { ...file, name: freeName('service', file.name) }, definition);
    services.set(key, service);
    places.add(`The interface ${file.name}`, serviceId(service));
    report.services++;
    report.created.push(serviceId(service));
  }

  const paths = new Map<string, string>();
  for (const [key, bytes] of imported.files) {
    const name = safeFileName(posix.basename(key.replaceAll('\\', '/')));
    const extension = extname(name);
    const free = unusedName(
      name.slice(0, name.length - extension.length),
      extension,
      await entriesOf(workspace.pathOf(filesFolder)),
    );
    paths.set(key, `${filesFolder}/${free}`);
    await writeAtomically(await workspace.confined(`${filesFolder}/${free}`), bytes);
  }
  const located = <Holder extends { file: string }>(holder: Holder): Holder => ({
    ...holder,
    file: paths.get(holder.file) ?? holder.file,
  });

  const writeItem = async (
    item: ImportedItem,
    position: number,
    parent?: string,
    above: string[] = [],
  ): Promise<string> => {
    const kind = item.items ? 'folder' : 'request';
    const name = parent ? item.file.name : freeName(kind, item.file.name);
    const id = await workspace.freeId(kind, name, parent);
    // The source has no such level as a loop's folder, and the report does not name a SoapUI project.
    const isAdded = item.items && (item.role === 'project' || item.role === 'group' || item.file.data !== undefined);
    const names = isAdded ? above : [...above, item.file.name];
    if (item.items && item.role === 'project') places.project = id;
    else if (!isAdded) places.add(names.join(' / '), id);
    if (item.items) {
      const { soapui } = item.file;
      // A relative path still holds in another clone of the repository.
      const path = soapui?.path && relative(workspace.root, soapui.path).replaceAll(sep, '/');
      await workspace.write(
        'folder',
        id,
        {
          ...item.file,
          name,
          position,
          data: item.file.data && located(item.file.data),
          soapui: soapui && { ...soapui, path },
        },
        absent,
      );
      for (const [index, inner] of item.items.entries()) await writeItem(inner, index + 1, id, names);
    } else {
      const { service, attachments, step } = item.file;
      const stepKind = stepKindOf(item.file);
      const file = {
        ...item.file,
        name,
        position,
        kind: stepKind === 'soap' ? undefined : stepKind,
        unconverted: step?.skip ? true : undefined,
        service: services.get(service) ?? service,
        attachments: attachments?.map(located),
      };
      await workspace.write('request', id, file, absent);
      if (sendsRequest(stepKind)) report.requests++;
    }
    return id;
  };
  const last = Math.floor(top.reduce((most, { position = 0 }) => Math.max(most, position), 0));
  for (const [index, item] of imported.collections.entries()) {
    const id = await writeItem(item, last + index + 1);
    report.created.push(id);
  }

  for (const environment of imported.environments) {
    const name = freeName('environment', environment.name);
    const id = await workspace.freeId('environment', name);
    await workspace.write('environment', id, { name, ...declared(environment) }, absent);
    secrets.push(...valuesOf(id, environment));
    report.environments++;
    report.created.push(id);
  }

  for (const mock of imported.mocks) {
    const name = freeName('mock', mock.name);
    const id = await workspace.freeId('mock', name);
    await workspace.write('mock', id, { ...mock, name, service: services.get(mock.service) ?? mock.service }, absent);
    places.add(mock.name, id);
    report.mocks++;
    report.created.push(id);
  }

  if (imported.variables.size + imported.secrets.size > 0)
    await workspace.change('workspace', workspaceId, (file) => {
      const variables = { ...file.variables };
      for (const [name, value] of imported.variables)
        if (getOwn(variables, name) === undefined) setOwn(variables, name, value);
      const names = [...new Set([...(file.secrets ?? []), ...imported.secrets.keys()])];
      return {
        ...file,
        variables: Object.keys(variables).length > 0 ? variables : undefined,
        secrets: names.length > 0 ? names : undefined,
      };
    });
  const { workspaceNotes } = imported;
  if (workspaceNotes)
    await workspace.change('workspace', workspaceId, (file) => {
      if (file.notes?.includes(workspaceNotes)) return file;
      return { ...file, notes: file.notes ? `${file.notes}\n\n${workspaceNotes}` : workspaceNotes };
    });
  report.causes = groupByCause(skipped.map((each) => places.locate(each)));
  return { report, secrets };
}
