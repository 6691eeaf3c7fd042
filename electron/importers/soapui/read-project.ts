import type { Limits } from '#shared/limits';
import { childrenNamed } from '../../soap/xml/element';
import type { Imported } from '../imported';
import { attributeAt, nameOf } from './config';
import { notesFrom, reportOtherDescriptions } from './descriptions';
import { readEnvironments } from './environments';
import { addGroovyProject, noteOtherNeeds } from './groovy-project';
import { readInterfaces } from './interfaces';
import { keepProjectLeftovers, maskKeptContent } from './kept-content';
import { neverRun, reportUnsupported } from './leftovers';
import { readMocks } from './mocks';
import { isWithin, requireRoot, resourceRootOf } from './nearby-files';
import { openProject, type ProjectSource } from './project-file';
import { gatherProject } from './project-folder';
import { Reading, type RunChoices } from './reading';
import { readSavedRequests } from './requests';
import { readSuites } from './suites';
import { projectSite, propagateSecrets, writeVariables } from './variables';
import { wantedRootOf, wholeCasesOf } from './whole-cases';

async function convert(reading: Reading, allowedRoot: string | undefined): Promise<void> {
  if (allowedRoot !== undefined) reading.allowedRoot = await requireRoot(allowedRoot, reading.folder);
  await readParts(reading);
  gatherProject(reading);
  maskKeptContent(reading);
  reading.imported.cases = wholeCasesOf(reading);
  noteOtherNeeds(reading);
  reading.imported.wantedRoot = wantedRootOf(reading);
}

async function readParts(reading: Reading): Promise<void> {
  const { root, choices, imported } = reading;
  const site = projectSite(reading);
  const interfaces = await readInterfaces(site);
  if (!choices) await readSavedRequests(site, interfaces);
  await readSuites(site, interfaces);
  if (!choices || reading.scripts.startMocks) readMocks(site, interfaces);
  if (!choices) reportUnsupported(root, { restMockService: 'a REST mock', loadUiTest: 'a load test' }, site);
  keepProjectLeftovers(site);
  propagateSecrets(site);
  readEnvironments(site, interfaces);
  for (const each of childrenNamed(root, 'eventHandlers')) reading.skip(`The event handler ${nameOf(each)}`, neverRun);
  imported.workspaceNotes = notesFrom(reading, root);
  if (!choices) reportOtherDescriptions(reading);
  writeVariables(site);
  addGroovyProject(site);
}

/** Reads a project file or a composite project's folder. It uses no network and runs nothing of the project's. */
export async function readSoapUiProject(
  source: ProjectSource,
  limits: Limits,
  allowedRoot?: string,
): Promise<Imported> {
  const reading = new Reading(await openProject(source, limits), limits);
  await convert(reading, allowedRoot);
  return reading.imported;
}

export interface ProjectToRun {
  name: string;
  /** Its collections are the chosen suites or, for a project with Groovy, the project with those inside it. */
  imported: Imported;
  /** The names of the suite and the case of each case to run. Absent if `imported` has no others. */
  chosenCases?: string[][];
  /** The environment that is active in ReadyAPI. */
  environment?: string;
  /** What a relative output folder starts from, if the project says and it is within the project's folder. */
  resourceRoot?: string;
  /** The keystores in the project's folder, which the run may use. */
  keystores: string[];
}

/** Reads only the suites, as testrunner's options choose and change them. */
export async function readSoapUiSuites(
  path: string,
  limits: Limits,
  choices: RunChoices,
  allowedRoot?: string,
): Promise<ProjectToRun> {
  const reading = new Reading(await openProject({ path }, limits), limits, choices);
  await convert(reading, allowedRoot);
  const { root, imported, folder = '' } = reading;
  const active = attributeAt(root, 'activeEnvironment');
  const resourceRoot = resourceRootOf(reading);
  return {
    name: nameOf(root),
    imported,
    chosenCases: reading.chosenCases,
    environment: childrenNamed(root, 'environment').some((each) => nameOf(each) === active) ? active : undefined,
    resourceRoot: resourceRoot && isWithin(folder, resourceRoot) ? resourceRoot : undefined,
    keystores: [...reading.keystores],
  };
}

/** The names of a project and its suites, and where its output goes. Nothing is converted. */
export async function outlineOfProject(
  path: string,
  limits: Limits,
): Promise<{ name: string; suites: string[]; resourceRoot?: string }> {
  const { root, folder = '' } = await openProject({ path }, limits);
  const resourceRoot = resourceRootOf({ root, folder });
  return {
    name: nameOf(root),
    suites: childrenNamed(root, 'testSuite').map(nameOf),
    resourceRoot: resourceRoot && isWithin(folder, resourceRoot) ? resourceRoot : undefined,
  };
}
