import * as z from 'zod';
import { index, method, text } from './method';

export interface VariableInfo {
  name: string;
  /** Never given for a secret. */
  value?: string;
  source: 'workspace' | 'environment' | 'folder' | 'table' | 'captured';
  secret?: boolean;
  /** Declared, but with no value yet. */
  missing?: boolean;
  /** For a captured value: the request that it came from, and when. */
  origin?: { name: string; time: number };
}

export interface AskedSecret {
  name: string;
  /** Where its value comes from: the user entered it, the process has `variable`, or there is none. */
  from: 'entered' | 'process' | 'nowhere';
  variable: string;
  /** It comes from the process, and the user has not yet allowed that for this workspace. */
  needsConsent: boolean;
}

/** The table of a folder, and the row that a single request in it is sent on. Rows count from 1. */
export interface ChosenRow {
  folder: string;
  row: number;
  total: number;
}

export type SecretStorage = 'keychain' | 'file' | 'memory';

export const variableMethods = {
  'variables.choose': method({ environment: text.optional() }).gives(),
  /** With the id of a request or a folder: also those of its folders, and the chosen rows of their tables. */
  'variables.list': method({ id: text.optional() }).gives<VariableInfo[]>(),
  /** The tables around a request, outermost first. */
  'variables.rows': method({ id: text }).gives<ChosenRow[]>(),
  /** The first rows of a folder's table, each masked and on one line. */
  'variables.rowTexts': method({ folder: text }).gives<string[]>(),
  'variables.chooseRows': method({ rows: z.record(text, index.min(1)) }).gives(),
  /** With `awaits`, the name of a request, the variable has no value at all until that request gives it one. */
  'variables.forget': method({ name: text, awaits: text.optional() }).gives(),
  /** `owner` is the id of the file that declares the secret. With no value, it is removed. */
  'secrets.set': method({ owner: text, name: text, value: text.optional() }).gives(),
  'secrets.status': method({ owner: text }).gives<{ storage: SecretStorage; set: string[]; problem?: string }>(),
  /** The secrets that the workspace and the chosen environment declare. */
  'secrets.asked': method({}).gives<AskedSecret[]>(),
  /** Notes that this workspace may use the values of these environment variables. */
  'secrets.allow': method({ variables: z.array(text) }).gives(),
};
