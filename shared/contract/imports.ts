import * as z from 'zod';
import { job, method, target, text } from './method';

/** Something that did not carry over. */
export interface Skipped {
  what: string;
  why: string;
}

export interface Place extends Skipped {
  /** The file of the workspace that it is in, if there is one. */
  id?: string;
}

export interface Cause {
  cause: string;
  places: Place[];
}

/** A case is whole if all its steps, checks and scripts that are turned on were carried over. */
export interface WholeCases {
  total: number;
  whole: number;
  /** The whole cases that need neither Java nor Groovy. */
  wholeWithoutGroovy: number;
  /** These two count among all cases, whole or not. */
  needGroovy: number;
  needClasses: number;
  /** The cases that read the operating system's variables, which needs consent. Absent if there are none. */
  needEnvironment?: number;
  /** What their scripts name that Java, Groovy and Lather do not have. */
  classes: string[];
}

/** Files that a project names above its own folder, and the nearest folder that has them all. */
export interface WantedRoot {
  folder: string;
  files: string[];
}

export interface ImportReport {
  /** Only for a SoapUI project that has test cases. */
  cases?: WholeCases;
  wantedRoot?: WantedRoot;
  /** What the input turned out to be, such as "SoapUI project". */
  format: string;
  services: number;
  requests: number;
  mocks: number;
  environments: number;
  skipped: Skipped[];
  /** The same as `skipped`, grouped. */
  causes: Cause[];
  /** What carried over, but not quite as it was. */
  notes: string[];
  /** The ids of the services, collections, loose requests, environments and mocks that were made. */
  created: string[];
}

const source = z.union([z.object({ path: text }), z.object({ text }), z.object({ base64: text, name: text })]);
export type ImportSource = z.infer<typeof source>;

export const importMethods = {
  /**
   * Undefined for a WSDL or a descriptor, which the wizard takes. A SoapUI project may read files under `root`. With
   * `asksForRoot`, nothing is written if it names others that a root would reach.
   */
  'import.run': method({ source, job, root: text.optional(), asksForRoot: z.boolean().optional() }).gives<
    ImportReport | { question: WantedRoot } | undefined
  >(),
};

export const exportMethods = {
  /** Folders and requests by id, or with none every collection. Gives what could not be written. */
  'export.write': method({ ids: z.array(text), format: z.enum(['postman', 'curl']), file: text }).gives<Skipped[]>(),
  /** The request as a command, with secrets masked. Nothing is sent. */
  'export.curl': method({ target }).gives<string>(),
};
