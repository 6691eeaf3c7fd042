import type { Skipped, WantedRoot, WholeCases } from '#shared/contract/imports';
import { placeholdersIn } from '#shared/templates';
import type { FolderFile, RequestFile } from '#shared/workspace/files';
import type { MockFile } from '#shared/workspace/mock';
import type { ServiceFile } from '#shared/workspace/service';
import { couldBePassword, isCredentialParameter, isPasswordElement } from '../secrets/names';
import type { Definition } from '../soap/wsdl/model';
import { attribute, lineage, type XmlElement } from '../soap/xml/element';

export interface ImportedFolder {
  file: FolderFile;
  /** The items in order. They get their positions when they are written. */
  items: ImportedItem[];
  /** What it was in a SoapUI project. The report's places leave out a project, and a group that the import has added. */
  role?: 'project' | 'group' | 'suite' | 'case';
}

export type ImportedItem = ImportedFolder | { file: RequestFile; items?: undefined };

export interface ImportedVariables {
  variables: Map<string, string>;
  /** With no value, a secret is only declared. */
  secrets: Map<string, string | undefined>;
}

/** The result of reading another tool's file, before anything is written. Its variables go to the workspace. */
export interface Imported extends ImportedVariables {
  format: string;
  /** Requests and mocks name a service by its key here. */
  services: Map<string, { file: ServiceFile; definition?: Definition }>;
  collections: ImportedItem[];
  environments: (ImportedVariables & { name: string })[];
  mocks: MockFile[];
  /** The files of attachments and tables, which refer to them by key. The key's last segment becomes the file name. */
  files: Map<string, Uint8Array>;
  /** What goes into the workspace's own `notes`. */
  workspaceNotes?: string;
  cases?: WholeCases;
  wantedRoot?: WantedRoot;
  skipped: Skipped[];
  /** Remarks for the import's report. */
  notes: string[];
}

export function nothingImported(format: string): Imported {
  return {
    format,
    services: new Map(),
    collections: [],
    environments: [],
    mocks: [],
    files: new Map(),
    variables: new Map(),
    secrets: new Map(),
    skipped: [],
    notes: [],
  };
}

/** The texts as one note, with no repeats. It is undefined if they are all blank. */
export function joinNotes(...texts: (string | undefined)[]): string | undefined {
  return [...new Set(texts.flatMap((text) => text?.trim() || []))].join('\n\n') || undefined;
}

/** An address in pieces, of which those at odd indexes are the values of parameters such as `apiKey`. */
export function splitAtCredentials(address: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { 0: whole, 1: name = '', 2: value = '', index } of address.matchAll(/[?&]([\w.-]+)=([^&]+)/g)) {
    if (!isCredentialParameter(name)) continue;
    pieces.push(address.slice(from, index + whole.length - value.length), value);
    from = index + whole.length;
  }
  return [...pieces, address.slice(from)];
}

/** Whether an element holds a password. A digest does not count, since it is valid only with its own nonce and time. */
export const holdsPassword = (element: XmlElement): boolean =>
  isPasswordElement(element.local) &&
  element.children.length === 0 &&
  couldBePassword(element.text) &&
  !attribute(element, 'Type')?.endsWith('Digest');

/**
 * What stands in the Body is the test's own data, such as a wrong password on purpose. As a secret it would be missing
 * on every other machine, and the imported suite would not run.
 */
export const isTestData = (element: XmlElement): boolean => lineage(element)[1]?.local === 'Body';

export const testDataNote = (place: string, { local }: XmlElement): string =>
  `${place}: <${local}> stays in the Body. If it is a real password, make it a secret.`;

/** Makes a secret of each variable that a credential names, whatever it is called. */
export function concealVariablesIn(holder: ImportedVariables, text: string): void {
  for (const { name } of placeholdersIn(text)) {
    const value = holder.variables.get(name);
    if (!value) continue;
    // The variable is removed before recursing, so that variables which refer to each other cannot loop.
    holder.variables.delete(name);
    if (placeholdersIn(value).length === 0) holder.secrets.set(name, value);
    else holder.variables.set(name, asSecret(holder, `${name}.part`, value));
  }
}

/** Moves a credential out of the files, and gives the text that stands for it. The variables that it names stay. */
export function asSecret(holder: ImportedVariables, wanted: string, value: string): string {
  concealVariablesIn(holder, value);
  const placeholders = placeholdersIn(value);
  // A secret's value is never expanded, so each piece of text between variables becomes a secret of its own.
  const concealRange = (from: number, to?: number): string => {
    const text = value.slice(from, to);
    return (placeholders.length > 0 ? text.trim() : text) === '' ? text : `{{${secretFor(holder, wanted, text)}}}`;
  };
  const leading = placeholders.map(
    ({ start, end }, index) => concealRange(placeholders[index - 1]?.end ?? 0, start) + value.slice(start, end),
  );
  return leading.join('') + concealRange(placeholders.at(-1)?.end ?? 0);
}

function secretFor({ secrets, variables }: ImportedVariables, wanted: string, value: string): string {
  const stem = wanted.replace(/[^\p{L}\p{N}_.-]+/gu, '_');
  let name = stem;
  for (let count = 2; variables.has(name) || (secrets.has(name) && secrets.get(name) !== value); count++)
    name = `${stem}_${count}`;
  secrets.set(name, value);
  return name;
}
