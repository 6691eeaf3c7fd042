// What a step's file holds beside the usual keys, for each kind that has keys of its own.
import * as z from 'zod';
import { httpHeaderSchema } from './scope';

export const defaultCallbackSeconds = 60;
export const defaultMostJumps = 100;

export const callbackSchema = z.looseObject({
  /** It is text, so that it can name a variable. */
  port: z.string(),
  path: z.string().optional(),
  /** POST unless it is given. */
  method: z.string().optional(),
  /** The name of an earlier step in the same folder. Listening begins just before that step. */
  from: z.string().optional(),
  /** How many seconds the step waits once its turn has come. With 0 it waits until the run is cancelled. */
  timeout: z.number().min(0).optional(),
  /** Only a call in which the XPath gives this text is taken. */
  match: z.looseObject({ xpath: z.string(), equals: z.string() }).optional(),
  reply: z
    .looseObject({
      status: z.number().int().min(200).max(599).optional(),
      httpHeaders: z.array(httpHeaderSchema).optional(),
      body: z.string().optional(),
    })
    .optional(),
});

/** The step's checks are the condition of the jump. */
export const jumpSchema = z.looseObject({
  /** The name of a step or a folder in the same folder. */
  to: z.string(),
  /** The step fails if it would jump more often than this for one row. */
  most: z.number().int().positive().optional(),
});

export const manualSchema = z.looseObject({ instructions: z.string().optional(), expected: z.string().optional() });

export const stepKindShape = {
  /** These three are for a plain HTTP request, whose address is its `endpoint`. */
  method: z.string().optional(),
  query: z.array(httpHeaderSchema).optional(),
  body: z.string().optional(),
  callback: callbackSchema.optional(),
  jump: jumpSchema.optional(),
  manual: manualSchema.optional(),
};

export type Callback = z.infer<typeof callbackSchema>;
