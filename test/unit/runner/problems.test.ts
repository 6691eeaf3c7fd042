import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lather, latherJson } from '../../support/cli';
import { lather as entry } from '../../support/paths';
import { envelope, temporaryFolder } from '../../support/soap';
import { projectFile, send, soapInterface, step, suite, tags, testCase } from '../../support/soapui';
import {
  ask,
  orderWsdl,
  serviceFiles,
  startOrderServer,
  value,
  withContract,
  writeFiles,
} from '../../support/verdicts';
import { hasSignals } from '../../support/system';

type Files = Record<string, string | object>;

/** A lenient workspace, as the release wrote them, with the service Orders. */
async function workspace(files: Files, shared: object = {}, answers?: Record<string, string>) {
  const server = await startOrderServer(answers);
  onTestFinished(server.stop);
  const root = writeFiles(temporaryFolder(), {
    'lather.yaml': {
      format: 1,
      name: 'Test',
      variables: { host: server.origin, id: 'default', stage: 'test' },
      ...shared,
    },
    ...serviceFiles('Orders', orderWsdl),
    ...files,
  });
  return {
    root,
    server,
    run: (...args: string[]) => latherJson(['run', root, ...args]),
    check: (...args: string[]) => latherJson(['check', root, ...args]),
  };
}

const inOrder = (...steps: object[]): Files =>
  Object.fromEntries(steps.map((each, position) => [`collections/A/${position}.yaml`, { position, ...each }]));
const one = (more: object): Files => inOrder(ask('good', more));
const table = (csv: string, request = ask('good')): Files => ({
  ...inOrder(request),
  'collections/A/folder.yaml': { name: 'A', data: { file: 'rows.csv' } },
  'rows.csv': csv,
});
const outcomes = ({ results }) => results.map(({ outcome }) => outcome);
const capturesId = { captures: [{ variable: 'id', from: 'values', path: 'id' }] };

