import * as z from 'zod';
import { job, method, target, text } from './method';

/** Something that did not carry over. */
export interface Skipped {
  what: string;
  why: string;
}

export interface ImportReport {
  /** What the input turned out to be, such as "SoapUI project". */
  format: string;
  services: number;
  requests: number;
  mocks: number;
  environments: number;
  skipped: Skipped[];
  /** What carried over, but not quite as it was. */
  notes: string[];
  /** The ids of the services, collections, loose requests, environments and mocks that were made. */
  created: string[];
}

const source = z.union([z.object({ path: text }), z.object({ text }), z.object({ base64: text, name: text })]);
export type ImportSource = z.infer<typeof source>;

export const importMethods = {
  /** Undefined for a WSDL or a descriptor, which the wizard takes. */
  'import.run': method({ source, job }).gives<ImportReport | undefined>(),
};

export const exportMethods = {
  /** Folders and requests by id, or with none every collection. Gives what could not be written. */
  'export.write': method({ ids: z.array(text), format: z.enum(['postman', 'curl']), file: text }).gives<Skipped[]>(),
  /** The request as a command, with secrets masked. Nothing is sent. */
  'export.curl': method({ target }).gives<string>(),
};
