import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lazy } from '#shared/collections';
import { whyNotPassed, type StepResult } from '#shared/runs';
import { lather, latherJson } from '../support/cli';
import { asserting, groovy, groovyHomes, hasGroovy, teamClasspath, withCache } from '../support/groovy';
import { knownCases, knownProject } from '../support/groovy-project';
import { startServer, xmlReply } from '../support/servers';
import {
  answer,
  message,
  projectFile,
  properties,
  send,
  soapInterface,
  step,
  suite,
  tags,
  testCase,
} from '../support/soapui';
import { freePort } from '../support/stacks';

const scratch = mkdtempSync(join(tmpdir(), 'lather-'));
let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer(({ body, url }, response) => {
    if (url.startsWith('/json'))
      return response.setHeader('Content-Type', 'application/json').end(JSON.stringify({ url }));
    if (body.includes('unanswered')) return undefined;
    const text = /<text[^>]*>([^<]*)</.exec(body.toString())[1];
    if (text !== 'with a file') return xmlReply(response, answer(text));
    const parts = [
      `Content-Type: text/xml\r\n\r\n${answer(text)}`,
      'Content-Type: text/plain\r\nContent-ID: <a>\r\n\r\nhello',
    ];
    response.setHeader('Content-Type', 'multipart/related; boundary=b; type="text/xml"');
    return response.end(`${parts.map((part) => `--b\r\n${part}\r\n`).join('')}--b--\r\n`);
  });
});
afterAll(() => {
  server.stop();
  rmSync(scratch, { recursive: true, force: true });
});

// Groovy 3's package lacks groovy-sql, so Debian's serves both.
const classpath = lazy(() =>
  [...teamClasspath(scratch), '/usr/share/java/hsqldb.jar', '/usr/share/groovy/lib/groovy-sql.jar'].join(delimiter),
);

test.skipIf(!hasGroovy())(
  "testrunner's options hold for scripts, which still reach what was not chosen",
  { timeout: 300_000 },
  async () => {
    const folder = mkdtempSync(join(scratch, 'project-'));
    writeFileSync(join(folder, 'rows.csv'), 'a\nb\n');
    const port = await freePort();
    const table = tags({ fileName: 'rows.csv', separator: ',' });
    const source = `<dataSource type="File"><configuration>${table}</configuration></dataSource><property>letter</property>`;
    const counting = `def c = testRunner.testCase
    c.setPropertyValue('count', "\${c.getPropertyValue('count').toInteger() + 1}")
    c.testSteps['Send'].testRequest.endpoint = 'http://127.0.0.1:1/'`;
    const calling = `context.port = ${port}
    testRunner.testCase.testSuite.project.getTestSuiteByName('Library').testCases['Shared'].run(null, false)`;
    const callingBack = `def connection = new URL('http://127.0.0.1:${port}/back').openConnection()
    connection.doOutput = true
    connection.setRequestProperty('Content-Type', 'text/xml')
    connection.outputStream << '''${message('called')}'''
    assert connection.inputStream.text == 'thanks'`;
    const listening = tags({ interface: 'Echo', operation: 'op', path: '/back', port: '${port}' });
    const callback = `<testStep type="mockresponse" name="Back"><config startStep="Call back">${listening}
    <response>${tags({ responseContent: 'thanks' })}</response>
    ${asserting(`assert messageExchange.requestContent.contains('called') && messageExchange.responseContent == 'thanks'`)}</config></testStep>`;
    const steps =
      step('datasource', 'Rows', source) +
      groovy('Count', counting) +
      send('Send', '${letter}${#TestCase#count} ${#System#stage}') +
      step('datasourceloop', 'Loop', tags({ dataSourceStep: 'Rows', targetStep: 'Count' })) +
      groovy('Call', calling) +
      groovy('Call back', callingBack) +
      callback;
    const others = testCase('Shared', send('Shared', 'shared')) + testCase('Other', send('Other', 'other'));
    const content = suite('Chosen', testCase('Case', properties({ count: '0' }) + steps)) + suite('Library', others);
    const path = projectFile(
      soapInterface(server.origin) + content + tags({ beforeRunScript: `assert System.getProperty('stage') == 'qa'` }),
      folder,
    );
    const before = server.received.length;
    const flags = [
      '-sChosen',
      '-e',
      server.origin,
      '-Dstage=qa',
      '-j',
      '-f',
      folder,
      '--allow-groovy',
      '--groovy-home',
      groovyHomes['2.4'],
    ];
    const { results, exit } = await latherJson(['run', path, ...flags], withCache);
    expect([exit, results.flatMap((each) => whyNotPassed(each) ?? [])]).toEqual([0, []]);
    expect(server.received.slice(before).map(({ body }) => body.toString())).toEqual(
      ['a1 qa', 'b2 qa', 'shared'].map((each) => message(each)),
    );
    expect(results.at(-1)).toMatchObject({
      name: 'Back',
      folders: ['Chosen', 'Case'],
      checks: [{ type: 'groovy', outcome: 'passed' }],
    });
    expect(readdirSync(folder)).toContain('TEST-Chosen.xml');
  },
);

