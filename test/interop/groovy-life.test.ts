// When the JVM starts and ends, and who may start it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { whyNotPassed } from '#shared/runs';
import { Workspace } from '../../electron/workspace/workspace';
import { startApi } from '../support/api';
import { lather, latherJson } from '../support/cli';
import { dataHome, groovyHomes, hasGroovy, withCache } from '../support/groovy';
import { mockService } from '../support/groovy-project';
import { post } from '../support/mocks';
import { lather as entry } from '../support/paths';
import { startServer, xmlReply } from '../support/servers';
import { temporaryFolder } from '../support/soap';
import { answer, message, projectFile, soapInterface } from '../support/soapui';
import { writeItems, type Item } from '../support/suites';

const home = groovyHomes['2.4'];
const allowed = ['--allow-groovy', '--groovy-home', home];
const slowly = { timeout: 120_000, interval: 100 };
const script = (name: string, text: string, more: Partial<Item> = {}): Item => ({
  name,
  kind: 'groovy',
  script: text,
  envelope: '',
  ...more,
});

async function workspaceWith(items: Item[]) {
  const workspace = await Workspace.open(temporaryFolder(), 'Scripts');
  await writeItems(workspace, [{ name: 'Case', items }]);
  return workspace.root;
}

function start(args: string[]) {
  const child = spawn(process.execPath, [entry, ...args], { env: { ...process.env, ...withCache.env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** A script that starts a process, writes both ids to a file, and never ends. */
function endless() {
  const file = join(temporaryFolder(), 'ids');
  const text = `def child = ['sh', '-c', 'echo $$; exec sleep 300'].execute()
    new File('${file}').text = new File('/proc/self').canonicalFile.name + ' ' + child.inputStream.newReader().readLine() + ' '
    log.info 'looping'
    while (true) sleep(50)`;
  const ids = () => readFileSync(file, 'utf8').match(/\d+(?= )/g);
  const isAlive = (id: string) => existsSync(`/proc/${id}`) && !/\) Z /.test(readFileSync(`/proc/${id}/stat`, 'utf8'));
  return {
    text,
    hasBegun: () => vi.waitFor(() => expect(ids().filter(isAlive)).toHaveLength(2), slowly),
    hasEnded: () =>
      vi.waitFor(() => expect(ids().map(isAlive)).toEqual([false, false]), { ...slowly, timeout: 30_000 }),
  };
}

describe.skipIf(!hasGroovy())('the JVM', { timeout: 300_000 }, () => {
  test('ends with its children at the time limit, and the next script gets a new one', async () => {
    const loop = endless();
    const limited = script('Loop', loop.text, { settings: { limits: { groovySeconds: 8 } } });
    const root = await workspaceWith([
      script('Warm', `assert ['true'].execute().waitFor() == 0`),
      limited,
      script('Exit', 'System.exit(0)'),
    ]);
    const { results, exit } = await latherJson(['run', root, ...allowed], withCache);
    expect(results.map(whyNotPassed)).toEqual([
      undefined,
      expect.stringMatching(/more than 8 seconds/),
      expect.stringMatching(/Java ended with the code 0/),
    ]);
    expect([exit, results[1].log]).toEqual([1, ['looping']]);
    await loop.hasEnded();
  });

  test('ends on a cancel, and the tear-down still has what the load script added', async () => {
    const loop = endless();
    const load = `String.metaClass.shout = { delegate.toUpperCase() }\ntestCase.setPropertyValue('state', 'loaded')`;
    const root = await workspaceWith([
      script('Load', load, { step: { phase: 'setup' }, soapui: { role: 'load' } }),
      script('Loop', `testRunner.testCase.setPropertyValue('state', 'busy')\n${loop.text}`),
      script('Tidy', `log.info testCase.getPropertyValue('state').shout()`, { step: { phase: 'teardown' } }),
    ]);
    const child = start(['run', root, ...allowed, '--json']);
    const printed = child.stdout.toArray();
    await loop.hasBegun();
    child.kill('SIGINT');
    const { results, cancelled } = JSON.parse((await printed).join(''));
    expect([cancelled, results[1].error.code, results[2].outcome, results[2].log]).toEqual([
      true,
      'cancelled',
      'passed',
      ['BUSY'],
    ]);
    await loop.hasEnded();
  });

  test('does not outlive a Lather that is killed', async () => {
    const loop = endless();
    const child = start(['run', await workspaceWith([script('Loop', loop.text)]), ...allowed]);
    await loop.hasBegun();
    child.kill('SIGKILL');
    await loop.hasEnded();
  });

  test('lather check compiles scripts, and runs nothing of them', async () => {
    const file = join(temporaryFolder(), 'ran');
    const writing = `new File('${file}').text = 'x'`;
    const root = await workspaceWith([
      script('Annotated', `@Grab('no.such:thing:1')\n@groovy.transform.ASTTest({ ${writing} })\ndef a = 1\n${writing}`),
      script('Broken', '\nif ('),
      script('Helped', 'log.info "a"\nteam.Files.backUp()'),
    ]);
    const { problems } = await latherJson(['check', root, ...allowed], withCache);
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Line 2 of the Groovy script: The script does not compile/),
      'Line 2 of the Groovy script: The class team.Files is not on the class path.',
    ]);
    expect(existsSync(file)).toBe(false);
  });

  test("a mock's scripts run only with consent", async () => {
    const root = temporaryFolder();
    await lather(
      ['import', projectFile(soapInterface('http://127.0.0.1:1/') + mockService), '--into', root],
      withCache,
    );
    const answersOf = async (flags: string[], texts: string[]) => {
      const [printed] = await once(start(['mock', root, '--json', ...flags]).stdout, 'data');
      const answers = [];
      for (const text of texts) answers.push((await post(JSON.parse(printed).url, message(text))).text);
      return answers;
    };
    expect(await answersOf([], ['second'])).toEqual([expect.stringContaining('--allow-groovy')]);
    expect(await answersOf(allowed, ['second', 'other', 'broken', 'second'])).toEqual(
      ['SECOND 1', 'first 48', 'cannot answer (line 2)', 'SECOND 2'].map((each) => expect.stringContaining(each)),
    );
  });

  test('the window needs consent for each workspace, which is kept outside it', async () => {
    const server = await startServer((_request, response) => xmlReply(response, answer('pong')));
    onTestFinished(server.stop);
    const checks = [{ type: 'groovy', script: `assert messageExchange.responseContent.contains('ping')` } as const];
    const items = [{ name: 'Send', endpoint: server.origin, envelope: message('{{$groovy 6 * 7}}'), checks }];
    const [root, other] = [await workspaceWith(items), await workspaceWith(items)];
    const { call, send, target } = startApi(dataHome);
    const { id } = (await call('workspace.open', { root })).entries.find(({ name }) => name === 'Send');
    await expect(send(id)).rejects.toMatchObject({ code: 'unapproved-groovy' });
    expect(await call('groovy.configure', { allowed: true, home })).toMatchObject({ allowed: true, found: { home } });
    const verdict = await call('exchange.verdict', { id: (await send(id)).id, target: await target(id) });
    expect(verdict).toMatchObject({ outcome: 'failed', checks: [{ type: 'groovy', line: 1 }] });
    expect(server.received.map(({ body }) => body.toString())).toEqual([message('42')]);
    await call('workspace.open', { root: other });
    expect((await call('groovy.status')).allowed).toBeUndefined();
  });
});

test('without consent or without Groovy, a run fails and says what to do', async () => {
  const file = join(temporaryFolder(), 'ran');
  const root = await workspaceWith([script('Write', `new File('${file}').text = 'x'`)]);
  expect(readFileSync(join(root, 'lather.yaml'), 'utf8')).toContain('format: 3');
  const refused = await latherJson(['run', root, '--no-strict'], withCache);
  expect(refused).toMatchObject({
    exit: 1,
    results: [{ error: { code: 'unapproved-groovy', hint: expect.stringContaining('--allow-groovy') } }],
  });
  const lacking = await latherJson(['run', root, '--allow-groovy', '--groovy-home', temporaryFolder()], withCache);
  expect(lacking).toMatchObject({
    exit: 1,
    results: [{ error: { code: 'no-groovy', message: expect.stringContaining('There is no Groovy in') } }],
  });
  expect(existsSync(file)).toBe(false);
});
