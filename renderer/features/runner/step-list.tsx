import { useMemo, type ReactNode } from 'react';
import { stepTitle, whyNotPassed, type StepResult } from '#shared/runs';
import { formatDuration } from '#shared/text';
import { Empty } from '../../ui/states';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { OutcomeIcon } from '../checks/outcome-icon';
import { PhaseChip } from './step-marks';
import { hasFailed } from './store';

function rowOf(result: StepResult): RowProps {
  const { outcome, folders, phase, duration, checks, warnings } = result;
  const why = whyNotPassed(result) ?? warnings?.[0]?.message;
  const tone = outcome === 'failed' ? 'error' : warnings && 'warning';
  const passed = checks.filter((check) => check.outcome === 'passed').length;
  return {
    'aria-label': `${stepTitle(result)}, ${outcome}`,
    style: { gap: 'var(--space-10)' },
    children: (
      <>
        <OutcomeIcon outcome={outcome} />
        <span className="grow">
          <span className="line">
            <span className="cut">{stepTitle(result)}</span>
            <PhaseChip phase={phase} />
          </span>
          <span className="cut dim step-note" title={why}>
            {why && <span className={tone}>{why}</span>}
            {folders.length > 0 && why && ' · '}
            {folders.join(' / ')}
          </span>
        </span>
        {checks.length > 0 && (
          <span className="fixed dim" title="Checks that passed">
            {passed}/{checks.length}
          </span>
        )}
        <span className="fixed dim step-time">{outcome !== 'skipped' && formatDuration(duration)}</span>
      </>
    ),
  };
}

interface StepListProps {
  results: StepResult[];
  onlyFailures: boolean;
  chosen: number | undefined;
  onChoose: (index: number) => void;
}

export function StepList({ results, onlyFailures, chosen, onChoose }: StepListProps): ReactNode {
  const shown = useMemo(
    () => results.flatMap((result, index) => (onlyFailures && !hasFailed(result) ? [] : index)),
    [results, onlyFailures],
  );
  if (shown.length === 0) return <Empty title="No failures" />;
  return (
    <VirtualList
      label="Steps"
      role="listbox"
      rowHeight={44}
      count={shown.length}
      current={shown.indexOf(chosen ?? -1)}
      onCurrent={(row) => onChoose(shown[row] ?? 0)}
      row={(row) => {
        const result = results[shown[row] ?? -1];
        return result && rowOf(result);
      }}
    />
  );
}