describe('a warning is named with its place, and fails only a strict run', () => {
  test.each<[string, Files, string, string, string[]?]>([
    ['assertions', one({ assertions: [] }), 'Lather calls this "checks"', 'collections/A/0.yaml'],
    ['checks under settings', one({ settings: { checks: [] } }), 'Check its indentation', 'collections/A/0.yaml'],
    [
      'a key in a capture',
      one({ captures: [{ ...capturesId.captures[0], defualt: '' }] }),
      'Did you mean default?',
      'collections/A/0.yaml',
    ],
    ['a table on a request', one({ data: { file: 'a.csv' } }), 'the file of a folder', 'collections/A/0.yaml'],
    ['a key of a folder on a request', one({ step: { stopOnFailure: true } }), 'has no effect', 'collections/A/0.yaml'],
    ['an unknown kind', one({ kind: 'ftp' }), 'not a kind of step', 'collections/A/0.yaml'],
    [
      'a key in an environment',
      { ...one({}), 'environments/E.yaml': { name: 'E', varaibles: {} } },
      'Did you mean variables?',
      'environments/E.yaml',
      ['--env', 'E'],
    ],
    [
      'a variable in an environment',
      { ...one({}), 'environments/E.yaml': { name: 'E', variables: { hots: 'x' } } },
      'Did you mean host?',
      'environments/E.yaml',
      ['--env', 'E'],
    ],
    [
      'a key in a service',
      { ...one(withContract), 'services/Orders/service.yaml': { name: 'Orders', headers: [] } },
      '"httpHeaders"',
      'services/Orders/service.yaml',
    ],
    ['an unknown operation', one({ service: 'Orders', operation: 'opp' }), 'Did you mean op?', 'collections/A/0.yaml'],
    [
      'a name in capitals',
      { ...one({}), 'collections/A/b.YAML': ask('fault') },
      'does not end in .yaml',
      'collections/A/b.YAML',
    ],
    ['a dot-name', { ...one({}), 'collections/.NET/b.yaml': ask('fault') }, 'starts with a dot', 'collections/.NET'],
    ['a misspelt root', { ...one({}), 'collection/B/b.yaml': ask('fault') }, 'must be named collections', 'collection'],
    ['an unused table', table('other\n1\n'), 'every row does the same', 'collections/A/folder.yaml'],
    [
      'a column in another case',
      table('ID,n\n1,2\n', ask('good?{{id}}{{n}}')),
      'uses {{id}}',
      'collections/A/folder.yaml',
    ],
    [
      'an outranked table',
      {
        'collections/A/folder.yaml': { name: 'A', data: { file: 'a.csv' } },
        'collections/A/B/folder.yaml': { name: 'B', data: { file: 'b.csv' } },
        'collections/A/B/a.yaml': ask('good?{{id}}'),
        'a.csv': 'id\n1\n',
        'b.csv': 'id\n2\n',
      },
      'b.csv further in',
      'collections/A/folder.yaml',
    ],
    [
      'a misspelt condition',
      inOrder(ask('good'), ask('fault', { step: { when: { variable: 'stgae', is: 'equals', value: 'test' } } })),
      'Did you mean stage?',
      'collections/A/1.yaml',
    ],
    [
      'a pattern that matches anything',
      one({ checks: [{ type: 'matches', pattern: 'OK|' }] }),
      'cannot fail',
      'collections/A/0.yaml',
    ],
    [
      'an XPath that reads nothing',
      one({ checks: [{ type: 'xpath', expression: '"id" != "x"' }] }),
      'never changes',
      'collections/A/0.yaml',
    ],
    [
      'a script that only logs',
      one({ checks: [{ type: 'script', script: 'console.log(1)' }] }),
      'asserts nothing',
      'collections/A/0.yaml',
    ],
    [
      'an unconverted check',
      one({ checks: [{ type: 'unconverted', reason: 'Groovy.' }] }),
      'not converted',
      'collections/A/0.yaml',
    ],
    [
      'a misspelt inherited capture',
      {
        ...one(withContract),
        'collections/A/folder.yaml': { name: 'A', captures: [{ variable: 'id', from: 'values', path: 'idd' }] },
      },
      'never captured',
      'collections/A/folder.yaml',
    ],
  ])('%s', async (_name, files, words, file, flags = []) => {
    const { run, check, server } = await workspace(files);
    const checkedLeniently = await check(...flags);
    expect(server.received).toEqual([]);
    const [lenient, strict, checkedStrictly] = await Promise.all([
      run(...flags),
      run(...flags, '--strict'),
      check(...flags, '--strict'),
    ]);
    expect([lenient.exit, strict.exit, checkedLeniently.exit, checkedStrictly.exit]).toEqual([0, 1, 0, 1]);
    expect(lenient.warnings).toMatchObject([{ severity: 'warning', file, line: expect.any(Number) }]);
    expect(`${lenient.warnings[0].message} ${lenient.warnings[0].hint}`).toContain(words);
    expect(checkedLeniently.problems).toEqual(lenient.warnings);
  });

  test('an honest workspace has none', async () => {
    const { run, check } = await workspace({
      ...table(
        'n,comment\n1,first\n',
        ask('good?{{query}}', {
          ...withContract,
          ...capturesId,
          'x-owner': 'QA',
          checks: [{ type: 'valid' }, value('line[*].sku', 'present')],
        }),
      ),
      'collections/A/folder.yaml': { name: 'A', data: { file: 'rows.csv' }, variables: { query: 'n{{n}}' } },
      'collections/A/slow.yaml': ask('good', { step: { when: { variable: 'runSlowOnes', is: 'present' } } }),
      'collections/A/.gitkeep': '',
      'collections/A/notes.md': '',
    });
    expect(await run('--strict')).toMatchObject({ exit: 0, outcome: 'passed', warnings: [] });
    expect(await check('--strict')).toMatchObject({ exit: 0, problems: [] });
  });

  test('a linked folder, a misspelt --var and a --sheet with no table', async () => {
    const { run, root } = await workspace({ ...one({}), 'elsewhere/a.yaml': ask('fault') }, { strict: true });
    symlinkSync(join(root, 'elsewhere'), join(root, 'collections/Linked'), 'junction');
    const { exit, warnings } = await run('--var', 'hots=x', '--sheet', 'One');
    expect([exit, warnings.map(({ rule }) => rule).sort()]).toEqual([
      1,
      ['left-out', 'unused-flag', 'unused-variable'],
    ]);
    expect((await run('--no-strict')).exit).toBe(0);
  });

  test('in the console, JUnit and HTML, with the line of its key', async () => {
    const { root } = await workspace({
      'collections/A/a.yaml': `name: a\nendpoint: "{{host}}/good"\nexpect: x\nenvelope: '${envelope('')}'\n`,
      'collections/A/b.yml': '',
    });
    const [junit, html] = [join(root, 'junit.xml'), join(root, 'report.html')];
    const { stdout, stderr } = await lather(['run', root, '--junit', junit, '--html', html]);
    for (const output of [stdout + stderr, readFileSync(junit, 'utf8'), readFileSync(html, 'utf8')]) {
      expect(output).toContain('collections/A/a.yaml:3: warning');
      expect(output).toContain('b.yml is left out');
    }
    expect(readFileSync(junit, 'utf8')).not.toContain('<failure');
    await lather(['run', root, '--junit', junit, '--strict']);
    expect(readFileSync(junit, 'utf8')).toMatch(/<testsuites [^>]*tests="2" failures="2"/);
  });
});

