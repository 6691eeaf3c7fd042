import './steps.css';
import type { ComponentProps, ReactNode } from 'react';
import { plural } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Tab } from '#shared/workspace/session';
import { stepKindOf } from '#shared/workspace/step';
import { NotesPane } from '../../parts/notes-pane';
import { isDraft } from '../../state/documents';
import { shortcutLabel } from '../../state/shortcuts';
import { changeTab } from '../../state/tabs';
import { parentOf } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { Panes, Split } from '../../ui/panes';
import { Busy, Empty, Failed } from '../../ui/states';
import { ChecksPane } from '../checks/checks-pane';
import { CapturesPane } from '../header-editor/captures';
import { CancelButton } from '../runner/cancel-button';
import { needsItsFolder, runStep } from '../runner/run-step';
import { openLatestRun } from '../runner/runs';
import { StepDetails } from '../runner/step-details';
import { StepSettings } from '../runner/step-settings';
import { hasFailed, useRunner, type Run } from '../runner/store';
import { CallbackFields, ReplyFields } from './callback-fields';
import { JumpFields, ManualFields } from './step-fields';

type PaneList = ComponentProps<typeof Panes>['panes'];

const isAbout = (run: Run | undefined, id: string): run is Run =>
  run !== undefined && (run.ids.includes(id) || run.ids.includes(parentOf(id) ?? id));

/** The step's result in the latest run: its first failure, or else its last result. */
function LatestResult({ id, request }: { id: string; request: RequestFile }): ReactNode {
  const run = useRunner((state) => state.run);
  const results = run?.results ?? [];
  const failure = results.findIndex((each) => each.id === id && hasFailed(each));
  const index = failure >= 0 ? failure : results.findLastIndex((each) => each.id === id);
  const result = results[index];
  if (run && result)
    return (
      <>
        <StepDetails key={`${run.id} ${index}`} run={run} step={index} result={result} isInOwnTab />
        {results.length > 1 && (
          <p className="dock">
            <Button look="link" onClick={openLatestRun}>
              Show all {plural(results.length, 'step')} of the run
            </Button>
          </p>
        )}
      </>
    );
  if (isAbout(run, id) && run.running) return <Busy text={run.current?.text ?? 'Running…'} />;
  if (isAbout(run, id) && run.error) return <Failed error={run.error} />;
  const what = needsItsFolder(request) ? 'its folder, because it needs the steps around it' : 'it';
  return <Empty title="Not run yet">{`Press ${shortcutLabel('Mod+Enter')} to run ${what}.`}</Empty>;
}

function ownParts(id: string, request: RequestFile): { summary: string; panes: PaneList } {
  const { checks, captures, callback, jump } = request;
  const checksPane = (label: string, above?: ReactNode): PaneList[number] => ({
    id: 'checks',
    label,
    count: checks?.length,
    content: <ChecksPane id={id} checks={checks} above={above} />,
  });
  switch (stepKindOf(request)) {
    case 'callback':
      return {
        summary: `Waits for a call on port ${callback?.port ?? ''}`,
        panes: [
          { id: 'callback', label: 'Listen', content: <CallbackFields id={id} request={request} /> },
          { id: 'reply', label: 'Reply', content: <ReplyFields id={id} request={request} /> },
          checksPane('Checks'),
          {
            id: 'captures',
            label: 'Captures',
            count: captures?.length,
            content: <CapturesPane id={id} scope={request} />,
          },
        ],
      };
    case 'jump':
      return {
        summary: jump?.to ? `Jumps to ${jump.to}` : 'A jump',
        panes: [checksPane('Jump', <JumpFields id={id} request={request} />)],
      };
    case 'check':
      return { summary: 'Checks earlier responses', panes: [checksPane('Checks')] };
    default:
      return {
        summary: 'A manual step',
        panes: [{ id: 'manual', label: 'Instructions', content: <ManualFields id={id} request={request} /> }],
      };
  }
}

/** The tab of a callback, a jump, a check step or a manual step. */
export function StepTab({ tab: { id, pane }, request }: { tab: Tab; request: RequestFile }): ReactNode {
  const run = useRunner((state) => state.run);
  const { summary, panes } = ownParts(id, request);
  const label = needsItsFolder(request) ? 'Run the folder' : 'Run';
  const settings = (
    <div className="page stack">
      <StepSettings id={id} />
    </div>
  );
  return (
    <>
      <div className="toolbar line" style={{ height: 48 }}>
        <h2 className="cut">{request.name}</h2>
        <span className="dim grow cut">{summary}</span>
        {isAbout(run, id) && run.running ? (
          <CancelButton run={run} />
        ) : (
          <Button look="primary" aria-label={label} disabled={isDraft(id)} onClick={() => runStep(id)}>
            {label} <span style={{ fontWeight: 400 }}>{shortcutLabel('Mod+Enter')}</span>
          </Button>
        )}
      </div>
      <Split id="request">
        <section className="fill" aria-label="Settings of the step">
          <Panes
            label="Parts of the step"
            value={pane}
            onChange={(chosen) => changeTab(id, { pane: chosen })}
            panes={[
              ...panes,
              { id: 'notes', label: 'Notes', content: <NotesPane id={id} notes={request.notes} /> },
              { id: 'options', label: 'Options', content: settings },
            ]}
          />
        </section>
        <section className="fill" aria-label="Outcome">
          <LatestResult id={id} request={request} />
        </section>
      </Split>
    </>
  );
}
