import type { FileMatches, Found, Match, Query, Unsaved } from '#shared/contract/find';
import { listOf } from '#shared/text';
import type { Masker } from '../../secrets/masker';
import { Excerpts } from './excerpts';
import { finderOf } from './hits';
import type { IndexedFile, TextIndex } from './text-index';

const mostListed = 1000;

export const secretsNote = 'Matches inside passwords and secrets are left out.';

export function unreadableNotes({ unreadable }: TextIndex): string[] {
  return unreadable.length > 0
    ? [`Lather cannot read ${listOf(unreadable, 'and', 3)}, so nothing there is included.`]
    : [];
}

export const nameOf = ({ id, content }: IndexedFile): string => (typeof content.name === 'string' ? content.name : id);

export function listed(file: IndexedFile, matches: Match[]): FileMatches {
  return { id: file.id, name: nameOf(file), isUnsaved: file.revision === undefined, matches };
}

export function search(index: TextIndex, query: Query, unsaved: Unsaved, masker: Masker): Omit<Found, 'isPartial'> {
  const find = finderOf(query);
  const files: FileMatches[] = [];
  const notes = new Set(unreadableNotes(index));
  let matchCount = 0;
  let fileCount = 0;
  for (const file of index.withUnsaved(unsaved)) {
    let hits = file.fields.flatMap(find);
    if (hits.length > 0 && matchCount < mostListed) {
      const excerpts = new Excerpts(file.content, masker);
      const open = query.kind === 'text' ? hits.filter((hit) => !excerpts.isInSecret(hit)) : hits;
      if (open.length < hits.length) notes.add(secretsNote);
      hits = open;
      const matches = hits.slice(0, mostListed - matchCount).map((hit) => excerpts.matchOf(hit));
      if (matches.length > 0) files.push(listed(file, matches));
    }
    matchCount += hits.length;
    if (hits.length > 0) fileCount++;
  }
  return { files, matchCount, fileCount, notes: [...notes] };
}
