import { stepTitle, type StepResult } from '#shared/runs';
import { formatDuration, plural } from '#shared/text';
import { markup, type Markup } from './markup';

interface Bar {
  /** The title of its slowest step. */
  title: string;
  duration: number;
  failed: boolean;
}

const mostBars = 160;
const fewestPlaces = 40;

const merge = (first: Bar, second: Bar = first): Bar => ({
  ...(second.duration > first.duration ? second : first),
  failed: first.failed || second.failed,
});

/** Times in the order of the run. When the bars run out, neighbours merge, so that any run takes the same memory. */
export class TimeChart {
  private bars: Bar[] = [];
  private stepsPerBar = 1;
  private steps = 0;
  private total = 0;
  slowest = 0;

  add(result: StepResult): void {
    if (result.outcome === 'skipped') return;
    if (this.steps === mostBars * this.stepsPerBar) {
      this.bars = this.bars.flatMap((bar, index, bars) => (index % 2 === 0 ? merge(bar, bars[index + 1]) : []));
      this.stepsPerBar *= 2;
    }
    const bar = { title: stepTitle(result), duration: result.duration, failed: result.outcome === 'failed' };
    const index = Math.floor(this.steps / this.stepsPerBar);
    this.steps++;
    this.bars[index] = merge(bar, this.bars[index]);
    this.total += result.duration;
    this.slowest = Math.max(this.slowest, result.duration);
  }

  draw(): Markup | undefined {
    if (this.steps === 0) return undefined;
    const bars = this.bars.map(({ title, duration, failed }, index) => {
      const height = Math.max(3, Math.round((duration / (this.slowest || 1)) * 100));
      return markup`<rect class="${failed ? 'failed' : 'passed'}" x="${index * 10}" y="${100 - height}" width="8" height="${height}">
        <title>${title}: ${formatDuration(duration)}</title></rect>`;
    });
    const merged = this.stepsPerBar > 1 && `, each bar the slowest of ${plural(this.stepsPerBar, 'step')}`;
    return markup`<figure>
      <figcaption>
        <span>Times in the order of the run${merged}</span>
        <span>Mean ${formatDuration(this.total / this.steps)} · slowest ${formatDuration(this.slowest)}</span>
      </figcaption>
      <svg role="img" aria-label="Times of the steps" viewBox="0 0 ${Math.max(fewestPlaces, bars.length) * 10} 100" preserveAspectRatio="none">${bars}</svg>
    </figure>`;
  }
}
