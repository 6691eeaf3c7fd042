import * as z from 'zod';
import { presetNames } from '../encoding';
import { checkSchema } from './checks';
import { addressingSchema, authSchema, proxySchema, securitySchema, tlsSchema } from './connection';
import { mappingSchema } from './mapping';

export const name = z.string().min(1);

const count = z.number().int().positive().optional();

export const settingsSchema = z.looseObject({
  /** In seconds; 0 is none. */
  timeout: z.number().min(0).optional(),
  proxy: proxySchema.optional(),
  auth: authSchema.optional(),
  tls: tlsSchema.optional(),
  security: securitySchema.optional(),
  addressing: addressingSchema.optional(),
  mtom: z.boolean().optional(),
  dime: z.boolean().optional(),
  /** Of requests, where neither the envelope nor a Content-Type header names one. */
  charset: name.optional(),
  cookies: z.boolean().optional(),
  followRedirects: z.boolean().optional(),
  encoding: z
    .looseObject({
      preset: z.enum(presetNames).optional(),
      xsiType: z.enum(['write', 'omit']).optional(),
      emptyArray: z.enum(['size-0', 'nil']).optional(),
      references: z.enum(['inline', 'multi-ref']).optional(),
      schemaYear: z.literal([1999, 2000, 2001]).optional(),
    })
    .optional(),
  limits: z
    .looseObject({
      messageMegabytes: count,
      definitionMegabytes: count,
      definitionDocuments: count,
      nestingLevels: count,
      redirects: z.number().int().min(0).optional(),
      scriptSeconds: count,
      scriptMegabytes: count,
      checkSeconds: count,
      groovySeconds: count,
    })
    .optional(),
});

export const httpHeaderSchema = z.looseObject({ name: z.string(), value: z.string(), enabled: z.boolean().optional() });

export const soapHeaderSchema = z.looseObject({
  enabled: z.boolean().optional(),
  mustUnderstand: z.boolean().optional(),
  /** The actor, in SOAP 1.1. */
  role: z.string().optional(),
  /** Operations that go without it, such as the one that logs on. */
  except: z.array(name).optional(),
  xml: z.string(),
});

export const captureSchema = z.looseObject({
  variable: name,
  from: z.enum(['values', 'headers', 'fault', 'http', 'xpath', 'json', 'text']),
  /** The path of a value, the name of an HTTP header, an XPath or a JSONPath whose first result is taken, or a pattern. */
  path: z.string(),
  /** The value to take when nothing is found. With this, finding nothing is no mistake. */
  default: z.string().optional(),
});

/** What a workspace, a service, a folder and a request can each set, and hand down in that order. */
export const scopeShape = {
  /** For people. Lather shows it, and does nothing else with it. */
  notes: z.string().optional(),
  settings: settingsSchema.optional(),
  httpHeaders: z.array(httpHeaderSchema).optional(),
  soapHeaders: z.array(soapHeaderSchema).optional(),
  mappings: z.array(mappingSchema).optional(),
  captures: z.array(captureSchema).optional(),
  checks: z.array(checkSchema).optional(),
};

export type Settings = z.infer<typeof settingsSchema>;
export type HttpHeader = z.infer<typeof httpHeaderSchema>;
export type SoapHeader = z.infer<typeof soapHeaderSchema>;
export type Capture = z.infer<typeof captureSchema>;
export type Scope = z.infer<z.ZodObject<typeof scopeShape>>;
