import { useMemo, type ReactNode } from 'react';
import { stepTitle, type StepResult } from '#shared/runs';
import { formatDuration } from '#shared/text';
import { hasFailed } from './store';

const mostBars = 120;

interface Bar {
  /** The result that a click chooses: the first failure among its steps, or else the slowest. */
  index: number;
  result: StepResult;
  duration: number;
}

/** In a long run a bar stands for several steps, and is as high as their slowest, so that no spike is lost. */
function barsOf(results: StepResult[], stepsInBar: number): Bar[] {
  const bars: Bar[] = [];
  results.forEach((result, index) => {
    const bar = (bars[Math.floor(index / stepsInBar)] ??= { index, result, duration: 0 });
    if (!hasFailed(bar.result) && (hasFailed(result) || result.duration > bar.duration))
      Object.assign(bar, { index, result });
    bar.duration = Math.max(bar.duration, result.duration);
  });
  return bars;
}

interface ChartProps {
  results: StepResult[];
  /** How many steps to leave room for. */
  total: number;
  chosen: number | undefined;
  onChoose: (index: number) => void;
}

export function TimesChart({ results, total, chosen, onChoose }: ChartProps): ReactNode {
  const steps = Math.max(total, results.length);
  const stepsInBar = Math.ceil(steps / mostBars);
  const bars = useMemo(() => barsOf(results, stepsInBar), [results, stepsInBar]);
  const times = useMemo(
    () => Float64Array.from(results.flatMap(({ outcome, duration }) => (outcome === 'skipped' ? [] : duration))).sort(),
    [results],
  );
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
        <span className="dim cut">{figures}</span>
      </div>
      <div
        className="times"
        role="img"
        aria-label={`The time of each step, in order: ${figures}`}
        style={{ gridTemplateColumns: `repeat(${Math.ceil(steps / stepsInBar)}, minmax(0, 36px))` }}
      >
        {bars.map(({ index, result, duration }, at) => (
          <div
            key={at}
            className={`${result.outcome} ${Math.floor((chosen ?? -1) / stepsInBar) === at ? 'chosen' : ''}`}
            title={`${stepTitle(result)}: ${formatDuration(result.duration)}`}
            onClick={() => onChoose(index)}
          >
            <div style={{ height: `${(100 * duration) / (percentile(1) || 1)}%` }} />
          </div>
        ))}
      </div>
    </section>
  );
}
