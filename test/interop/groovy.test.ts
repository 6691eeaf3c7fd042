import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lazy } from '#shared/collections';
import { whyNotPassed, type StepResult } from '#shared/runs';
import { lather, latherJson } from '../support/cli';
import { groovyHomes, hasGroovy, teamClasspath, withCache } from '../support/groovy';
import { knownCases, knownProject } from '../support/groovy-project';
import { startServer, xmlReply } from '../support/servers';
import { answer, projectFile } from '../support/soapui';

const scratch = mkdtempSync(join(tmpdir(), 'lather-'));
let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer(({ body }, response) => {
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
        env: { ...withCache.env, LATHER_SECRET_PASSWORD: 'hunter2-secret' },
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
        ({ folders }) => !folders.some((each) => each in knownCases || each === 'Shared'),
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

    test('gives an error its line, and sends nothing that a script has stopped', () => {
      expect(resultsOf('wrong Sql')[0].error.line).toBe(3);
      expect(resultsOf('wrong syntax')[0].error.line).toBe(2);
      expect(resultsOf('wrong property')[0].checks[0].line).toBe(2);
      expect(server.received.filter(({ body }) => body.includes('never'))).toEqual([]);
    });
  });
});
