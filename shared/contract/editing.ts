import * as z from 'zod';
import type { EncodingOptions } from '../encoding';
import type { Finding } from '../findings';
import type { SoapVersion } from '../values';
import type { TlsSettings } from '../workspace/connection';
import type { Capture, HttpHeader, Settings, SoapHeader } from '../workspace/scope';
import { index, method, target, text } from './method';
import type { Check } from '../workspace/checks';

/** Where a setting came from. */
export interface Provenance {
  layer: 'workspace' | 'service' | 'folder' | 'request';
  name: string;
  id?: string;
}

export interface Sourced<Value> {
  value: Value;
  /** Absent for a default. */
  from?: Provenance;
}

/** What is in force at a level, with all that it inherits. */
export interface Effective {
  endpoint: string;
  action: string;
  style?: { soapVersion: SoapVersion; style: string; use: string };
  timeout: number;
  encoding: EncodingOptions;
  /** Each setting as the innermost level sets it. `origins` says which level that is. */
  settings: Settings;
  origins: Partial<Record<string, Provenance>>;
  /** With the authorities and opted-in endpoints of every level. */
  tls: TlsSettings;
  httpHeaders: Sourced<HttpHeader>[];
  soapHeaders: (Sourced<SoapHeader> & { name: string })[];
  captures: Sourced<Capture>[];
  checks: Sourced<Check>[];
}

export interface FormRow {
  /** Its place in the message, which stays the same while the text is edited. */
  key: string;
  depth: number;
  kind: 'element' | 'attribute' | 'choice' | 'addition';
  label: string;
  state: 'present' | 'nil' | 'absent';
  typeLabel?: string;
  documentation?: string;
  required?: boolean;
  /** Absent where it holds other elements. An `attachment` names a file that travels beside the envelope. */
  input?: 'text' | 'boolean' | 'date' | 'dateTime' | 'time' | 'base64Binary' | 'attachment' | 'enumeration';
  value?: string;
  /** The value is the one that a sample has here. */
  sample?: boolean;
  enumeration?: readonly string[];
  /** The branches of a choice, or the derived types and substitutes of an element. */
  variants?: string[];
  variant?: number;
  /** The id of the value that it refers to. The row then shows and edits that value. */
  reference?: string;
  nillable?: boolean;
  expanded?: boolean;
  problem?: string;
}

/** A field that has no row, because one of its parents is left out or another branch of a choice is in use. */
export interface HiddenField {
  /** The key of the nearest parent that is in the message. */
  key: string;
  /** The labels from below that parent down to the field itself. */
  path: string[];
  /** The labels of that parent and of those above it. */
  within: string[];
  typeLabel: string;
}

const formAction = z.discriminatedUnion('type', [
  z.object({ type: z.literal('set'), value: text }),
  z.object({ type: z.literal('choose'), variant: index }),
  z.object({ type: z.enum(['add', 'remove', 'nil']) }),
]);
export type FormAction = z.infer<typeof formAction>;

export interface Completion {
  label: string;
  kind: 'element' | 'attribute' | 'value';
  /** Replaces the text from `start` to the cursor. The cursor then goes to `cursor` within it. */
  text: string;
  start: number;
  cursor?: number;
  detail?: string;
  documentation?: string;
}

export interface Hover {
  title: string;
  facts: string[];
  documentation?: string;
}

/** `xml` is an envelope, or a SOAP header by itself. */
const editing = { target, xml: text };

export const editingMethods = {
  'request.effective': method({ target }).gives<Effective>(),
  /** Without `requiredOnly`, a small sample has its optional fields and a large one does not. */
  'request.sample': method({ target, requiredOnly: z.boolean().optional() }).gives<string>(),
  /** The request's values, written again under the encoding options now in force. */
  'request.rewrite': method({ target }).gives<{ envelope: string; misfits: string[] }>(),
  'request.validate': method({ target }).gives<{ problems: Finding[]; againstContract: boolean }>(),
  'request.preview': method({ target }).gives<string>(),
  'headers.declared': method({ target }).gives<{ name: string; xml: string }[]>(),
  'xml.format': method({ xml: text }).gives<string>(),
  'xml.complete': method({ ...editing, offset: index }).gives<Completion[]>(),
  'xml.hover': method({ ...editing, offset: index }).gives<Hover | undefined>(),
  /** With `expandAll`, every row is expanded unless `toggled` says otherwise. */
  'form.rows': method({ ...editing, toggled: z.record(text, z.boolean()), expandAll: z.boolean().optional() }).gives<
    FormRow[]
  >(),
  /** Gives the nearest hidden fields that match, and says whether there are more. */
  'form.search': method({ ...editing, search: text }).gives<{ fields: HiddenField[]; more: boolean }>(),
  /** Adds a hidden field with its parents. Gives the text after that, and the key of the field's row. */
  'form.include': method({ ...editing, key: text, path: z.array(text) }).gives<{ xml: string; key: string }>(),
  /** Gives the text after the edit. */
  'form.edit': method({ ...editing, key: text, action: formAction }).gives<string>(),
};
