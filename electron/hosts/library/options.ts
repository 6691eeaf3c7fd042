import * as z from 'zod';
import { authSchema, securitySchema, tlsSchema, type AuthSettings } from '#shared/workspace/connection';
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

/** The options as the same settings that a workspace has. */
export function scopeOf({ timeout, proxy, auth, tls, security, httpHeaders, mtom, addressing }: ClientSettings): Scope {
  const manual = typeof proxy === 'string' ? { url: proxy } : proxy;
  return {
    httpHeaders: Object.entries(httpHeaders ?? {}).map(([name, value]) => ({ name, value })),
    settings: {
      timeout,
      proxy: proxy === undefined ? undefined : proxy ? { mode: 'manual', ...manual } : { mode: 'none' },
      auth: auth && authOf(auth),
      tls,
      security,
      mtom,
      addressing: addressing && { version: addressing },
    },
  };
}

function authOf(auth: NonNullable<ClientSettings['auth']>): AuthSettings {
  const type = auth.type ?? (auth.token ? 'bearer' : auth.tokenUrl ? 'oauth2' : 'auto');
  return { ...auth, type, preemptive: auth.preemptive ?? (type === 'basic' || auth.type === undefined) };
}
