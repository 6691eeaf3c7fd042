import type * as z from 'zod';
import { LatherError } from '#shared/errors';
import { formatPath } from '#shared/values';

/** Another tool's JSON in the shape that is expected of it, or an error that says where it is not. */
export function parsedAs<Content>(schema: z.ZodType<Content>, json: unknown, format: string): Content {
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  const [issue] = error.issues;
  const path = formatPath(issue?.path.filter((step) => typeof step !== 'symbol') ?? []);
  throw new LatherError(
    'invalid-file',
    `The ${format} cannot be read at ${path || 'its start'}: ${issue?.message}.`,
    'Export it again.',
  );
}
