import { isRecord, remember } from '#shared/collections';
import type { Content, Query, TextQuery } from '#shared/contract/find';
import { placeholdersIn } from '#shared/templates';
import { valueAt, type Field } from './fields';

/** A stretch of a field's text that a query matches. */
export interface Hit {
  field: Field;
  start: number;
  end: number;
}

const wordCharacter = String.raw`[\p{L}\p{M}\p{N}_]`;

function patternOf({ text, matchCase, wholeWord }: TextQuery): RegExp {
  const literal = text.replace(/[\\^$.*+?()[\]{}|/]/g, String.raw`\$&`);
  // A text such as `<id>` has its own edges, whatever stands next to it.
  const before = wholeWord && new RegExp(`^${wordCharacter}`, 'u').test(text) ? `(?<!${wordCharacter})` : '';
  const after = wholeWord && new RegExp(`${wordCharacter}$`, 'u').test(text) ? `(?!${wordCharacter})` : '';
  return new RegExp(before + literal + after, matchCase ? 'gu' : 'giu');
}

/** A call whose first argument is a whole name in quotation marks. The groups are the start, the mark and the name. */
const namingCall = /(\bvariables\s*\??\.\s*(?:get|set)\s*\(\s*(["'`]))((?:(?!\2|\$\{)[^\\\n])*)\2\s*[,)]/g;

/** Whether a script reaches variables in a way that does not spell out their names. */
export const computesNames = (script: string): boolean =>
  /\bvariables\s*(\??\.\s*(get|set)\b|[[,;)])|=\s*variables\s*$/m.test(script.replace(namingCall, ''));

/** Each place where a field names a variable. */
export function variablesIn(field: Field): (Hit & { name: string })[] {
  const { role, text } = field;
  const at = (name: string, start: number) => ({ field, name, start, end: start + name.length });
  if (role === 'variable') return [at(text, 0)];
  if (role === 'script')
    return Array.from(text.matchAll(namingCall), ({ index, 1: opening = '', 3: name = '' }) =>
      at(name, index + opening.length),
    );
  if (role !== 'template' || !text.includes('{{')) return [];
  return placeholdersIn(text).map(({ name, start }) => at(name, text.indexOf(name, start)));
}

/** Gives the function that finds a query's hits in a field. */
export function finderOf(query: Query): (field: Field) => Hit[] {
  if (query.kind === 'variable') return (field) => variablesIn(field).filter(({ name }) => name === query.name);
  if (query.kind === 'service')
    return (field) =>
      field.key[0] === 'service' && field.text === query.name ? [{ field, start: 0, end: field.text.length }] : [];
  if (query.text === '') return () => [];
  const pattern = patternOf(query);
  return (field) => {
    const hits: Hit[] = [];
    for (let found = pattern.exec(field.text); found; found = pattern.exec(field.text))
      hits.push({ field, start: found.index, end: pattern.lastIndex });
    return hits;
  };
}

function spliced(text: string, hits: readonly Hit[], to: string): string {
  const kept = hits.map(({ start }, index) => text.slice(hits[index - 1]?.end ?? 0, start));
  return [...kept, text.slice(hits.at(-1)?.end)].join(to);
}

/** A copy of a file's content with `to` in place of each hit. */
export function withReplaced(content: Content, hits: readonly Hit[], to: string): Content {
  // JSON also separates the values that a YAML alias shares, so that each place is changed on its own.
  const copy: Content = JSON.parse(JSON.stringify(content));
  const byField = new Map<Field, Hit[]>();
  for (const hit of hits) remember(byField, hit.field, () => []).push(hit);
  for (const [{ key, text, isKey }, own] of byField) {
    const holder = valueAt(copy, key.slice(0, -1));
    if (!isKey && typeof holder === 'object' && holder) Reflect.set(holder, key.at(-1) ?? '', spliced(text, own, to));
  }
  // The key is renamed last, because the values above are reached through it.
  const renamed = hits.find(({ field }) => field.isKey)?.field.text;
  if (renamed !== undefined && isRecord(copy.variables))
    copy.variables = Object.fromEntries(
      Object.entries(copy.variables).map(([name, value]) => [name === renamed ? to : name, value]),
    );
  return copy;
}
