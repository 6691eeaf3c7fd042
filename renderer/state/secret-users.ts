import { usesOf } from '#shared/templates';
import { call } from './connection';
import { useCall } from './use-call';
import { documentAt, useDocuments } from './documents';
import { useStamp, useWorkspace } from './workspace';

export interface Users {
  /** How many times the variable is named in all. */
  uses: number;
  /** The names of the files that name it. */
  names: string[];
}

/** A use counts whether it is only in the saved file or only in the edits. */
function withOpenDocuments(name: string, saved: Record<string, number>): Users {
  const counts = new Map(Object.entries(saved));
  for (const [id, document] of Object.entries(useDocuments.getState().documents)) {
    const count = usesOf(name, JSON.stringify(document?.content ?? {}));
    if (count > (counts.get(id) ?? 0)) counts.set(id, count);
  }
  const nameOf = (id: string): string =>
    documentAt(id)?.content.name ?? useWorkspace.getState().byId.get(id)?.name ?? id;
  return {
    uses: [...counts.values()].reduce((sum, count) => sum + count, 0),
    names: Array.from(counts.keys(), nameOf),
  };
}

export async function usersOf(name: string): Promise<Users> {
  return withOpenDocuments(name, await call('problems.usersOf', { name }));
}

export function useUsersOf(name: string | undefined): Users | undefined {
  const entries = useWorkspace((state) => state.entries);
  const stamp = [useStamp(), entries.map(({ revision }) => revision)];
  const { value, answers } = useCall('problems.usersOf', name === undefined ? undefined : { name }, {
    stamp,
    delay: 300,
  });
  return name !== undefined && value && answers?.name === name ? withOpenDocuments(name, value) : undefined;
}
