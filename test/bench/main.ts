// `npm run bench` runs all of these, and `npm run bench -- decode typing` those named.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCorpus } from '../support/paths';
import { attachments } from './attachments';
import { decode, inspect } from './command-line';
import { groovy } from './groovy';
import { find, longRun } from './large-suite';
import { missedTargets } from './measure';
import { mock } from './mock';
import { runs } from './runs';
import { hugeResponse, manySends, startUp, typing } from './window';

if (process.platform === 'linux' && !process.env.DISPLAY) {
  process.exit(
    spawnSync('xvfb-run', ['-a', '-s', '-screen 0 1600x1000x24', ...process.argv], { stdio: 'inherit' }).status ?? 1,
  );
}

const benchmarks = {
  inspect,
  decode,
  typing,
  hugeResponse,
  startUp,
  manySends,
  attachments,
  runs,
  groovy,
  mock,
  find,
  longRun,
};
const needsCorpus = ['inspect', 'typing'];
const wanted = process.argv.slice(2);
for (const [name, run] of Object.entries(benchmarks)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  if (needsCorpus.includes(name) && !hasCorpus) {
    console.log(`not run ${name}: it reads ../shared/corpus`);
    continue;
  }
  const folder = mkdtempSync(join(tmpdir(), 'lather-bench-'));
  await run(folder);
  rmSync(folder, { recursive: true, force: true });
}
process.exit(missedTargets() > 0 ? 1 : 0);
