import { useCallback, useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { stepTitle, whyNotPassed, type Outcome, type StepResult } from '#shared/runs';
import { formatDuration, plural } from '#shared/text';
import { Twisty } from '../../ui/controls';
import { Empty } from '../../ui/states';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { OutcomeIcon, outcomeTones } from '../checks/outcome-icon';
import { grouperFor, linesOf, type Group, type Line } from './groups';
import { GroovyChip, PhaseChip } from './step-marks';
import { useRunner, type Run } from './store';

export const stepRowHeight = 40;
const indent = 24;

const noteLineHeight = 17;
/** In characters, in a narrow window. */
const noteLineLength = 38;
const mostNoteLines = 4;

/** A failure's reason gets more lines, because the server's own words come last in it. */
function linesOfReason(result: StepResult | undefined): number {
  const length = result?.outcome === 'failed' ? (whyNotPassed(result)?.length ?? 0) : 0;
  return Math.max(1, Math.min(mostNoteLines, Math.ceil(length / noteLineLength)));
}

function Note({
  tone = 'dim',
  text,
  lines = 1,
}: {
  tone?: string;
  text: string | undefined;
  lines?: number;
}): ReactNode {
  return (
    text && (
      <span className={`step-note clamped ${tone}`} style={{ WebkitLineClamp: lines }} title={text}>
        {text}
      </span>
    )
  );
}

function stepRow(result: StepResult): RowProps {
  const { outcome, phase, duration, warnings } = result;
  const tone = outcome === 'failed' ? 'error' : warnings && 'warning';
  return {
    'aria-label': `${stepTitle(result)}, ${outcome}`,
    children: (
      <>
        <OutcomeIcon outcome={outcome} />
        <span className="grow">
          <span className="line">
            <span className="cut">{stepTitle({ ...result, rows: [] })}</span>
            <GroovyChip id={result.id} />
            <PhaseChip phase={phase} />
          </span>
          <Note tone={tone} text={whyNotPassed(result) ?? warnings?.[0]?.message} lines={linesOfReason(result)} />
        </span>
        {outcome !== 'skipped' && <span className="fixed dim step-time">{formatDuration(duration)}</span>}
      </>
    ),
  };
}

function worstOf({ counts }: Group): Outcome {
  if (counts.failed > 0) return 'failed';
  return counts.passed > 0 ? 'passed' : 'skipped';
}

function groupRow(group: Group, expanded: boolean, { results, rowTexts }: Run): RowProps {
  const outcome = worstOf(group);
  const values = rowTexts.get(group.row ?? '');
  const failure = expanded ? undefined : results[group.firstFailure ?? -1];
  return {
    'aria-label': `${group.title}, ${outcome}`,
    'aria-description': values,
    'aria-expanded': expanded,
    className: 'step-group',
    onClick: () => setOpen(group, !expanded),
    children: (
      <>
        <Twisty expanded={expanded} />
        <OutcomeIcon outcome={outcome} />
        <span className="grow">
          <span className="line">
            <strong className={values ? 'fixed' : 'cut'}>{group.title}</strong>
            <span className="cut mono dim" title={values}>
              {values}
            </span>
          </span>
          <Note tone="error" text={failure && whyNotPassed(failure)} />
        </span>
        {group.row === undefined && (
          <span className={`fixed ${outcomeTones[outcome]}`}>{plural(group.counts[outcome], outcome, outcome)}</span>
        )}
      </>
    ),
  };
}

function setOpen({ key }: Group, open: boolean): void {
  useRunner.setState(({ toggled }) => ({ toggled: new Map(toggled).set(key, open) }));
}

interface StepListProps {
  run: Run;
  chosen: number;
  onChoose: (index: number) => void;
}

/** The results by folder and row. A row starts closed, unless it has a failure or the chosen step. */
export function StepList({ run, chosen, onChoose }: StepListProps): ReactNode {
  const { results, ids } = run;
  const onlyFailures = useRunner((state) => state.onlyFailures);
  const toggled = useRunner((state) => state.toggled);
  // The keyboard can rest on a group. It leaves the group when another step is chosen, such as in the chart.
  const [resting, setResting] = useState<{ key: string; chosen: number }>();
  // The list is keyed by its run, so one grouper serves for as long as the list is shown.
  const [groupResults] = useState(() => grouperFor(ids));
  const lines = useMemo(() => {
    const fails = (item: Line['item']): boolean =>
      typeof item === 'number' ? results[item]?.outcome === 'failed' : item.counts.failed > 0;
    const startsOpen = (group: Group): boolean =>
      group.row === undefined || fails(group) || (group.first <= chosen && chosen <= group.last);
    return linesOf(
      groupResults(results),
      (item) => !onlyFailures || fails(item),
      (group) => toggled.get(group.key) ?? startsOpen(group),
    );
  }, [groupResults, results, onlyFailures, toggled, chosen]);
  const heightOf = useCallback(
    (index: number): number => {
      const item = lines[index]?.item;
      return stepRowHeight + (typeof item === 'number' ? (linesOfReason(results[item]) - 1) * noteLineHeight : 0);
    },
    [lines, results],
  );
  if (lines.length === 0) return <Empty title="No failures" />;

  const restingKey = resting?.chosen === chosen ? resting.key : undefined;
  const current = lines.findIndex(({ item }) =>
    typeof item === 'number' ? restingKey === undefined && item === chosen : item.key === restingKey,
  );
  const moveTo = (line: number): void => {
    const item = lines[line]?.item;
    setResting(typeof item === 'object' ? { key: item.key, chosen } : undefined);
    if (typeof item === 'number') onChoose(item);
  };
  const onKey = ({ key }: KeyboardEvent): void => {
    const { item, expanded, depth = 0 } = lines[current] ?? {};
    if (key === 'ArrowLeft' && !expanded && depth > 0)
      moveTo(lines.findLastIndex((line, index) => index < current && line.depth < depth));
    else if (typeof item === 'object' && ['ArrowLeft', 'ArrowRight', 'Enter'].includes(key))
      setOpen(item, key === 'Enter' ? !expanded : key === 'ArrowRight');
  };
  const rowOf = ({ item, depth, expanded = false }: Line): RowProps => {
    const result = typeof item === 'number' ? results[item] : undefined;
    return {
      ...(typeof item === 'number' ? result && stepRow(result) : groupRow(item, expanded, run)),
      'aria-level': depth + 1,
      style: { paddingLeft: `calc(var(--space-12) + ${depth * indent}px)` },
    };
  };
  return (
    <VirtualList
      label="Steps"
      role="tree"
      heightOf={heightOf}
      count={lines.length}
      current={current}
      onCurrent={moveTo}
      onKey={onKey}
      row={(index) => lines[index] && rowOf(lines[index])}
    />
  );
}
