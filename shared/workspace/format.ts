import { usesGroovy } from '../groovy';
import { isRecord } from '../collections';
import { formatVersion, newestFormat, type FileKind } from './files';

/** A reader of format 2 would take a step of any other kind for a SOAP request or a script. */
const olderKinds: readonly unknown[] = [undefined, 'soap', 'script', 'wait'];
const newerChecks: readonly unknown[] = ['json', 'variable', 'groovy'];
const newerCaptures: readonly unknown[] = ['json', 'text'];

const recordsIn = (list: unknown): Record<string, unknown>[] => (Array.isArray(list) ? list.filter(isRecord) : []);

/** The lowest format whose readers all understand the file. */
export function formatNeededBy(kind: FileKind, file: Record<string, unknown>): number {
  const checks = recordsIn(file.checks);
  const isNewer =
    usesGroovy(file) ||
    (kind === 'request' && !olderKinds.includes(file.kind)) ||
    checks.some(({ type }) => newerChecks.includes(type)) ||
    recordsIn(file.captures).some(({ from }) => newerCaptures.includes(from));
  if (isNewer) return newestFormat;
  return ['workspace', 'service', 'folder'].includes(kind) && checks.length > 0 ? 2 : formatVersion;
}

const kindsWithoutEnvelope: readonly unknown[] = ['http', 'callback', 'jump', 'check', 'manual'];

/** The files of these steps have no `envelope` key, so an older Lather refuses one even if the format was not raised. */
export const omitsEnvelope = (file: Record<string, unknown>): boolean => kindsWithoutEnvelope.includes(file.kind);
