import * as z from 'zod';
import { attachmentSchema } from './connection';
import { mockSchema } from './mock';
import { name, scopeShape } from './scope';
import { serviceSchema } from './service';
import { soapUiOriginSchema } from './soapui';
import { dataSchema, stepSchema } from './step';
import { stepKindShape } from './step-kinds';

/** The format of a new workspace. It is raised only when a file holds what format 1 lacks. */
export const formatVersion = 1;

/**
 * Format 2 has checks on a workspace, a service or a folder, which a reader of format 1 would pass over. Format 3 has
 * more kinds of step, and Groovy. `formatNeededBy` tells which one a file needs.
 */
export const newestFormat = 3;

const variables = z.record(z.string(), z.string()).optional();

/** Names only: the values never reach the workspace. */
const secrets = z.array(name).optional();

/** Siblings sort by this. It may be a fraction, so that moving one changes no other file. */
const position = z.number().optional();

export const workspaceSchema = z.looseObject({
  format: z.number().int().positive(),
  name,
  /** Warnings fail a run. */
  strict: z.boolean().optional(),
  variables,
  secrets,
  ...scopeShape,
});

export const folderSchema = z.looseObject({
  name,
  position,
  step: stepSchema.optional(),
  data: dataSchema.optional(),
  variables,
  ...scopeShape,
  soapui: soapUiOriginSchema.optional(),
});

export const requestSchema = z.looseObject({
  name,
  /** One of `stepKinds`. Read it with `stepKindOf`, which knows what a file without it means. */
  kind: z.string().optional(),
  position,
  /** The name of the service's folder. */
  service: name.optional(),
  binding: name.optional(),
  operation: name.optional(),
  /** These two override the service's. */
  endpoint: z.string().optional(),
  action: z.string().optional(),
  ...scopeShape,
  attachments: z.array(attachmentSchema).optional(),
  step: stepSchema.optional(),
  /** The service answers with no message. It is needed only where no WSDL says so. */
  oneWay: z.boolean().optional(),
  /** A fault does not fail the step by itself, as in SoapUI. For a plain HTTP request, nor does any other answer. */
  allowFault: z.boolean().optional(),
  /** It is skipped because an import could not carry it over, and not by choice. */
  unconverted: z.boolean().optional(),
  soapui: soapUiOriginSchema.optional(),
  /** For a script step or a Groovy step, which sends nothing and has an empty envelope. */
  script: z.string().optional(),
  ...stepKindShape,
  envelope: z.string({
    error: ({ input }) =>
      input === undefined ? 'expected a SOAP message, or "" in a script step, but it is missing' : undefined,
  }),
});

export const environmentColours = ['green', 'blue', 'purple', 'amber', 'red', 'grey'] as const;

export const environmentSchema = z.looseObject({
  name,
  /** One of `environmentColours`. Any other is passed over, so that a wrong colour never stops a run. */
  colour: z.string().optional(),
  /** The window asks before a run against it. */
  production: z.boolean().optional(),
  variables,
  secrets,
});

export const fileSchemas = {
  workspace: workspaceSchema,
  service: serviceSchema,
  folder: folderSchema,
  request: requestSchema,
  environment: environmentSchema,
  mock: mockSchema,
};

export type FileKind = keyof typeof fileSchemas;
export type FileOf<Kind extends FileKind> = z.infer<(typeof fileSchemas)[Kind]>;
export type WorkspaceFile = FileOf<'workspace'>;
export type FolderFile = FileOf<'folder'>;
export type RequestFile = FileOf<'request'>;
export type EnvironmentFile = FileOf<'environment'>;
