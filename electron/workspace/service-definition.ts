import { join } from 'node:path';
import type { Limits } from '#shared/limits';
import type { Definition } from '../soap/wsdl/model';
import { stampOf } from './scan';
import { definitionDirectory, loadStoredDefinition } from './stored-definition';
import type { Workspace } from './workspace';

/** A large definition takes tens of megabytes, so only those in recent use stay loaded. */
const mostLoaded = 8;
const loaded = new Map<string, { stamp: string; definition: Promise<Definition> }>();

/** A service's stored definition, loaded once for as long as its files stay the same. */
export async function serviceDefinition(workspace: Workspace, service: string, limits: Limits): Promise<Definition> {
  const directory = definitionDirectory(workspace, service);
  // Git and editors replace a file, which shows in its directory's times.
  const stamp = `${await stampOf(directory)} ${await stampOf(join(directory, 'index.yaml'))} ${JSON.stringify(limits)}`;
  const known = loaded.get(directory);
  const entry =
    known?.stamp === stamp ? known : { stamp, definition: loadStoredDefinition(workspace, service, limits) };
  loaded.delete(directory);
  loaded.set(directory, entry);
  for (const oldest of loaded.keys()) if (loaded.size > mostLoaded) loaded.delete(oldest);
  // The caller gets the failure. It is only forgotten here, so that the next call tries again.
  entry.definition.catch(() => loaded.delete(directory));
  return entry.definition;
}
