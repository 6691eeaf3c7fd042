import * as z from 'zod';
import type { ErrorData } from '../errors';
import { fileSchemas, type FileKind, type FileOf } from '../workspace/files';
import { sessionSchema, type SavedSession } from '../workspace/session';
import type { Step, StepKind } from '../workspace/step';
import { method, text } from './method';

const file = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('workspace'), content: fileSchemas.workspace }),
  z.object({ kind: z.literal('service'), content: fileSchemas.service }),
  z.object({ kind: z.literal('folder'), content: fileSchemas.folder }),
  z.object({ kind: z.literal('request'), content: fileSchemas.request }),
  z.object({ kind: z.literal('environment'), content: fileSchemas.environment }),
  z.object({ kind: z.literal('mock'), content: fileSchemas.mock }),
]);
export type TypedFile = z.infer<typeof file>;

/** What the sidebar needs of a file. */
export interface Entry {
  id: string;
  kind: FileKind;
  name: string;
  revision: string;
  position?: number;
  service?: string;
  operation?: string;
  /** How it takes part in runs. */
  step?: Step;
  stepKind?: StepKind;
  /** It sends no request, as with a script or a wait. */
  isScript?: boolean;
  /** For a service: changes whenever its stored definition does. */
  definition?: string;
  /** For a folder with a table: its file, and a stamp that changes whenever that does. */
  tableFile?: string;
  table?: string;
  /** Why the file cannot be read. */
  error?: ErrorData;
}

export interface OpenedWorkspace {
  root: string;
  isSamples: boolean;
  entries: Entry[];
  session: SavedSession;
  /** Why it could not be added to the recent ones. */
  problem?: ErrorData;
}

export const workspaceMethods = {
  /** With no root, the default workspace. */
  'workspace.open': method({ root: text.optional(), create: z.boolean().optional() }).gives<OpenedWorkspace>(),
  'workspace.list': method({}).gives<Entry[]>(),
  'workspace.read': method({ id: text }).gives<{ content: FileOf<FileKind>; revision: string }>(),
  /** Gives the new revision. */
  'workspace.write': method({ id: text, file, expected: text.optional() }).gives<string>(),
  /** These three give the file's id. */
  'workspace.create': method({ file, parent: text.optional() }).gives<string>(),
  'workspace.move': method({
    id: text,
    name: text.min(1).optional(),
    parent: text.nullable().optional(),
    /** Null takes its position away. */
    position: z.number().nullable().optional(),
  }).gives<string>(),
  'workspace.duplicate': method({ id: text, name: text.min(1), position: z.number().optional() }).gives<string>(),
  /** Gives the ticket that undoes it. */
  'workspace.remove': method({ id: text }).gives<string>(),
  'workspace.restore': method({ ticket: text }).gives(),
  'workspace.keepSession': method({ root: text, session: sessionSchema }).gives(),
};
