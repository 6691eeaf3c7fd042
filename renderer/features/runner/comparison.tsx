import type { ReactNode } from 'react';
import type { RunSummary, StepChange } from '#shared/kept-runs';
import { stepTitle, whyNotPassed, type StepResult } from '#shared/runs';
import { formatDuration, listOf, plural } from '#shared/text';
import { useCall, type Loaded } from '../../state/use-call';
import { Button, Chip } from '../../ui/controls';
import { search } from '../../ui/search-dialog';
import { Empty, Pending } from '../../ui/states';
import { notify } from '../../ui/toasts';
import { VirtualList, type RowProps } from '../../ui/virtual-list';
import { runBefore } from './kept-runs';
import { environmentOf, runResult, runTime, runTitle, stepCount } from './run-names';
import { stepRowHeight } from './step-list';
import { shownRun, useRunner, type Run } from './store';

const kinds = [
  { kind: 'new-failure', label: 'New failure', tone: 'error', one: 'new failure', many: 'new failures' },
  { kind: 'fixed', label: 'Fixed', tone: 'ok', one: 'fixed', many: 'fixed' },
  { kind: 'slower', label: 'Slower', tone: 'warning', one: 'slower', many: 'slower' },
] as const;

const compareWith = (comparedWith: string | undefined): void => useRunner.setState({ comparedWith });

function useChanges(run: Run, earlier: string | undefined): Pick<Loaded<'run.compare'>, 'value' | 'error'> {
  const loaded = useCall('run.compare', run.totals && earlier !== undefined ? { run: run.id, earlier } : undefined);
  return loaded.stale ? {} : loaded;
}

function countChanges(changes: readonly StepChange[]): string {
  const counts = kinds.flatMap(({ kind, one, many }) => {
    const count = changes.filter((change) => change.kind === kind).length;
    return count > 0 ? plural(count, one, many) : [];
  });
  return listOf(counts, 'and');
}

/** Asks for an earlier run, and compares the shown run with it. */
export async function chooseComparison(): Promise<void> {
  const run = shownRun();
  const { kept = [] } = useRunner.getState();
  if (!run) return;
  const choiceOf = (group: string, each: RunSummary) => ({
    group,
    label: `${runTime(each.time, { withSeconds: true })} · ${runTitle(each)}`,
    detail: `${environmentOf(each)} · ${plural(stepCount(each), 'step')} · ${runResult(each)}`,
    value: each.id,
  });
  const last = runBefore(run, kept);
  const others = kept.filter((each) => each.time < run.time && each !== last);
  const choices = [
    ...(last ? [choiceOf('The last run of the same steps', last)] : []),
    ...others.map((each) => choiceOf('Earlier runs', each)),
  ];
  if (choices.length === 0) notify('There is no earlier run to compare with.');
  else compareWith((await search('Compare with an earlier run', choices)) ?? useRunner.getState().comparedWith);
}

/** Says what has changed since the last run of the same steps, if anything has. */
export function ChangesLink({ run }: { run: Run }): ReactNode {
  const last = useRunner(({ kept }) => runBefore(run, kept));
  // Nobody asked for this comparison, so its failure is shown only in the list of changes.
  const { value = [] } = useChanges(run, last?.id);
  return (
    value.length > 0 && (
      <Button look="link" onClick={() => compareWith(last?.id)}>
        {countChanges(value)} since the last run
      </Button>
    )
  );
}

function describeChange({ kind, before }: StepChange, result: StepResult): string | undefined {
  if (kind === 'fixed') return 'It failed before.';
  if (kind === 'slower')
    return `It took ${formatDuration(result.duration)}, and before ${formatDuration(before?.duration ?? 0)}.`;
  return before?.outcome === 'passed' ? whyNotPassed(result) : `It did not run before. ${whyNotPassed(result) ?? ''}`;
}

function changeRow(change: StepChange, result: StepResult): RowProps {
  const { label, tone } = kinds.find(({ kind }) => kind === change.kind) ?? kinds[0];
  const description = describeChange(change, result);
  return {
    'aria-label': `${stepTitle(result)}, ${label.toLowerCase()}`,
    title: [...result.folders, result.name].join(' / '),
    children: (
      <>
        <span className="grow">
          <span className="cut step-name">{stepTitle(result)}</span>
          <span className="cut step-note dim" title={description}>
            {description}
          </span>
        </span>
        <Chip tone={tone}>{label}</Chip>
      </>
    ),
  };
}

interface ComparisonProps {
  run: Run;
  earlier: string;
  chosen: number;
  onChoose: (index: number) => void;
}

/** The steps that differ from an earlier run, in place of the list of all steps. */
export function Comparison({ run, earlier, chosen, onChoose }: ComparisonProps): ReactNode {
  const other = useRunner(({ kept }) => kept?.find(({ id }) => id === earlier));
  const { value, error } = useChanges(run, earlier);
  const stepsNow = run.results.length;
  const stepsBefore = other ? stepCount(other) : stepsNow;
  const changes = kinds.flatMap(({ kind }) => value?.filter((change) => change.kind === kind) ?? []);
  return (
    <section className="fill" aria-label="Comparison">
      <div className="banner">
        Compared with{' '}
        {other ? `${runTime(other.time, { withSeconds: true })} · ${environmentOf(other)}` : 'an earlier run'}
        {stepsBefore !== stepsNow && (
          <span className="step-note warning">
            That run had {plural(stepsBefore, 'step')}, and this one has {stepsNow}.
          </span>
        )}
        <div className="line">
          <span className="grow step-note dim">{countChanges(changes)}</span>
          <Button look="link" onClick={() => compareWith(undefined)}>
            Show all steps
          </Button>
        </div>
      </div>
      {!value && <Pending error={error} />}
      {value?.length === 0 && <Empty title="No step is newly failing, fixed or slower" />}
      {changes.length > 0 && (
        <VirtualList
          label="Changes"
          role="listbox"
          rowHeight={stepRowHeight}
          count={changes.length}
          current={changes.findIndex(({ index }) => index === chosen)}
          onCurrent={(row) => onChoose(changes[row]?.index ?? 0)}
          row={(row) => {
            const change = changes[row];
            const result = run.results[change?.index ?? -1];
            return change && result && changeRow(change, result);
          }}
        />
      )}
    </section>
  );
}
