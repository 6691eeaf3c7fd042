import type { Input } from '#shared/contract/index';
import type { Entry } from '#shared/contract/workspace';
import type { RunBasis, RunLabel } from '#shared/kept-runs';
import { listOf } from '#shared/text';
import type { PlannedFolder } from '../runner/plan';
import { flatten } from '../runner/scope';
import type { Masker } from '../secrets/masker';

type Asked = Input<'run.start'>;

function describeOptions({ endpoint, variables = {}, data, strict, callbackHost }: Asked, masker: Masker): string[] {
  const names = Object.keys(variables);
  return [
    endpoint !== undefined && `the endpoint ${masker.address(endpoint)}`,
    names.length > 0 && `other values for ${listOf(names, 'and', 4)}`,
    data && `the table ${data.file}${data.sheet === undefined ? '' : `, sheet ${data.sheet}`}`,
    callbackHost !== undefined && `callbacks on ${callbackHost}`,
    strict !== undefined && `strict mode ${strict ? 'on' : 'off'}`,
  ].flatMap((each) => each || []);
}

interface Circumstances {
  collections: readonly PlannedFolder[];
  entries: readonly Entry[];
  /** The id of the environment's file. */
  environment: string | undefined;
  masker: Masker;
}

/** Says what a run is about to do, and which files its outcomes will depend on. */
export function labelRun(
  asked: Asked,
  { collections, entries, environment, masker }: Circumstances,
): { label: RunLabel; basis: RunBasis } {
  const { run: id, ids, from, rows, shard, failuresOf, unsaved = {} } = asked;
  const planned = flatten(collections);
  const plannedIds = new Set(planned.map((each) => each.id));
  const options = describeOptions(asked, masker);
  const involved = entries.filter(
    (each) => plannedIds.has(each.id) || each.id === environment || ['workspace', 'service'].includes(each.kind),
  );
  const revisions = involved.filter((each) => !unsaved[each.id]).map((each) => [each.id, each.revision]);
  const tables = involved.flatMap((each) => (each.table === undefined ? [] : [[each.id, each.table]]));
  return {
    label: {
      id,
      ids,
      from,
      rows,
      shard,
      time: Date.now(),
      environment: entries.find((each) => each.id === environment)?.name,
      ofFailures: failuresOf !== undefined,
      unsaved: planned.filter((each) => unsaved[each.id]).map((each) => ({ id: each.id, name: each.file.name })),
      options,
    },
    basis: {
      environment,
      revisions: Object.fromEntries(revisions),
      tables: Object.fromEntries(tables),
      hasOptions: options.length > 0,
    },
  };
}
