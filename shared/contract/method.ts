import * as z from 'zod';
import type { ErrorData } from '../errors';
import { requestSchema } from '../workspace/files';

export interface Method<Input = unknown, Output = unknown> {
  input: z.ZodType<Input>;
  /** Only carries the type: what the main process answers needs no checking. */
  output?: Output;
}

export function method<Shape extends z.ZodRawShape>(
  shape: Shape,
): { gives<Output = void>(): Method<z.infer<z.ZodObject<Shape>>, Output> } {
  return { gives: () => ({ input: z.object(shape) }) };
}

export type InputOf<Declared> = Declared extends Method<infer Input> ? Input : never;
export type OutputOf<Declared> = Declared extends Method<unknown, infer Output> ? Output : never;

export type Handlers<Area, Context> = {
  [Name in keyof Area]: (
    input: InputOf<Area[Name]>,
    context: Context,
  ) => OutputOf<Area[Name]> | Promise<OutputOf<Area[Name]>>;
};

/** Errors cross as data, because IPC would keep only their message. */
export type Result = { value?: unknown; error?: undefined } | { error: ErrorData };

export const text = z.string();
export const index = z.number().int().min(0);

/** Names a piece of long work, so that it can report progress and be cancelled. */
export const job = z.string().optional();

/** What a call is about: a workspace file, or a request as it stands in the editor, saved or not. */
export const target = z.object({ id: text.optional(), service: text.optional(), request: requestSchema.optional() });
export type Target = z.infer<typeof target>;
