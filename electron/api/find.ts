import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { findMethods, Rewrite } from '#shared/contract/find';
import type { Handlers } from '#shared/contract/method';
import { LatherError } from '#shared/errors';
import { isBuiltInVariable } from '#shared/templates';
import { Masker } from '../secrets/masker';
import { secretsOfProcess } from '../secrets/variables';
import { variablesIn } from '../workspace/find/hits';
import { namesVariable, refuseStoredName } from '../workspace/find/review-rename';
import { changesOf, planRewrite, previewOf, refuseChangesSince } from '../workspace/find/rewrite';
import { search } from '../workspace/find/search';
import { changedMeanwhile, reversed, swapFiles, type Swap } from '../workspace/find/swap-files';
import { TextIndex } from '../workspace/find/text-index';
import { revisionOf } from '../workspace/yaml-file';
import type { WorkerContext } from './worker/context';

/** How long a search waits for files to be read before it answers with what it has. */
const patienceMilliseconds = 60;

interface Held {
  index: TextIndex;
  /** The reading of the disk that the last search started. */
  reading?: { version: string; done: Promise<void> };
  last?: { ticket: string; swaps: Swap[]; rewrite: Rewrite };
}

let held: Held | undefined;

function heldFor({ workspace }: WorkerContext): Held {
  if (held?.index.workspace.root !== workspace.root) held = { index: new TextIndex(workspace) };
  return held;
}

const maskerOf = ({ state }: WorkerContext): Masker =>
  new Masker([...state.secrets.map(({ value }) => value), ...secretsOfProcess()]);

export const findHandlers: Handlers<typeof findMethods, WorkerContext> = {
  'find.search': async ({ query, unsaved, version }, context) => {
    const own = heldFor(context);
    own.index.prefer(query.kind === 'text' ? query.text : query.name);
    if (own.reading?.version !== version) own.reading = { version, done: own.index.update() };
    const isPartial = await Promise.race([own.reading.done.then(() => false), setTimeout(patienceMilliseconds, true)]);
    return { ...search(own.index, query, unsaved, maskerOf(context)), isPartial };
  },

  'find.variables': async ({ unsaved }, context) => {
    const { index } = heldFor(context);
    await index.update();
    const uses = index.withUnsaved(unsaved).flatMap(({ fields }) => fields.flatMap(variablesIn));
    const names = [...new Set(uses.map(({ name }) => name))];
    return names.filter((name) => name !== '' && !isBuiltInVariable(name)).sort((a, b) => a.localeCompare(b));
  },

  'find.preview': async ({ rewrite, unsaved }, context) => {
    const plan = await planRewrite(heldFor(context).index, rewrite, unsaved, maskerOf(context), context.state);
    // Only the preview checks this, because the stored values are copied to the new name before the files are written.
    if (rewrite.query.kind === 'variable') await refuseStoredName(rewrite.to, context.state);
    return previewOf(plan);
  },

  'find.apply': async ({ rewrite, unsaved, seen, leftOut }, context) => {
    const own = heldFor(context);
    const plan = await planRewrite(own.index, rewrite, unsaved, maskerOf(context), context.state);
    refuseChangesSince(seen, plan);
    // A variable that is renamed in some places only would be two variables.
    const changes = await changesOf(own.index, plan, rewrite.query.kind === 'text' ? leftOut : {});
    await swapFiles(context.workspace, changes.swaps, context.progress);
    own.last = { ticket: randomUUID(), swaps: changes.swaps, rewrite };
    const written = changes.swaps.map(
      ({ id, before, after }) => [id, { before: revisionOf(before), after: revisionOf(after) }] as const,
    );
    return { ticket: own.last.ticket, written: Object.fromEntries(written), unsaved: changes.unsaved };
  },

  'find.undo': async ({ ticket }, context) => {
    const own = heldFor(context);
    if (own.last?.ticket !== ticket)
      throw new LatherError('not-found', 'This change can no longer be undone.', 'Replace the text again instead.');
    const { swaps, rewrite } = own.last;
    if (rewrite.query.kind === 'variable') {
      // A file that has taken up the new name since would be left with a variable that no longer exists.
      await own.index.update();
      const written = new Set(swaps.map(({ id }) => id));
      const newUser = own.index.saved.find((file) => !written.has(file.id) && namesVariable(file, rewrite.to));
      if (newUser) throw changedMeanwhile(newUser.id);
    }
    await swapFiles(context.workspace, swaps.map(reversed), context.progress);
    own.last = undefined;
  },
};
