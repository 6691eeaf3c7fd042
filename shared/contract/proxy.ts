import * as z from 'zod';
import { serviceSchema } from '../workspace/service';
import { method, text } from './method';

export interface GeneratedFile {
  path: string;
  text: string;
}

export interface GeneratedProxy {
  clients: { name: string; operations: number }[];
  /** What was left out, and why. */
  notes: string[];
  files: GeneratedFile[];
}

export interface WrittenProxy {
  files: string[];
  /** Files of an earlier client that this one does not have: those removed, and those kept because they were edited. */
  removed: string[];
  kept: string[];
}

export interface ProxyPreview extends Omit<GeneratedProxy, 'files'> {
  files: { path: string; size: number }[];
  mappings: number;
  /** The file asked for, or else the first client. A long one is cut. */
  shown: GeneratedFile & { cut: boolean };
}

/** A service of the workspace, or one that the wizard has read and not yet added. */
const subject = z.union([z.object({ service: text }), z.object({ token: text, draft: serviceSchema })]);
export type ProxySubject = z.infer<typeof subject>;

export const proxyMethods = {
  'proxy.preview': method({ subject, packageName: text.optional(), path: text.optional() }).gives<ProxyPreview>(),
  'proxy.write': method({
    subject,
    packageName: text.optional(),
    folder: text.min(1),
    overwrite: z.boolean().optional(),
  }).gives<WrittenProxy>(),
};
