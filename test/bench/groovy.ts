import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '#shared/workspace/checks';
import { Workspace } from '../../electron/workspace/workspace';
import { groovyHomes, hasGroovy, withCache } from '../support/groovy';
import { lather } from '../support/paths';
import { serviceIn, writeItems } from '../support/suites';
import { documentWsdl, field } from '../support/wsdl';
import { median, report } from './measure';
import { echoServer } from './runs';

const script = `assert messageExchange.responseContent.contains('<text>row')`;
const checks: Record<string, Check> = {
  Value: { type: 'value', path: 'text', is: 'contains', value: 'row' },
  Groovy: { type: 'groovy', script },
};

/** Each collection has one request, whose check starts the JVM, and then 1,000 rows between two readings of the clock. */
export async function groovy(folder: string) {
  const home = Object.values(groovyHomes).findLast((each) => hasGroovy(each));
  if (!home) return console.log('not run groovy: it needs Groovy');
  const server = spawn(process.execPath, ['-e', echoServer]);
  try {
    const port = Number(await once(server.stdout, 'data'));
    const wsdl = join(folder, 'echo.wsdl');
    writeFileSync(wsdl, documentWsdl(field('text'), '', { address: `http://127.0.0.1:${port}/` }));
    const workspace = await Workspace.open(join(folder, 'workspace'), 'Bench');
    writeFileSync(
      join(workspace.root, 'rows.csv'),
      `text\n${Array.from({ length: 1000 }, (_each, row) => `row${row}\n`).join('')}`,
    );
    const request = await serviceIn(workspace, 'Echo', wsdl);
    const clock = (name: string) => ({ name, script: 'console.log(Date.now())', envelope: '' });
    const collections = Object.entries(checks).map(([name, check]) => ({
      name,
      items: [
        { name: 'Start', ...request('op', { text: 'row' }), checks: [check] },
        clock('Before'),
        {
          name: 'Rows',
          data: { file: 'rows.csv' },
          items: [{ name: 'Echo', ...request('op', { text: '{{text}}' }), checks: [check] }],
        },
        clock('After'),
      ],
    }));
    await writeItems(workspace, collections);
    const secondsOf = (name: string) => {
      const command = [lather, 'run', workspace.root, name, '--json', '--allow-groovy', '--groovy-home', home];
      const { status, stdout } = spawnSync(process.execPath, command, {
        env: { ...process.env, ...withCache.env },
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      });
      if (status !== 0) throw new Error(stdout.slice(0, 2000));
      const [before, after] = JSON.parse(stdout).results.flatMap(({ log = [] }) => log.map(Number));
      return (after - before) / 1000;
    };
    const rounds = Array.from({ length: 3 }, () => [secondsOf('Value'), secondsOf('Groovy')]);
    const [withValue, withGroovy] = [0, 1].map((index) => median(rounds.map((each) => each[index])));
    report(
      'run 1,000 calls, a Groovy check against a value check',
      withGroovy / withValue,
      1.5,
      `${withGroovy.toFixed(2)} s against ${withValue.toFixed(2)} s`,
    );
  } finally {
    server.kill();
  }
}