describe('an error stops the run before anything is sent', () => {
  test.each<[string, Files, string, string[]?]>([
    [
      'a broken service',
      { ...inOrder(ask('good'), ask('good', withContract)), 'services/Orders/service.yaml': 'name: [' },
      'not valid YAML',
    ],
    [
      'a broken WSDL',
      { ...inOrder(ask('good'), ask('good', withContract)), 'services/Orders/definition/a.wsdl': 'Not found' },
      '',
    ],
    [
      'a key in a condition',
      inOrder(ask('good'), ask('good', { step: { when: { variable: 'stage', is: 'equals', vaule: 'test' } } })),
      'no key "vaule"',
    ],
    [
      'conflict markers in a table',
      table('id\n<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> main\n', ask('good?{{id}}')),
      'merge conflict',
    ],
  ])('%s', async (_name, files, words) => {
    const { run, check, server } = await workspace(files);
    expect(await run()).toMatchObject({ exit: 2, error: { message: expect.stringContaining(words) } });
    expect(await check()).toMatchObject({
      exit: 1,
      problems: { 0: { severity: 'error', message: expect.stringContaining(words) } },
    });
    expect(server.received).toEqual([]);
  });

  // Only Linux lets a name be something other than text, which makes a folder that even root cannot list by that name.
  test.runIf(process.platform === 'linux')('a collection that cannot be listed', async () => {
    const { run, root, server } = await workspace(one({}));
    const folder = Buffer.concat([Buffer.from(`${root}/collections/B`), Buffer.from([0xff])]);
    mkdirSync(folder);
    onTestFinished(() => rmdirSync(folder));
    expect(await run()).toMatchObject({ exit: 2, error: { message: expect.stringContaining('cannot be read') } });
    expect(server.received).toEqual([]);
    expect((await run('A')).exit).toBe(0);
  });
});

test('what only an answer shows is a warning too: another message, and a comparison that a script drops', async () => {
  const checks = [{ type: 'script', script: 'assert(response.status); response.status === 500' }];
  const { run } = await workspace(
    inOrder(ask('other', { ...withContract, checks })),
    {},
    { other: envelope('<t:op/>') },
  );
  expect(await run()).toMatchObject({ exit: 0, warnings: [{ rule: 'cannot-fail' }, { rule: 'wrong-message' }] });
});

test('a run that cannot start leaves no older green report', async () => {
  const { run, root } = await workspace(one({}));
  const junit = join(root, 'junit.xml');
  expect([(await run('--junit', junit)).exit, (await run('--junit', junit, '--env', 'None')).exit]).toEqual([0, 2]);
  expect(readFileSync(junit, 'utf8')).toContain('<failure message="The run could not start');
});

test('"lather check" finds the checks that cannot work, all at once', async () => {
  const { check } = await workspace(
    inOrder(
      ask('good', {
        ...withContract,
        checks: [
          value('Eror', 'absent'),
          value('total', 'equals', '1,5'),
          { type: 'xpath', expression: 'not(//Error)' },
          { type: 'xpath', expression: '//*:id[' },
          { type: 'script', script: 'assert(' },
          { type: 'snapshot' },
        ],
      }),
      ask('good?{{nowhere}}', { checks: [{ type: 'valid' }] }),
      ask('good', { service: 'Gone' }),
      { envelope: 5, checks: 'none' },
    ),
  );
  const { exit, problems } = await check();
  expect(exit).toBe(1);
  expect(
    problems.map(({ severity, file, key = [] }) => `${severity} ${file.slice(14)} ${key.join('.')}`.trim()).sort(),
  ).toEqual([
    ...[0, 1, 2, 3, 4, 5].map((index) => `error 0.yaml checks.${index}`),
    'error 1.yaml checks.0',
    'error 1.yaml endpoint',
    'error 2.yaml service',
    'error 3.yaml',
  ]);
});

