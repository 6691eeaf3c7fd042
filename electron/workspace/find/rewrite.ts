import { getOwn } from '#shared/collections';
import type { Content, Preview, Rewrite, Unsaved } from '#shared/contract/find';
import { LatherError } from '#shared/errors';
import { placeholdersIn } from '#shared/templates';
import { plural } from '#shared/text';
import { formatPath } from '#shared/values';
import { fileSchemas } from '#shared/workspace/files';
import { kindOf } from '#shared/workspace/ids';
import type { Masker } from '../../secrets/masker';
import { revisionOf } from '../yaml-file';
import { Excerpts } from './excerpts';
import { isFreeText } from './fields';
import { finderOf, withReplaced, type Hit } from './hits';
import { reviewRename, type Storage } from './review-rename';
import { listed, nameOf, secretsNote, unreadableNotes } from './search';
import { changedMeanwhile, planSwap, type Swap } from './swap-files';
import type { IndexedFile, TextIndex } from './text-index';

const mostReplaced = 50_000;

const markupNote =
  'The new text has < or &, and goes into the XML as it is. If it is meant as text, write &lt; and &amp;.';

const isInXml = ({ field }: Hit): boolean => ['envelope', 'xml'].includes(String(field.key.at(-1)));

/** Replacing a whole `{{name}}` is fine. Replacing only its name would leave the variable's definition behind. */
function isInVariableName({ field, start, end }: Hit): boolean {
  const around = field.text.slice(Math.max(0, start - 200), end + 200);
  const offset = Math.min(start, 200);
  return placeholdersIn(around).some((each) => each.start < offset && each.end > offset + end - start);
}

export interface Plan {
  to: string;
  targets: { file: IndexedFile; hits: Hit[]; excerpts: Excerpts }[];
  notes: string[];
}

/** Finds what a rewrite would change in the files as they are now. */
export async function planRewrite(
  index: TextIndex,
  { query, to }: Rewrite,
  unsaved: Unsaved,
  masker: Masker,
  storage: Storage,
): Promise<Plan> {
  await index.update();
  const isRename = query.kind === 'variable';
  // A rename also changes the saved file under unsaved edits, so that discarding them does not bring the old name back.
  const beneath = isRename ? index.saved.filter(({ id }) => Object.hasOwn(unsaved, id)) : [];
  const files = [...index.withUnsaved(unsaved), ...beneath];
  const notes = new Set([
    ...(isRename ? await reviewRename(files, query.name, to, storage) : []),
    ...unreadableNotes(index),
  ]);
  const find = finderOf(query);
  const targets: Plan['targets'] = [];
  let inNames = 0;
  for (const file of files) {
    const all = file.fields.flatMap(find);
    if (all.length === 0) continue;
    const excerpts = new Excerpts(file.content, masker);
    const free = isRename ? all : all.filter((hit) => isFreeText(hit.field) && !isInVariableName(hit));
    const hits = isRename ? all : free.filter((hit) => !excerpts.isInSecret(hit));
    inNames += all.length - free.length;
    if (hits.length < free.length) notes.add(secretsNote);
    if (!isRename && /[<&]/.test(to) && hits.some(isInXml)) notes.add(markupNote);
    if (hits.length > 0) targets.push({ file, hits, excerpts });
  }
  if (inNames > 0)
    notes.add(
      `Names of requests, services, operations and variables are not replaced. That leaves ${plural(inNames, 'match', 'matches')}. Use Rename for names.`,
    );
  if (targets.reduce((count, { hits }) => count + hits.length, 0) > mostReplaced)
    throw new LatherError('limit', `There are more than ${mostReplaced} matches.`, 'Search for a longer text.');
  return { to, targets, notes: [...notes] };
}

function fingerprintsOf({ targets }: Plan): Record<string, string> {
  const fingerprints: Record<string, string> = {};
  for (const { file, hits } of targets) {
    const version = file.revision ?? revisionOf(Buffer.from(JSON.stringify(file.content)));
    fingerprints[file.id] = `${fingerprints[file.id] ?? ''}${version} ${hits.length} `;
  }
  return fingerprints;
}

export function previewOf(plan: Plan): Preview {
  const files = plan.targets.map(({ file, hits, excerpts }) =>
    listed(
      file,
      hits.map((hit) => excerpts.matchOf(hit)),
    ),
  );
  return { files, notes: plan.notes, seen: fingerprintsOf(plan) };
}

export function refuseChangesSince(seen: Record<string, string>, plan: Plan): void {
  const now = fingerprintsOf(plan);
  const changed = Object.keys({ ...seen, ...now }).find((id) => seen[id] !== now[id]);
  if (changed !== undefined) throw changedMeanwhile(changed);
}

function refuseInvalid(file: IndexedFile, content: Content): void {
  const schema = fileSchemas[kindOf(file.id) ?? 'request'];
  const [issue] = schema.safeParse(content).error?.issues ?? [];
  if (!issue) return;
  const key = formatPath(issue.path.filter((step) => typeof step !== 'symbol'));
  const message = `In ${nameOf(file)}, ${key} would not be valid, so Lather has changed nothing.`;
  throw new LatherError('invalid-value', message, 'Leave that match out.', { file: file.id });
}

/** The new bytes of the saved files, and the new content of the unsaved ones. Nothing is written yet. */
export async function changesOf(
  { workspace }: TextIndex,
  { targets, to }: Plan,
  leftOut: Record<string, number[]>,
): Promise<{ swaps: Swap[]; unsaved: Unsaved }> {
  const swaps: Swap[] = [];
  const unsaved: Unsaved = {};
  for (const { file, hits } of targets) {
    const skipped = new Set(getOwn(leftOut, file.id));
    const chosen = hits.filter((_hit, index) => !skipped.has(index));
    if (chosen.length === 0) continue;
    const content = withReplaced(file.content, chosen, to);
    refuseInvalid(file, content);
    if (file.revision === undefined) unsaved[file.id] = content;
    else swaps.push(await planSwap(workspace, file, content));
  }
  return { swaps, unsaved };
}
