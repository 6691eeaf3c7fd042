import { isRecord } from '#shared/collections';
import type { PathStep } from '#shared/values';
import { namesVariable } from './addresses';
import { isCredentialSetting } from './found';
import { mask, type Masker } from './masker';
import { isCredentialParameter } from './names';

function maskText(text: string, key: readonly PathStep[], holder: Record<string, unknown>, masker: Masker): string {
  const [top, ...rest] = key;
  const last = key.at(-1);
  // These keys hold keywords of the file format, or the names of other parts of the workspace.
  if (['type', 'is', 'from', 'kind', 'service', 'binding', 'operation'].includes(String(last))) return text;
  if (top === 'settings' && isCredentialSetting(rest)) return text === '' || namesVariable(text) ? text : mask;
  if (top === 'query' && last === 'value' && isCredentialParameter(String(holder.name)))
    return text === '' || namesVariable(text) ? text : mask;
  if (key.at(-3) === 'httpHeaders' && last === 'value')
    return masker.headers([[String(holder.name), text]])[0]?.[1] ?? text;
  if (last === 'envelope' || last === 'xml' || last === 'body') return masker.xml(text);
  return ['endpoint', 'url', 'tokenUrl'].includes(String(last)) ? masker.address(text) : masker.text(text);
}

/** A copy of a workspace file with no credential written out in it, and the keys at which there was one. */
export function maskFile<File extends object>(file: File, masker: Masker): { masked: File; hidden: PathStep[][] } {
  const masked: File = structuredClone(file);
  const hidden: PathStep[][] = [];
  const visit = (holder: unknown, within: PathStep[]): void => {
    if (typeof holder !== 'object' || holder === null) return;
    for (const [name, value] of Object.entries(holder)) {
      const key = [...within, Array.isArray(holder) ? Number(name) : name];
      const text = typeof value === 'string' ? maskText(value, key, isRecord(holder) ? holder : {}, masker) : value;
      if (text === value) visit(value, key);
      else {
        hidden.push(key);
        Reflect.set(holder, name, text);
      }
    }
  };
  visit(masked, []);
  return { masked, hidden };
}

const valueAt = (root: unknown, key: readonly PathStep[]): unknown =>
  key.reduce(
    (holder: unknown, step) => (typeof holder === 'object' && holder ? Reflect.get(holder, step) : undefined),
    root,
  );

/** Whether a text could be the one that was masked. */
function fitsMasked(text: string, masked: string): boolean {
  const [first = '', ...pieces] = masked.split(mask);
  let from = first.length;
  for (const piece of pieces) {
    const at = text.indexOf(piece, from);
    if (at < 0) return false;
    from = at + piece.length;
  }
  return text.startsWith(first) && text.endsWith(pieces.at(-1) ?? '');
}

/**
 * Makes a masked file fit to be sent. Each hidden text comes from the original, where that still has it. Any other becomes
 * a variable with no value, which stops the send: the mask itself, sent as a password, could lock an account.
 */
export function unmaskFile<File extends object>(masked: File, hidden: readonly PathStep[][], original: unknown): File {
  const file = structuredClone(masked);
  for (const key of hidden) {
    const holder = valueAt(file, key.slice(0, -1));
    const text = valueAt(file, key);
    const present = valueAt(original, key);
    if (typeof holder !== 'object' || !holder || typeof text !== 'string') continue;
    const isStillThere = typeof present === 'string' && fitsMasked(present, text);
    Reflect.set(holder, key.at(-1) ?? '', isStillThere ? present : text.replaceAll(mask, '{{credentialNotKept}}'));
  }
  return file;
}