test('--env goes by the name first, refuses an ambiguity, and is named in the output', async () => {
  const environment = (name: string, id: string) => ({ name, variables: { id } });
  const { run, server, root } = await workspace({
    ...inOrder(ask('good?{{id}}')),
    'environments/Dev.yaml': environment('Live', 'live'),
    'environments/Test.yaml': environment('Dev', 'dev'),
    'environments/a.yaml': environment('Twin', 'a'),
    'environments/b.yaml': environment('Twin', 'b'),
  });
  expect((await lather(['run', root, '--env', 'Dev'])).stdout).toContain('in the environment Dev');
  expect(await run('--env', 'Twin')).toMatchObject({
    exit: 2,
    error: { hint: expect.stringContaining('environments/b.yaml') },
  });
  expect(await run('--env', 'environments/b.yaml')).toMatchObject({ exit: 0, environment: 'Twin' });
  expect(server.received.map(({ url }) => url)).toEqual(['/good?dev', '/good?b']);
});

describe('a run that tested nothing is not green', () => {
  const off = ask('good', { step: { enabled: false } });
  test.each<[string, Files, number]>([
    ['every step skipped', inOrder(off), 1],
    [
      'only a set-up and a wait passed',
      inOrder(off, ask('good', { step: { phase: 'setup' } }), {
        name: 'w',
        script: '',
        envelope: '',
        step: { wait: 0 },
      }),
      1,
    ],
    ['one request passed', inOrder(off, ask('good')), 0],
  ])('%s', async (_name, files, exit) => {
    const { run, root } = await workspace(files);
    expect((await run('--junit', join(root, 'junit.xml'))).exit).toBe(exit);
    expect(readFileSync(join(root, 'junit.xml'), 'utf8').includes('<failure message="Nothing was tested')).toBe(
      exit === 1,
    );
  });

  test('a SoapUI project is strict about what it could not carry over', async () => {
    const { server } = await workspace({});
    const steps = step('jdbc', 'g', tags({ query: 'select 1' })) + send('r', 'x');
    const path = projectFile(soapInterface('') + suite('S', testCase('c', steps)));
    const run = (...flags: string[]) => latherJson(['run', path, '-e', `${server.origin}/good`, ...flags]);
    const [strict, lenient] = [await run(), await run('--no-strict')];
    expect([strict.exit, outcomes(strict)]).toEqual([1, ['failed', 'passed']]);
    expect([lenient.exit, outcomes(lenient), lenient.warnings.length]).toEqual([0, ['skipped', 'passed'], 1]);
  });
});

describe('a capture', () => {
  const read = ask('good?{{id}}');

  test('that finds nothing leaves neither the older value nor the default', async () => {
    const { run, server } = await workspace(inOrder(ask('good', capturesId), ask('no-id', capturesId), read));
    const ran = await run();
    expect([outcomes(ran), ran.warnings[0].rule]).toEqual([['passed', 'passed', 'failed'], 'capture-missed']);
    expect(server.received.map(({ url }) => url)).toEqual(['/good', '/no-id']);
  });

  test('of a request that could not be sent leaves no older value either', async () => {
    const { run } = await workspace(inOrder(ask('good', capturesId), ask('{{gone}}', capturesId), read));
    expect(outcomes(await run())).toEqual(['passed', 'failed', 'failed']);
  });

  test('that is inherited misses quietly, and one with a default takes that', async () => {
    const optional = { captures: [{ ...capturesId.captures[0], default: 'none' }] };
    const { run, server } = await workspace({
      ...inOrder(ask('good'), ask('no-id'), read, ask('no-id', optional), read),
      'collections/A/folder.yaml': { name: 'A', ...capturesId },
    });
    expect(await run('--strict')).toMatchObject({ exit: 0, warnings: [] });
    expect([server.received[2].url, server.received[4].url]).toEqual(['/good?A-1', '/good?none']);
  });
});

test("a script never sees another row's response, nor one from before a skipped request", async () => {
  const when = { variable: 'go', is: 'equals', value: 'true' };
  const look = { name: 'look', kind: 'script', envelope: '', script: 'console.log(typeof response)' };
  const { run } = await workspace({
    ...table('go\nTRUE\nFALSE\nTRUE\n'),
    ...inOrder(look, ask('good', { step: { when } }), look),
  });
  const seen = (await run()).results.flatMap(({ log }) => log ?? []);
  expect(seen).toEqual(['undefined', 'object', 'undefined', 'undefined', 'undefined', 'object']);
});

