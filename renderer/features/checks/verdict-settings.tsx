import type { ReactNode } from 'react';
import { workspaceId } from '#shared/workspace/ids';
import { Section } from '../../ui/controls';
import { Switch } from '../../parts/fields';
import { edit, useFile } from '../../state/documents';

/** What decides a verdict beside the checks: for a request the answers that it accepts, and for a workspace strictness. */
export function VerdictSettings({ id }: { id: string }): ReactNode {
  const request = useFile('request', id);
  const workspace = useFile('workspace', id);
  if (request)
    return (
      <Section title="Answers to accept">
        <Switch checked={request.oneWay ?? false} onChange={(on) => edit<'request'>(id, { oneWay: on || undefined })}>
          One-way: the service may answer with no message
        </Switch>
        <Switch
          checked={request.allowFault ?? false}
          onChange={(on) => edit<'request'>(id, { allowFault: on || undefined })}
        >
          A fault passes even if no check asks about it
        </Switch>
      </Section>
    );
  return (
    workspace && (
      <Section
        title="Warnings"
        hint="A warning is a probable mistake, such as a misspelt key or a check that cannot fail."
      >
        <Switch checked={workspace.strict ?? false} onChange={(strict) => edit<'workspace'>(workspaceId, { strict })}>
          Strict: a warning fails the run
        </Switch>
      </Section>
    )
  );
}
