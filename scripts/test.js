// Runs every test that this machine can, and says what it skipped. With --strict, as in CI, a skipped test fails the run.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { electronPath, exitOnFailure, node, root } from './shell.js';

exitOnFailure(node(['scripts/build.js']));
const reports = { unit: join(root, '.cache/vitest.json'), window: join(root, '.cache/playwright.json') };
for (const report of Object.values(reports)) rmSync(report, { force: true });

const unitCode = node([
  'node_modules/vitest/vitest.mjs',
  'run',
  '--reporter=dot',
  '--reporter=json',
  `--outputFile.json=${reports.unit}`,
]);

const needsDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
const virtualDisplay = needsDisplay && spawnSync('xvfb-run', ['--help']).status === 0;
const hasDesktop = (!needsDisplay || virtualDisplay) && electronPath() !== undefined;
const playwright = [process.execPath, 'node_modules/@playwright/test/cli.js', 'test', '--reporter=dot,json'];
const onNewDisplay = ['xvfb-run', '-a', '-s', '-screen 0 1600x1000x24'];
// Two displays let two windows be tested at once. playwright.config.js gives one to each worker.
const keepAsSecond = [
  'sh',
  '-c',
  'LATHER_SECOND_DISPLAY=$DISPLAY LATHER_SECOND_XAUTHORITY=$XAUTHORITY exec "$@"',
  'sh',
];
const [command, ...args] = virtualDisplay
  ? [...onNewDisplay, ...keepAsSecond, ...onNewDisplay, ...playwright]
  : playwright;
const env = {
  ...process.env,
  PLAYWRIGHT_JSON_OUTPUT_NAME: reports.window,
  LATHER_TEST_DESKTOP: hasDesktop ? '' : 'absent',
};
const windowCode = spawnSync(command, args, { cwd: root, stdio: 'inherit', env }).status;

const read = (report) => (existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : {});
const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)];
const outcomes = { passed: 'passed', expected: 'passed', failed: 'failed', unexpected: 'failed', flaky: 'failed' };
const results = [
  ...(read(reports.unit).testResults ?? []).flatMap(({ name, assertionResults }) =>
    assertionResults.map(({ status }) => ({ file: name.slice(root.length).replaceAll('\\', '/'), status })),
  ),
  ...specsOf(read(reports.window)).map(({ file, tests }) => ({ file: `test/e2e/${file}`, status: tests[0].status })),
].map(({ file, status }) => ({ file, outcome: outcomes[status] ?? 'skipped' }));
const having = (outcome) => results.filter((result) => result.outcome === outcome);

const skipped = having('skipped');
// The tests that read the corpus have it in their file's name.
const lacksCorpus = ({ file }) => file.includes('corpus') && !existsSync(join(root, '../shared/corpus'));
const installable = skipped.filter((result) => !lacksCorpus(result));
for (const file of new Set(skipped.map((result) => result.file))) {
  console.log(
    `Skipped ${skipped.filter((result) => result.file === file).length} in ${file}${lacksCorpus({ file }) ? ', which reads ../shared' : ''}`,
  );
}
if (!hasDesktop)
  console.log(
    'The window tests need a display and Electron: its download, or a copy named by ELECTRON_OVERRIDE_DIST_PATH.',
  );
if (installable.length > 0)
  console.log(
    'On Debian 12, this installs the servers, the browser and a display: sudo bash scripts/install-test-packages.sh',
  );
console.log(`${having('passed').length} passed, ${having('failed').length} failed, ${skipped.length} skipped`);
process.exit(
  unitCode !== 0 || windowCode !== 0 || (process.argv.includes('--strict') && installable.length > 0) ? 1 : 0,
);