// One Groovy runs the project as it is, and the other runs it after an import.
describe.each([
  ['2.4', 'directly'],
  ['3', 'after an import'],
] as const)('on Groovy %s, %s', (version, way) => {
  describe.skipIf(!hasGroovy(groovyHomes[version]))('a project with known results', () => {
    let run: { results: StepResult[]; exit: number };
    const resultsOf = (name: string) => run.results.filter(({ folders }) => folders.includes(name));
    const failuresIn = (results: StepResult[]) =>
      results.filter(({ outcome }) => outcome === 'failed').map(whyNotPassed);

    beforeAll(async () => {
      const folder = mkdtempSync(join(scratch, 'project-'));
      writeFileSync(join(folder, 'data.txt'), 'beside');
      let source = projectFile(knownProject(server.origin), folder);
      if (way === 'after an import') {
        const workspace = join(folder, 'workspace');
        expect(await lather(['import', source, '--into', workspace], withCache)).toMatchObject({ code: 0 });
        source = workspace;
      }
      const flags = ['--allow-groovy', '--groovy-home', groovyHomes[version], '--classpath', classpath()];
      run = await latherJson(['run', source, ...flags], {
        env: { ...withCache.env, LATHER_SECRET_PASSWORD: 'hunter2-secret', KNOWN_PW: 'hunter2-env' },
      });
      expect(run).toMatchObject({ exit: 1 });
    }, 300_000);

    test.each(Object.entries(knownCases))('%s', (name, { fails }) => {
      expect(failuresIn(resultsOf(name))).toEqual(fails ? [expect.stringMatching(fails)] : []);
      const skipped = resultsOf(name).filter((each) => each.outcome === 'skipped' && each.name !== 'Off');
      expect(skipped.map((each) => each.name)).toEqual(knownCases[name].content.includes('"Never"') ? ['Never'] : []);
      expect(resultsOf(name).length).toBeGreaterThan(skipped.length);
    });

    test('runs the scripts of the project and the suite, and passes values from suite to suite', () => {
      const outer = run.results.filter(
        ({ folders }) => !folders.some((each) => each in knownCases || each === 'Library'),
      );
      expect(outer.map((each) => [each.name, whyNotPassed(each) ?? each.outcome])).toEqual(
        ['Load script', 'Set-up script', 'Set-up script', 'Tear-down script', 'Send', 'Tear-down script'].map(
          (name) => [name, 'passed'],
        ),
      );
    });

    test('keeps what scripts log and print, with secrets masked', () => {
      expect(resultsOf('log')[0].log).toEqual(['Zoë', 'Warning: 2', '{"type":"done"}', '******', 'unfinished']);
      expect(resultsOf('library')[0].log).toEqual(['numbered library']);
      expect(JSON.stringify(run)).not.toContain('hunter2');
    });

    test('sends the credentials that only a run knows, and masks them even before that', () => {
      const headersOf = (text: string) => server.received.findLast(({ body }) => body.includes(`>${text}<`)).headers;
      expect(headersOf('headers')).toMatchObject({
        authorization: 'Bearer hunter2-ticket',
        'x-api-key': 'hunter2-env',
        cookie: 's=hunter2-ticket',
      });
      expect(headersOf('basic').authorization).toBe(`Basic ${btoa('bob:hunter2-pw')}`);
      expect(resultsOf('credentials that only a run knows')[0].log).toEqual(['******', '******']);
    });

    test('gives an error its line, and sends nothing that a script has stopped', () => {
      expect(resultsOf('wrong Sql')[0].error.line).toBe(3);
      expect(resultsOf('wrong syntax')[0].error.line).toBe(2);
      expect(resultsOf('wrong property')[0].checks[0].line).toBe(2);
      expect(server.received.filter(({ body }) => body.includes('never'))).toEqual([]);
    });
  });
});
