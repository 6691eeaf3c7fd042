import type { Skipped } from '#shared/contract/imports';
import { messageOf } from '#shared/errors';
import { causeLines, countsOf, needsOf, wholeSentence, withSkipped } from '#shared/import-report';
import { openPastedDefinition } from '../../sources/open-definition';
import { secretVariableName } from '../../secrets/names';
import { importDefinition, importDescriptor } from '../../importers/definitions';
import type { Imported } from '../../importers/imported';
import { linkServices } from '../../importers/link-services';
import { readImport, rootNeedsProject } from '../../importers/read-import';
import { writeImport } from '../../importers/write-import';
import { decodeXmlBytes } from '../../soap/xml/charset';
import { dataFolderOf } from '../../workspace/data-folder';
import { homeFolder } from '../../workspace/home-folder';
import { PreferenceStore } from '../../workspace/preferences';
import { SecretStore, type Secret } from '../../workspace/secret-store';
import { Workspace } from '../../workspace/workspace';
import { readInput } from './input';
import { limitsFrom, loadWsdl, type LoadingFlags } from './loading-flags';
import { exitCodes, print, printJson } from './output';
import { advice, whereAllPlacesAre } from './import-advice';

type ImportFlags = LoadingFlags & { into: string; root?: string };

/** How many places of one cause are printed. */
const mostPlaces = 20;

async function read(file: string, flags: ImportFlags): Promise<Imported> {
  const limits = limitsFrom(flags);
  const isAddress = /^(https?|file):/i.test(file);
  if (isAddress && flags.root !== undefined) throw rootNeedsProject();
  if (isAddress) return importDefinition(await loadWsdl(file, flags));
  const found = await readImport(
    file === '-' ? { bytes: await readInput(file, limits) } : { path: file },
    limits,
    flags.root,
  );
  if (!('definition' in found)) return found;
  if (found.definition === 'descriptor') return importDescriptor(decodeXmlBytes(found.bytes).text, file);
  const definition =
    file === '-'
      ? await openPastedDefinition(found.bytes, { timeout: 60, limits, offline: flags.offline })
      : await loadWsdl(file, flags);
  return importDefinition(definition);
}

/**
 * Stores the secrets in a file if the user allows that, since the command line has no keychain.
 * Returns those not stored.
 */
async function keepSecrets({ root }: Workspace, secrets: readonly Secret[]): Promise<Skipped[]> {
  /** Returns the reason if the secrets may not be stored. */
  const keepAll = async (): Promise<string | undefined> => {
    const preferences = new PreferenceStore(homeFolder());
    await preferences.load();
    if (!preferences.current.secretsFile) return 'Secrets are never written to a workspace.';
    const store = new SecretStore(
      dataFolderOf(homeFolder(), root),
      () => undefined,
      () => true,
    );
    for (const { owner, name, value } of secrets) await store.set(owner, name, value);
    return undefined;
  };
  const cause = await keepAll().catch(messageOf);
  if (!cause) return [];
  return secrets.map(({ name }) => ({
    what: `The value of the secret ${name}`,
    why: `${cause} Enter it in the window, or set ${secretVariableName(name)}.`,
  }));
}

export async function run([file = '']: string[], flags: ImportFlags): Promise<number> {
  // Read first, so that a file which cannot be imported leaves no workspace behind.
  const imported = await read(file, flags);
  const workspace = await Workspace.open(flags.into, '');
  await linkServices(workspace, imported);
  const written = await writeImport(workspace, imported);
  const report = withSkipped(written.report, await keepSecrets(workspace, written.secrets));
  if (flags.json) printJson(report);
  else {
    const { cases, causes, notes } = report;
    const left = causes.flatMap((each) => causeLines(each, mostPlaces, whereAllPlacesAre)).map((line) => `  ${line}`);
    print([
      ...(cases ? [wholeSentence(cases)] : []),
      ...needsOf(report, advice),
      `${countsOf(report)} into ${workspace.root}`,
      ...notes,
      ...(left.length > 0 ? ['', 'Not carried over:', ...left] : []),
    ]);
  }
  return exitCodes.success;
}
