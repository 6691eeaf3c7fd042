import './runner.css';
import { Play, SlidersHorizontal } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { RunLabel, RunSummary } from '#shared/kept-runs';
import { openTab } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { IconButton } from '../../ui/controls';
import { SidePanel } from '../../ui/side-panel';
import { Busy, Empty, Failed, Spinner } from '../../ui/states';
import { attempt } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { OutcomeIcon } from '../checks/outcome-icon';
import { loadKeptRuns, showRun } from './kept-runs';
import { environmentOf, runResult, runTime, runTitle } from './run-names';
import { editRunOptions } from './run-options';
import { startRun } from './runs';
import { runnerTab, shownRun, useRunner } from './store';

function open(run: RunLabel | undefined): void {
  if (!run) return;
  attempt(() => showRun(run));
  openTab(runnerTab);
}

/** A run that is not kept yet is the one that is under way. */
function rowOf(run: RunLabel, kept: RunSummary | undefined): RowProps {
  const about = `${runTime(run.time)} · ${environmentOf(run)}`;
  const result = kept ? runResult(kept) : 'Running';
  const outcome = kept?.totals.outcome;
  return {
    key: run.id,
    className: 'kept-run',
    title: `${runTitle(run)}\n${about}`,
    'aria-label': `${runTitle(run)}, ${result}, ${about}`,
    onClick: () => open(run),
    children: (
      <>
        {outcome ? <OutcomeIcon outcome={outcome} /> : <Spinner />}
        <span className="grow">
          <span className="line">
            <span className="cut grow">{runTitle(run)}</span>
            <span className={`fixed step-note ${outcome === 'failed' ? 'error' : 'dim'}`}>{result}</span>
          </span>
          <span className="cut dim step-note">{about}</span>
        </span>
      </>
    ),
  };
}

export function RunsPanel(): ReactNode {
  const kept = useRunner((state) => state.kept);
  const error = useRunner((state) => state.keptError);
  const underWay = useRunner(({ run }) => (run?.running ? run : undefined));
  const shown = useRunner((state) => shownRun(state)?.id);
  const root = useWorkspace((state) => state.root);
  const [moved, setMoved] = useState<{ id?: string; shown?: string }>();
  // The list is read each time that the panel is shown, because clearing the history empties it.
  useEffect(() => attempt(loadKeptRuns), [root]);

  const ended = kept?.filter(({ id }) => id !== underWay?.id) ?? [];
  const runs: RunLabel[] = underWay ? [underWay, ...ended] : ended;
  const currentId = moved && moved.shown === shown ? moved.id : shown;
  const current = runs.findIndex(({ id }) => id === currentId);
  const actions = (
    <>
      <IconButton icon={SlidersHorizontal} label="Run options" onClick={editRunOptions} />
      <IconButton icon={Play} label="Run every collection" onClick={() => startRun([])} />
    </>
  );
  return (
    <SidePanel title="Runs" actions={actions}>
      {error && <Failed error={error} />}
      {!kept && !underWay && <Busy />}
      {kept && !error && runs.length === 0 && (
        <Empty title="No runs yet">Each run is listed here, with its environment and its time.</Empty>
      )}
      {runs.length > 0 && (
        <VirtualList
          label="Kept runs"
          role="listbox"
          rowHeight={44}
          count={runs.length}
          current={current}
          onCurrent={(index) => setMoved({ id: runs[index]?.id, shown })}
          onKey={({ key }) => {
            if (key === 'Enter') open(runs[current]);
          }}
          row={(index) => runs[index] && rowOf(runs[index], ended[underWay ? index - 1 : index])}
        />
      )}
    </SidePanel>
  );
}
