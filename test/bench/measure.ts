import { spawnSync } from 'node:child_process';

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];

let missed = 0;
export const missedTargets = () => missed;

/** Prints one figure beside its target. */
export function report(name: string, figure: number, most: number, detail: string, unit = '') {
  if (!(figure <= most)) missed++;
  const shown = unit ? `${Math.round(figure)} ${unit}` : figure.toFixed(2);
  console.log(
    `${figure <= most ? 'met   ' : 'MISSED'} ${name}: ${shown} (at most ${most}${unit && ` ${unit}`}); ${detail}`,
  );
}

export interface Cost {
  seconds: number;
  megabytes: number;
}

export const describeCost = ({ seconds, megabytes }: Cost) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;

/** The median time and peak memory of whole processes. They take turns, so that a noisy moment costs each alike. */
export function measureProcesses(commands: string[][], runs = 7): Cost[] {
  const samples = commands.map((): Cost[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) {
      const started = performance.now();
      const { status, stderr } = spawnSync('/usr/bin/time', ['-f', '%M', ...command], {
        stdio: ['ignore', 'ignore', 'pipe'],
        encoding: 'utf8',
      });
      if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
      samples[index].push({
        seconds: (performance.now() - started) / 1000,
        megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024,
      });
    }
  }
  return samples.map((costs) => ({
    seconds: median(costs.map(({ seconds }) => seconds)),
    megabytes: median(costs.map(({ megabytes }) => megabytes)),
  }));
}
