import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../electron/workspace/workspace';
import { lather } from '../support/paths';
import { serviceIn, writeItems } from '../support/suites';
import { documentWsdl, field } from '../support/wsdl';
import { describeCost, measureProcesses, median, report } from './measure';

const node = process.execPath;

/** In a process of its own, because measuring blocks this one. */
export const echoServer = `require('http').createServer((request, response) => {
  let body = '';
  request.on('data', (chunk) => (body += chunk)).on('end', () => {
    const text = /text>([^<]*)</.exec(body)[1];
    response.setHeader('Content-Type', 'text/xml; charset=utf-8');
    response.end('<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><opResponse xmlns="urn:test"><text>' + text + '</text></opResponse></e:Body></e:Envelope>');
  });
}).listen(0, '127.0.0.1', function () { console.log(this.address().port); })`;

const peer = `require('soap').createClientAsync(process.argv[1]).then(async (client) => {
  for (let row = 0; row < 1000; row++) {
    const [{ text }] = await client.opAsync({ text: 'row' + row });
    if (text !== 'row' + row) process.exit(1);
    console.log('pass', row);
  }
})`;

/** Samples what is still in use after a collection. Resident memory says more about when V8 last felt like collecting. */
const heapSampler = `const samples = [];
setInterval(() => (gc(), samples.push(process.memoryUsage())), 100).unref();
process.on('exit', () => console.error(JSON.stringify(samples.map(({ heapUsed, external }) => heapUsed + external))));`;

export async function runs(folder: string) {
  const server = spawn(node, ['-e', echoServer]);
  try {
    const port = Number(await once(server.stdout, 'data'));
    const wsdl = join(folder, 'echo.wsdl');
    writeFileSync(wsdl, documentWsdl(field('text'), '', { address: `http://127.0.0.1:${port}/` }));
    const workspace = await Workspace.open(join(folder, 'workspace'), 'Bench');
    const request = (await serviceIn(workspace, 'Echo', wsdl))('op', { text: '{{text}}' });
    const checks = [{ type: 'value', path: 'text', is: 'equals', value: '{{text}}' } as const];
    await writeItems(workspace, [{ name: 'Rows', items: [{ name: 'Echo', ...request, checks }] }]);
    const command = (rows: number, ...flags: string[]) => {
      const table = join(folder, `${rows}.csv`);
      writeFileSync(table, `text\n${Array.from({ length: rows }, (_each, row) => `row${row}\n`).join('')}`);
      return [node, lather, 'run', workspace.root, '--data', table, ...flags];
    };

    const [ours, nodeSoap] = measureProcesses([command(1000), [node, '-e', peer, wsdl]]);
    report(
      'run 1,000 calls, time against node-soap',
      ours.seconds / nodeSoap.seconds,
      1,
      `${describeCost(ours)} against ${describeCost(nodeSoap)}`,
    );
    const reports = ['--json', '--junit', join(folder, 'junit.xml'), '--html', join(folder, 'report.html')];
    const sampler = `data:text/javascript,${encodeURIComponent(heapSampler)}`;
    const { status, stderr } = spawnSync(
      node,
      ['--expose-gc', '--import', sampler, ...command(10_000, ...reports).slice(1)],
      { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' },
    );
    if (status !== 0) throw new Error(stderr);
    const samples: number[] = JSON.parse(stderr);
    const fifth = (index: number) =>
      median(samples.slice((samples.length * index) / 5, (samples.length * (index + 1)) / 5)) / 2 ** 20;
    report(
      'run 10,000 rows, memory in the last fifth against the second',
      fifth(4) / fifth(1),
      1.1,
      `${fifth(4).toFixed(1)} MB against ${fifth(1).toFixed(1)} MB`,
    );
  } finally {
    server.kill();
  }
}
