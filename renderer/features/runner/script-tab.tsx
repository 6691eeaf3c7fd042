import type { ReactNode } from 'react';
import { stepTitle } from '#shared/runs';
import { plural } from '#shared/text';
import type { RequestFile } from '#shared/workspace/files';
import type { Tab } from '#shared/workspace/session';
import { stepKindOf } from '#shared/workspace/step';
import { shortcutLabel } from '../../state/shortcuts';
import { changeTab } from '../../state/tabs';
import { ScriptEditor } from '../../editor/script-editor';
import { NotesPane } from '../../parts/notes-pane';
import { Button } from '../../ui/controls';
import { Panes, Split } from '../../ui/panes';
import { Busy, Empty, Failed } from '../../ui/states';
import { edit, isDraft } from '../../state/documents';
import { CancelButton } from './cancel-button';
import { openLatestRun, startRun } from './runs';
import { StepOutcome } from './step-outcome';
import { StepSettings } from './step-settings';
import { hasFailed, useRunner } from './store';
import { GroovyEditor } from '../../parts/groovy-editor';
import { useMarks, whyStale } from './marks';
import { scriptFailureOf } from './script-failure';
import { GroovyRemedy } from '../../parts/groovy-remedy';

/** The script's outcome in the latest run, which may have been a run of the script or of its folder. */
function LastOutcome({ id }: { id: string }): ReactNode {
  const run = useRunner((state) => state.run);
  const own = run?.results.filter((result) => result.id === id) ?? [];
  const result = own.find(hasFailed) ?? own.at(-1);
  const wasRunDirectly = run?.ids.includes(id);
  if (!run || !result) {
    if (wasRunDirectly && run?.running) return <Busy text={run.current?.text ?? 'Running…'} />;
    if (wasRunDirectly && run?.error)
      return (
        <Failed error={run.error}>
          <GroovyRemedy error={run.error} />
        </Failed>
      );
    return (
      <Empty title="Not run yet">{`Press ${shortcutLabel('Mod+Enter')} to run it. The set-up and tear-down of its folders run with it.`}</Empty>
    );
  }
  return (
    <div className="page stack" tabIndex={0}>
      {own.length > 1 && <h2>{stepTitle(result)}</h2>}
      <StepOutcome result={result} />
      {run.results.length > 1 && (
        <p>
          <Button look="link" onClick={openLatestRun}>
            Show all {plural(run.results.length, 'step')} of the run
          </Button>
        </p>
      )}
    </div>
  );
}

function GroovyScript({ id, request }: { id: string; request: RequestFile }): ReactNode {
  const result = useRunner(({ run }) => run?.results.find((each) => each.id === id && hasFailed(each)));
  const mark = useMarks(({ marks }) => marks.get(id));
  // After an edit, the number may be that of another line.
  const isCurrent = mark !== undefined && whyStale(id, mark) === undefined;
  return (
    <GroovyEditor
      label="Script"
      value={request.script ?? ''}
      onChange={(script) => edit<'request'>(id, { script })}
      place={id}
      failure={result && isCurrent ? scriptFailureOf(result) : undefined}
      hint={`It can use ${request.step?.phase ? 'its project, suite or case' : 'testRunner'}, context and log.`}
    />
  );
}

export function ScriptTab({ tab: { id, pane }, request }: { tab: Tab; request: RequestFile }): ReactNode {
  const run = useRunner((state) => state.run);
  const isWait = stepKindOf(request) === 'wait';
  const isGroovy = stepKindOf(request) === 'groovy';
  const editor = isGroovy ? (
    <GroovyScript id={id} request={request} />
  ) : (
    <ScriptEditor
      label="Script"
      kind="step"
      value={request.script ?? ''}
      onChange={(script) => edit<'request'>(id, { kind: 'script', script })}
    />
  );
  const settings = (
    <div className="page stack">
      <StepSettings id={id} />
    </div>
  );
  return (
    <>
      <div className="toolbar line" style={{ height: 48 }}>
        <h2 className="cut">{request.name}</h2>
        <span className="dim grow cut">
          {isWait
            ? `Waits for ${plural(request.step?.wait ?? 0, 'second')}`
            : `A step in ${isGroovy ? 'Groovy' : 'JavaScript'}`}
        </span>
        {run?.running && run.ids.includes(id) ? (
          <CancelButton run={run} />
        ) : (
          <Button
            look="primary"
            aria-label="Run"
            style={{ width: 112 }}
            disabled={isDraft(id)}
            onClick={() => startRun([id], { quietly: true })}
          >
            Run <span style={{ fontWeight: 400 }}>{shortcutLabel('Mod+Enter')}</span>
          </Button>
        )}
      </div>
      <Split id="request">
        <Panes
          label="Parts of the step"
          value={pane}
          onChange={(chosen) => changeTab(id, { pane: chosen })}
          panes={[
            !isWait && { id: 'script', label: 'Script', content: editor },
            { id: 'options', label: 'Options', content: settings },
            { id: 'notes', label: 'Notes', content: <NotesPane id={id} notes={request.notes} /> },
          ]}
        />
        <section className="fill" aria-label="Outcome">
          <LastOutcome id={id} />
        </section>
      </Split>
    </>
  );
}
