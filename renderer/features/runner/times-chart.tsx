import { memo, useMemo, type ReactNode } from 'react';
import { stepTitle, type StepResult } from '#shared/runs';
import { formatDuration } from '#shared/text';
import { useLagging } from './pace';
import { hasFailed } from './store';

const maxBars = 120;

interface Bar {
  /** The indices of the first and the last result that it stands for. */
  first: number;
  last: number;
  /** The result that a click chooses: its first failure, or else its slowest. */
  index: number;
  result: StepResult;
  duration: number;
}

/** In a long run a bar stands for several steps, and is as high as their slowest, so that no spike is lost. */
function chartOf(results: StepResult[]): { bars: Bar[]; times: Float64Array } {
  const times = new Float64Array(results.reduce((count, { outcome }) => count + Number(outcome !== 'skipped'), 0));
  const stepsInBar = Math.ceil(times.length / maxBars);
  const bars: Bar[] = [];
  let at = 0;
  // This runs whenever results arrive, so it makes no object for each of them.
  results.forEach((result, index) => {
    if (result.outcome === 'skipped') return;
    const barIndex = Math.floor(at / stepsInBar);
    times[at] = result.duration;
    at++;
    bars[barIndex] ??= { first: index, last: index, index, result, duration: 0 };
    const bar = bars[barIndex];
    const isWorse = !hasFailed(bar.result) && (hasFailed(result) || result.duration > bar.duration);
    if (isWorse) {
      bar.index = index;
      bar.result = result;
    }
    bar.last = index;
    bar.duration = Math.max(bar.duration, result.duration);
  });
  return { bars, times: times.toSorted() };
}

interface ChartProps {
  results: StepResult[];
  chosen: number;
  onChoose: (index: number) => void;
}

const Chart = memo(function Chart({ results, chosen, onChoose }: ChartProps): ReactNode {
  const { bars, times } = useMemo(() => chartOf(results), [results]);
  if (times.length === 0) return null;
  const percentile = (share: number): number => times[Math.ceil(times.length * share) - 1] ?? 0;
  const figures = [
    `median ${formatDuration(percentile(0.5))}`,
    ...(times.length >= 20 ? [`95% within ${formatDuration(percentile(0.95))}`] : []),
    `slowest ${formatDuration(percentile(1))}`,
  ].join(' · ');
  return (
    <section className="dock stack" aria-label="Times">
      <div className="line">
        <h2 className="fixed">Times</h2>
        <span className="dim cut" title={figures}>
          {figures}
        </span>
      </div>
      <div
        className="times"
        role="img"
        aria-label={`The time of each step, in order: ${figures}`}
        style={{ gridTemplateColumns: `repeat(${bars.length}, minmax(0, 36px))` }}
      >
        {bars.map(({ first, last, index, result, duration }, at) => (
          <div
            key={at}
            className={`${result.outcome} ${first <= chosen && chosen <= last ? 'chosen' : ''}`}
            title={`${stepTitle(result)}: ${formatDuration(result.duration)}`}
            onClick={() => onChoose(index)}
          >
            <div style={{ height: `${(100 * duration) / (percentile(1) || 1)}%` }} />
          </div>
        ))}
      </div>
    </section>
  );
});

/** Give it the run's id as its key, so that it never lags behind with another run's results. */
export function TimesChart({ results, ...choice }: ChartProps): ReactNode {
  return <Chart results={useLagging(results)} {...choice} />;
}
