import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { LatherError, toErrorData } from '#shared/errors';
import { defaultLimits, type Limits } from '#shared/limits';
import { logAndContinue } from '#shared/log';
import { definitionIndexSchema } from '#shared/workspace/service';
import { filesIgnoringCase, onlyFile } from '../base/find-file';
import { readUserFile } from '../base/read-file';
import { withoutCredentials } from '../secrets/addresses';
import { differsOnlyInCase, documentAt } from '../soap/wsdl/addresses';
import { loadDefinition } from '../soap/wsdl/definition';
import { displayAddress, isWsdlRoot, type DocumentSource } from '../soap/wsdl/documents';
import type { Definition, DefinitionDocument } from '../soap/wsdl/model';
import { renamePatiently, temporaryBeside, writeAtomically } from '../base/atomic-write';
import { safeFileName, unusedName } from './file-names';
import type { Workspace } from './workspace';
import { parseYaml, writeYaml, yamlText } from './yaml-file';

const indexName = 'index.yaml';

export function definitionDirectory(workspace: Workspace, service: string): string {
  return workspace.pathOf(`services/${service}/definition`);
}

function fileNameFor({ address, root }: DefinitionDocument, taken: string[]): string {
  const last = displayAddress(withoutCredentials(address)).split(/[/\\]/).findLast(Boolean) ?? '';
  const stem = last
    .replace(/\?(single)?wsdl$/i, '')
    .replace(/\.(wsdl|xsd|xml)$/i, '')
    .replace(/[?=&]+/g, '-');
  return unusedName(safeFileName(stem), isWsdlRoot(root) ? '.wsdl' : '.xsd', taken);
}

async function writeDocuments(folder: string, definition: Definition): Promise<void> {
  const taken: string[] = [];
  const documents = [];
  for (const document of definition.documents) {
    const file = fileNameFor(document, taken);
    const [address = '', base] = [document.address, document.base].map(withoutCredentials);
    taken.push(file);
    documents.push({ file, address, base: base === address ? undefined : base, charset: document.charset });
    await writeAtomically(join(folder, file), document.bytes);
  }
  await writeAtomically(join(folder, indexName), writeYaml({ documents }));
}

/** Stores the documents byte for byte. The folder is built aside and swapped in, so it is never half of each. */
export async function storeDefinition(workspace: Workspace, service: string, definition: Definition): Promise<void> {
  await workspace.confined(`services/${service}`);
  const directory = definitionDirectory(workspace, service);
  const fresh = temporaryBeside(directory);
  try {
    await writeDocuments(fresh, definition);
  } catch (error) {
    await rm(fresh, { recursive: true, force: true }).catch(logAndContinue(`Removing ${fresh}`));
    throw error;
  }
  const previous = previousOf(directory);
  if (existsSync(directory)) {
    await rm(previous, { recursive: true, force: true });
    await renamePatiently(directory, previous);
  }
  await renamePatiently(fresh, directory);
  await rm(previous, { recursive: true, force: true });
}

const previousOf = (directory: string): string => join(directory, '..', '.definition-previous');

/** Loads a service's definition from the workspace alone: it never uses the network. */
export async function loadStoredDefinition(
  workspace: Workspace,
  service: string,
  limits: Limits = defaultLimits,
): Promise<Definition> {
  const current = definitionDirectory(workspace, service);
  // A crash between the two renames of an update leaves only the previous one.
  const directory = !existsSync(current) && existsSync(previousOf(current)) ? previousOf(current) : current;
  const confined = (file: string): Promise<string> =>
    workspace.confined(`services/${service}/${basename(directory)}/${file}`);
  const read = async (file: string): Promise<Buffer> => {
    const path = await confined(file);
    // Git on Windows does not notice when an update changes only the case of a file's name.
    const alike = existsSync(path) ? undefined : onlyFile(path, await filesIgnoringCase(directory, file));
    return readUserFile(alike ? await confined(basename(alike)) : path, limits, 'definitionMegabytes');
  };
  /** Loading goes on without an import that it cannot fetch, but a stored one that cannot be read is not missing. */
  const failures: unknown[] = [];
  const indexId = `services/${service}/definition/${indexName}`;
  const { documents } = parseYaml(yamlText(await read(indexName), indexId), definitionIndexSchema, indexId);

  const entryFor = (address: string) =>
    documentAt(documents, address) ?? documentAt(documents, withoutCredentials(address));
  const source: DocumentSource = {
    isChosen: (address) => entryFor(address) !== undefined,
    fetch: async (address) => {
      const entry = entryFor(address);
      if (!entry)
        throw new LatherError(
          'missing-import',
          'It was not there when the service was added. Update the definition to try again.',
          '',
        );
      try {
        const base = entry.base ?? (differsOnlyInCase(entry.address, address) ? entry.address : undefined);
        return { bytes: await read(entry.file), base, charset: entry.charset };
      } catch (error) {
        if (toErrorData(error).code !== 'not-found') failures.push(error);
        throw error;
      }
    },
  };
  const definition = await loadDefinition(documents[0]?.address ?? '', source, limits);
  if (failures.length > 0) throw failures[0];
  return definition;
}
