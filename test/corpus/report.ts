// Prints the figures of docs/compatibility.md, and fails if one misses its target. Arguments narrow the files.
// With --seeds=1-50, it runs only the generated tests, which need no corpus.
import { join } from 'node:path';
import { Referee } from '../laws/referee';
import { corpus, hasCorpus } from '../support/paths';
import { runGenerated } from './generated';
import { capturedWsdls, surveyLaw } from './law';
import { compileProxies } from './proxies';
import { printWholeCases } from './soapui';
import { corpusRoots, survey } from './survey';

const filters = process.argv.slice(2);
const [, first, last = first] = /^--seeds=(\d+)(?:-(\d+))?$/.exec(filters[0] ?? '') ?? [];
if (first) {
  const { figures, passed } = await runGenerated(new Referee(), Number(first), Number(last));
  console.log(figures);
  process.exit(passed ? 0 : 1);
}
if (!hasCorpus) {
  console.error('The corpus is not beside the project, in ../shared/corpus.');
  process.exit(2);
}
const isChosen = (path: string) => filters.length === 0 || filters.some((each) => path.includes(each));
const roots = corpusRoots().filter(({ path, offline }) => offline && isChosen(path));
await printWholeCases(filters);
if (roots.length === 0 && !capturedWsdls().some(isChosen)) process.exit(0);

const totals = {
  whole: 0,
  operations: 0,
  broken: 0,
  judged: 0,
  valid: 0,
  unjudged: 0,
  uncompiled: 0,
  samples: 0,
  ownValid: 0,
  longest: 0,
};

for (const { path, operations } of roots) {
  const result = await survey(path);
  const notes = [];
  if (result.failure) notes.push(`does not load: ${result.failure.message}`);
  else if (result.operations < operations) notes.push(`has ${result.operations} of ${operations} operations`);
  else totals.whole++;
  if (result.broken.length > 0) notes.push(`${result.broken.length} broken operations, such as: ${result.broken[0]}`);
  if (!result.compiled && !result.failure) notes.push(`libxml2 cannot compile its schemas: ${result.reason}`);

  const literal = result.samples.filter((sample) => sample.documentLiteral);
  const rejected = literal.filter((sample) => sample.independent);
  const doubted = result.samples.filter((sample) => sample.own);
  if (rejected.length > 0)
    notes.push(`libxml2 rejects ${rejected.length}, such as ${rejected[0].label}: ${rejected[0].independent}`);
  if (doubted.length > 0)
    notes.push(`Lather rejects ${doubted.length}, such as ${doubted[0].label}: ${doubted[0].own}`);
  if (notes.length > 0) console.log([path, ...notes.map((note) => `  ${note.slice(0, 260)}`)].join('\n'));

  totals.operations += result.operations;
  totals.broken += result.broken.length;
  totals[result.compiled ? 'judged' : 'unjudged'] += literal.length;
  totals.valid += result.compiled ? literal.length - rejected.length : 0;
  totals.uncompiled += Number(!result.compiled);
  totals.samples += result.samples.length;
  totals.ownValid += result.samples.length - doubted.length;
  totals.longest = result.samples.reduce(
    (most, { envelope }) => Math.max(most, envelope.split('\n').length),
    totals.longest,
  );
}

const uncompiled = await compileProxies(roots.map(({ path }) => path));
for (const [path, reason] of uncompiled) console.log(`${path}\n  has no compiling proxy: ${reason.slice(0, 260)}`);

const referee = new Referee();
const law = await surveyLaw(referee, [
  ...roots.map(({ path }) => join(corpus, path)),
  ...capturedWsdls().filter(isChosen),
]);
const generated = filters.length === 0 ? [await runGenerated(referee, 1, 2000)] : [];
await referee.stop();

const percent = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / whole).toFixed(2)}%)`;
console.log(`
Offline roots that load with all their operations: ${totals.whole} of ${roots.length}
Operations: ${totals.operations}, of which ${totals.broken} have no usable input message
Document/literal samples that libxml2 accepts: ${percent(totals.valid, totals.judged)}
  not judged, because libxml2 cannot compile the schemas of ${totals.uncompiled} roots: ${totals.unjudged}
Samples of every style that Lather's own model accepts: ${percent(totals.ownValid, totals.samples)}
Generated proxies that compile under strict: ${roots.length - uncompiled.size} of ${roots.length}
Longest sample: ${totals.longest} lines`);
for (const { figures } of [law, ...generated]) console.log(figures);
const surveyPassed = totals.whole === roots.length && uncompiled.size === 0 && totals.valid >= 0.995 * totals.judged;
process.exit(surveyPassed && [law, ...generated].every(({ passed }) => passed) ? 0 : 1);
