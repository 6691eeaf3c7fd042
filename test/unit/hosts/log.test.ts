import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { endOfLog, logFileIn, mostLogBytes } from '../../../electron/base/log-file';
import { startLog } from '../../../electron/workspace/start-log';
import { logError, logWarning, sendLogTo } from '../../../shared/log';
import { startApi } from '../../support/api';
import { lather } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';
import { writeFiles } from '../../support/verdicts';

function startWithLog() {
  const home = temporaryFolder();
  const api = startApi(home);
  startLog({ source: 'test', dist: 'dist' });
  onTestFinished(() => sendLogTo(undefined));
  return { ...api, file: logFileIn(home) };
}

test('the log and the diagnostics have no secret, and a message cannot pass for an entry', async () => {
  const { call, file } = startWithLog();
  await call('workspace.open');
  await call('secrets.set', { owner: 'lather.yaml', name: 'a', value: 'made up&secret' });
  logError('Sending', new Error('made%20up%26secret at http://u:pw-in-url@h/?token=abc\n2030-01-01 error [x] forged'));
  const text = readFileSync(file, 'utf8');
  expect(text).toContain('error [test] Sending: ****** at http://u:******@h/?token=******\n    2030');
  expect(await call('help.diagnostics')).toMatch(/^Lather: \d.*Node: \d.*Sending: \*{6}/s);
});

test('the log is bounded, and keeps its latest entries', () => {
  const { file } = startWithLog();
  for (let count = 0; count < 2000; count++) logWarning(`Entry ${count}`, 'x'.repeat(1900));
  expect(statSync(file).size + statSync(`${file}.old`).size).toBeLessThan(2.1 * mostLogBytes);
  expect(endOfLog(file, 3000)).toMatch(/^\d{4}-.* Entry 1999: x+\n$/);
});

test('an uncaught exception gives a plain error, and a stack in the log that points to the source', async () => {
  const home = temporaryFolder();
  // The command's output is made to throw, from under Lather's own `print`.
  const fault = writeFiles(temporaryFolder(), {
    'fault.cjs': 'process.stdout.write = () => { throw new TypeError("Planted"); };',
  });
  const env = { LATHER_HOME: home, NODE_OPTIONS: `--require ${JSON.stringify(join(fault, 'fault.cjs'))}` };
  const { code, stderr } = await lather(['inspect', 'electron/samples/stockquote.wsdl'], { env });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^lather: Lather failed unexpectedly: Planted\n.*\n$/)]);
  const [, line] = /electron\/hosts\/cli\/output\.ts:(\d+):/.exec(readFileSync(logFileIn(home), 'utf8'));
  expect(readFileSync('electron/hosts/cli/output.ts', 'utf8').split('\n')[Number(line) - 1]).toContain(
    'process.stdout.write',
  );
});

test('--verbose tells of each request on standard error, also where no log can be written', async () => {
  const server = await serve((_request, response) => xmlReply(response, envelope('<t:ok/>')));
  const home = temporaryFolder();
  mkdirSync(logFileIn(home), { recursive: true });
  const args = [
    'call',
    'op',
    '--namespace',
    'urn:a',
    '--endpoint',
    `${server.origin}/a?code=hidden`,
    '--json',
    '--verbose',
  ];
  const { stdout, stderr } = await lather(args, { env: { LATHER_HOME: home } });
  expect(JSON.parse(stdout).status).toBe(200);
  expect(stderr).toContain(`POST ${server.origin}/a: 200 OK`);
});
