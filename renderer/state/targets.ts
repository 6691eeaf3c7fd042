import { useMemo } from 'react';
import type { Effective } from '#shared/contract/editing';
import type { Target } from '#shared/contract/method';
import { directoryOf } from '#shared/workspace/ids';
import { useTabs } from './tabs';
import { useCall } from './use-call';
import { documentAt, isDraft, useDocuments } from './documents';
import { useStamp, useWorkspace } from './workspace';

export function targetOf(id: string, envelope?: string): Target {
  const document = documentAt(id);
  if (document?.kind === 'request')
    return {
      id: isDraft(id) ? useTabs.getState().tabs.find((tab) => tab.id === id)?.beside : id,
      request: { ...document.content, envelope: envelope ?? document.content.envelope },
    };
  // A folder has no service of its own, so its first request says whose headers and types to offer.
  const inside =
    document?.kind === 'folder'
      ? useWorkspace.getState().entries.find((each) => each.service && each.id.startsWith(`${directoryOf(id)}/`))
      : undefined;
  return { id, service: inside?.service };
}

/** The target without its envelope, which therefore stays the same while the user types there. */
export function useTarget(id: string): Target {
  const text = useDocuments(() => JSON.stringify(targetOf(id, '')));
  return useMemo((): Target => JSON.parse(text), [text]);
}

export function useEffective(id: string | undefined): Effective | undefined {
  const target = useTarget(id ?? '');
  return useCall('request.effective', id === undefined ? undefined : { target }, { stamp: useStamp(), delay: 30 })
    .value;
}
