import * as z from 'zod';
import {
  authSchema,
  securitySchema,
  tlsSchema,
  type AuthSettings,
  type ProxySettings,
} from '#shared/workspace/connection';
import type { Scope } from '#shared/workspace/scope';
import { checked } from './service';
import { SoapSession } from './session';

const text = z.string().optional();
const timeout = z.number().min(0).optional();

const clientSchema = z.strictObject({
  endpoint: text,
  timeout,
  proxy: z
    .union([
      z.string(),
      z.literal(false),
      z.strictObject({ url: z.string(), user: text, password: text, bypass: text }),
    ])
    .optional(),
  auth: z.strictObject(authSchema.shape).partial().optional(),
  tls: z.strictObject(tlsSchema.shape).optional(),
  security: z.strictObject(securitySchema.shape).optional(),
  httpHeaders: z.record(z.string(), z.string()).optional(),
  mtom: z.boolean().optional(),
  dime: z.boolean().optional(),
  addressing: z.enum(['none', '2005/08', '2004/08']).optional(),
  session: z.instanceof(SoapSession).optional(),
  keep: z.union([z.literal(false), z.array(z.string())]).optional(),
});

export const attachmentSchema = z.object({
  bytes: z.custom<Uint8Array>(ArrayBuffer.isView.bind(ArrayBuffer), 'expected a Uint8Array'),
  contentType: text,
});

const callSchema = z.strictObject({
  headers: z.unknown().optional(),
  attachments: z.array(attachmentSchema.extend({ contentId: z.string().min(1) })).optional(),
  timeout,
  signal: z.instanceof(AbortSignal).optional(),
});

export type ClientSettings = z.infer<typeof clientSchema>;

export const readClientOptions = (options: unknown = {}): ClientSettings =>
  checked(clientSchema, options, "The client's options");

export const readCallOptions = (options: unknown = {}): z.infer<typeof callSchema> =>
  checked(callSchema, options, "The call's options");

/** Converts the options to the settings that a workspace would hold. */
export function scopeOf(options: ClientSettings): Scope {
  const { timeout, proxy, auth, tls, security, httpHeaders, mtom, dime, addressing } = options;
  return {
    httpHeaders: Object.entries(httpHeaders ?? {}).map(([name, value]) => ({ name, value })),
    settings: {
      timeout,
      proxy: proxyOf(proxy),
      auth: auth && authOf(auth),
      tls,
      security,
      mtom,
      dime,
      addressing: addressing && { version: addressing },
    },
  };
}

function proxyOf(proxy: ClientSettings['proxy']): ProxySettings | undefined {
  if (proxy === undefined) return undefined;
  if (proxy === false || proxy === '') return { mode: 'none' };
  return typeof proxy === 'string' ? { mode: 'manual', url: proxy } : { mode: 'manual', ...proxy };
}

function defaultAuthType({ token, tokenUrl }: NonNullable<ClientSettings['auth']>): AuthSettings['type'] {
  if (token) return 'bearer';
  return tokenUrl ? 'oauth2' : 'auto';
}

function authOf(auth: NonNullable<ClientSettings['auth']>): AuthSettings {
  const type = auth.type ?? defaultAuthType(auth);
  return { ...auth, type, preemptive: auth.preemptive ?? (type === 'basic' || auth.type === undefined) };
}
