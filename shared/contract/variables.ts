import { method, text } from './method';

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

export type SecretStorage = 'keychain' | 'file' | 'memory';

export const variableMethods = {
  'variables.choose': method({ environment: text.optional() }).gives(),
  /** With the id of a request or a folder: also those of its folders, and the first rows of their tables. */
  'variables.list': method({ id: text.optional() }).gives<VariableInfo[]>(),
  'variables.forget': method({ name: text }).gives(),
  /** `owner` is the id of the file that declares the secret. With no value, it is removed. */
  'secrets.set': method({ owner: text, name: text, value: text.optional() }).gives(),
  'secrets.status': method({ owner: text }).gives<{ storage: SecretStorage; set: string[] }>(),
};
