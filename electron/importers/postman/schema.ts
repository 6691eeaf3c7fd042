import * as z from 'zod';
import { isRecord } from '#shared/collections';

/** Postman writes numbers, booleans and null where its own schema has text. */
const text = z
  .unknown()
  .optional()
  .transform((value) => {
    if (typeof value === 'string') return value;
    return value === undefined || value === null ? '' : JSON.stringify(value);
  });
const flag = z.boolean().nullish();

/** A description is text, or an object that has the text and its media type. */
const description = z.preprocess((value) => (isRecord(value) ? value.content : value), text).optional();

export const pairSchema = z.object({ key: text, id: text, value: text, type: text, disabled: flag, enabled: flag });
const pairs = z.array(pairSchema).nullish();

/** The settings of a type stand under its name: as an object in 2.0, and as a list of pairs in 2.1. */
const auth = z.looseObject({ type: text }).nullish();

const url = z.union([
  z.string(),
  z.object({
    raw: text,
    protocol: text,
    host: z.union([z.string(), z.array(text)]).nullish(),
    port: text,
    path: z.union([z.string(), z.array(text)]).nullish(),
    query: pairs,
    variable: pairs,
  }),
]);

const request = z.object({
  method: text,
  description,
  url: url.nullish(),
  header: z.union([z.string(), z.array(pairSchema)]).nullish(),
  body: z
    .object({
      mode: text,
      raw: text,
      disabled: flag,
      urlencoded: pairs.catch(undefined),
      formdata: pairs.catch(undefined),
      graphql: z.object({ query: text, variables: text }).nullish().catch(undefined),
      options: z
        .object({ raw: z.object({ language: text }).nullish() })
        .nullish()
        .catch(undefined),
    })
    .nullish(),
  auth,
});

const event = z.object({
  listen: text,
  disabled: flag,
  script: z.object({ exec: z.union([z.string(), z.array(text)]).nullish() }).nullish(),
});

export const itemSchema = z.object({
  name: text,
  description,
  request: z.union([z.string(), request]).nullish(),
  response: z.array(z.unknown()).nullish(),
  protocolProfileBehavior: z.object({ disableBodyPruning: flag }).nullish().catch(undefined),
  event: z.array(event).nullish(),
  variable: pairs,
  auth,
  /** Read one level at a time, so that depth can be bounded. */
  item: z.array(z.unknown()).nullish(),
});

export const collectionSchema = itemSchema.extend({ info: z.object({ name: text, description }) });
export const environmentSchema = z.object({ name: text, values: z.array(pairSchema), _postman_variable_scope: text });

export type Pair = z.infer<typeof pairSchema>;
export type Item = z.infer<typeof itemSchema>;
export type Request = z.infer<typeof request>;
