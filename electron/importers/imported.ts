import type { Skipped } from '#shared/contract/imports';
import type { FolderFile, RequestFile } from '#shared/workspace/files';
import type { MockFile } from '#shared/workspace/mock';
import type { ServiceFile } from '#shared/workspace/service';
import type { Definition } from '../soap/wsdl/model';

export interface ImportedFolder {
  file: FolderFile;
  /** In order. Positions are given when they are written. */
  items: ImportedItem[];
}

export type ImportedItem = ImportedFolder | { file: RequestFile; items?: undefined };

export interface ImportedVariables {
  variables: Map<string, string>;
  /** With no value, a secret is only declared. */
  secrets: Map<string, string | undefined>;
}

/** What a reader made of another tool's file. Nothing of it is written yet. The variables are the workspace's. */
export interface Imported extends ImportedVariables {
  format: string;
  /** Requests and mocks name a service by its key here. */
  services: Map<string, { file: ServiceFile; definition?: Definition }>;
  collections: ImportedItem[];
  environments: (ImportedVariables & { name: string })[];
  mocks: MockFile[];
  /** Attachments and tables, which name one by its key here. The key's last step becomes its file's name. */
  files: Map<string, Uint8Array>;
  skipped: Skipped[];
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

/** Whether a variable, header or parameter of this name is likely to hold a credential. */
export const soundsSecret = (name: string): boolean =>
  /pass(word|wd|phrase)|pwd|(^|[^a-z])pass$|secret|api[-_ ]?key|token$|^authorization$/i.test(name);

/** Moves a credential out of the files, and gives the text that stands for it. One that names a variable stays. */
export function asSecret({ secrets, variables }: ImportedVariables, wanted: string, value: string): string {
  if (value === '' || /^\{\{[^{}]+\}\}$/.test(value.trim())) return value;
  const stem = wanted.replace(/[^\p{L}\p{N}_.-]+/gu, '_');
  let name = stem;
  for (let count = 2; variables.has(name) || (secrets.has(name) && secrets.get(name) !== value); count++)
    name = `${stem}_${count}`;
  secrets.set(name, value);
  return `{{${name}}}`;
}
