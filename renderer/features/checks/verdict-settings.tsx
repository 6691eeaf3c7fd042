import type { ReactNode } from 'react';
import { workspaceId } from '#shared/workspace/ids';
import { Section } from '../../ui/controls';
import { Switch } from '../../parts/fields';
import { edit, useFile } from '../../state/documents';

/**
 * The settings that affect a verdict besides the checks: the answers that a request accepts, and whether a workspace is
 * strict.
 */
export function VerdictSettings({ id }: { id: string }): ReactNode {
  const request = useFile('request', id);
  const workspace = useFile('workspace', id);
  if (request?.kind === 'http' || request?.kind === 'callback')
    return (
      <Section title="What to accept">
        <Switch
          checked={request.allowFault ?? false}
          onChange={(on) => edit<'request'>(id, { allowFault: on || undefined })}
        >
          {request.kind === 'http' ? 'Any status and any body pass' : 'Any body passes'}, unless a check says otherwise
        </Switch>
      </Section>
    );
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