test('checks are inherited from the workspace, the service and folders, and can be replaced or switched off', async () => {
  const paid = value('paid', 'equals', 'true');
  const { run } = await workspace(
    {
      'services/Orders/service.yaml': { name: 'Shop', checks: [{ type: 'valid' }] },
      'collections/A/folder.yaml': { name: 'A', checks: [{ ...value('total', 'at-most', '40'), name: 'Cheap' }, paid] },
      ...inOrder(
        ask('good', withContract),
        ask('good', { checks: [value('total', 'at-most', '50')] }),
        ask('good', {
          checks: [
            { type: 'no-fault', name: 'Cheap', enabled: false },
            { ...paid, enabled: false },
          ],
        }),
      ),
    },
    { checks: [{ type: 'status', codes: '200' }] },
  );
  const { results } = await run();
  expect(results.map(({ checks }) => checks.map(({ from = 'own', outcome }) => `${from} ${outcome}`))).toEqual([
    ['Test passed', 'Shop passed', 'A failed', 'A passed'],
    ['Test passed', 'A passed', 'own passed'],
    ['Test passed'],
  ]);
  expect(results[0].checks[2].message).toBe('Cheap: total: expected at most 40, got 44.80');
});

describe('no check can hang a run', () => {
  const items = (count: number) =>
    envelope(
      `<r xmlns="urn:test">${Array.from({ length: count }, (_item, id) => `<item><id>${id}</id><name>Widget number ${id}</name><price>12.50</price><ok>true</ok></item>`).join('')}</r>`,
    );
  const endless = { type: 'matches', pattern: '(a+)+b', not: true };
  const answers = { letters: envelope(`<r>${'a'.repeat(80)}</r>`) };

  test('a pattern and an XPath end at their time limit', async () => {
    const query = { type: 'xpath', expression: 'every $a in 1 to 99999, $b in 1 to 99999 satisfies exists(/*)' };
    const { run } = await workspace(inOrder(ask('letters', { checks: [endless, query] })), {}, answers);
    const { results } = await run('--limit', 'checkSeconds=1');
    expect(results[0].checks).toMatchObject(
      Array(2).fill({ outcome: 'failed', actual: expect.stringContaining('time limit of 1 second') }),
    );
  });

  test.skipIf(!hasSignals).each(['SIGINT', 'SIGTERM'] as const)(
    '%s ends a search, and tear-down runs',
    async (signal) => {
      const steps = inOrder(ask('letters', { checks: [endless] }), ask('good', { step: { phase: 'teardown' } }));
      const { root, server } = await workspace(steps, {}, answers);
      const child = spawn(process.execPath, [entry, 'run', root, '--limit', 'checkSeconds=9999']);
      onTestFinished(() => void child.kill('SIGKILL'));
      await expect.poll(() => server.received.length, { timeout: 20_000 }).toBe(1);
      await new Promise((resolve) => setTimeout(resolve, 1000));
      child.kill(signal);
      expect([(await once(child, 'exit'))[0], server.received.length]).toEqual([1, 2]);
    },
  );

  test('everyday checks of a 10 MB response end within the default limit', { timeout: 180_000 }, async () => {
    const checks = [
      { type: 'xpath', expression: 'count(//*:item/*:id)', expected: '110000' },
      { type: 'xpath', expression: 'count(distinct-values(//*:id))', expected: '110000' },
      { type: 'matches', pattern: '.*Exception.*', not: true },
      value('item[*].price', 'equals', '12.50'),
    ];
    const { run } = await workspace(inOrder(ask('large', { checks })), {}, { large: items(110_000) });
    expect(await run()).toMatchObject({ exit: 0, passed: 1 });
  });

  test('a response with an error in every row is validated', async () => {
    const { root } = await workspace({});
    const lines = '<line><sku>A</sku><count>1,5</count></line>'.repeat(100_000);
    const start = '<total>1</total><paid>1</paid><at>2024-03-01T10:00:00Z</at><state>OPEN</state>';
    writeFileSync(join(root, 'bad.xml'), envelope(`<opResponse xmlns="urn:test">${start}${lines}</opResponse>`));
    const { exit, problems } = await latherJson([
      'validate',
      join(root, 'bad.xml'),
      '--wsdl',
      join(root, 'services/Orders/definition/a.wsdl'),
    ]);
    expect([exit, problems.length]).toEqual([1, 100_000]);
  });
});
