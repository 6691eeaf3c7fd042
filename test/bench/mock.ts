import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { addService } from '../../electron/workspace/add-service';
import { Workspace } from '../../electron/workspace/workspace';
import { openDefinition } from '../../electron/sources/open-definition';
import { defaultLimits } from '../../shared/limits';
import { lather } from '../support/paths';
import { documentWsdl, field } from '../support/wsdl';
import { median, report } from './measure';

const connections = 8;
const warming = 12;
const envelope = (name: string, text: string) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><${name} xmlns="urn:test"><text>${text}</text><count>3</count></${name}></e:Body></e:Envelope>`;

const peer = `const server = require('http').createServer().listen(0, '127.0.0.1', () => {
  const services = { Test: { Port: { op: ({ text, count }) => ({ text, count }) } } };
  require('soap').listen(server, '/echo', services, require('fs').readFileSync(process.argv[1], 'utf8'), () =>
    console.log(JSON.stringify({ url: 'http://127.0.0.1:' + server.address().port + '/echo' })));
})`;

/** On bare sockets, because Node's HTTP client costs more than either server. Every answer is checked. */
async function callsPerSecond(url: URL, expected: string, seconds: number) {
  const body = envelope('op', 'hello');
  const request = `POST ${url.pathname} HTTP/1.1\r\nHost: ${url.host}\r\nContent-Type: text/xml; charset=utf-8\r\nSOAPAction: "urn:op"\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const started = performance.now();
  let calls = 0;
  const callRepeatedly = () =>
    new Promise<void>((resolve, reject) => {
      const socket = connect({ port: Number(url.port), host: url.hostname, noDelay: true }, () =>
        socket.write(request),
      );
      let answer = '';
      socket.on('error', reject).on('data', (chunk) => {
        answer += chunk;
        if (!/Envelope>(\r\n0\r\n\r\n)?$/.test(answer) || (answer.includes('chunked') && !answer.endsWith('\n')))
          return;
        if (!answer.startsWith('HTTP/1.1 200') || !answer.includes(expected)) return reject(new Error(answer));
        answer = '';
        calls++;
        if (performance.now() - started < seconds * 1000) socket.write(request);
        else socket.end(resolve);
      });
    });
  await Promise.all(Array.from({ length: connections }, callRepeatedly));
  return (calls * 1000) / (performance.now() - started);
}

export async function mock(folder: string) {
  const wsdl = join(folder, 'echo.wsdl');
  writeFileSync(wsdl, documentWsdl(field('text') + field('count', 'xsd:int')));
  const workspace = await Workspace.open(join(folder, 'workspace'), 'Bench');
  await addService(workspace, { name: 'Echo' }, await openDefinition(wsdl, { limits: defaultLimits, timeout: 5 }));
  const responses = [{ name: 'Echo', envelope: envelope('opResponse', '{{request.values.text}}') }];
  await workspace.write('mock', 'mocks/Echo.yaml', {
    name: 'Echo',
    service: 'Echo',
    operations: [{ operation: 'op', responses }],
  });

  const children: ChildProcess[] = [];
  const start = async (expected: string, ...args: string[]) => {
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] });
    children.push(child);
    return { expected, url: new URL(JSON.parse(String(await once(child.stdout, 'data'))).url), rates: [] as number[] };
  };
  try {
    const servers = [
      await start('opResponse', lather, 'mock', wsdl, '--port', '0', '--json'),
      await start('>hello<', lather, 'mock', workspace.root, '--port', '0', '--json'),
      await start('>hello<', '-e', peer, wsdl),
    ];
    // They take turns, so that a noisy moment costs each alike. The first rounds warm them up.
    for (let round = 0; round < warming + 21; round++)
      for (const { url, expected, rates } of servers) rates.push(await callsPerSecond(url, expected, 0.25));
    const [generated, echoing, nodeSoap] = servers.map(({ rates }) => Math.round(median(rates.slice(warming))));
    for (const [name, rate] of Object.entries({ 'a generated response': generated, 'a value of the request': echoing }))
      report(
        `mock with ${name}, time per call against node-soap`,
        nodeSoap / rate,
        1,
        `${rate} calls a second against ${nodeSoap}`,
      );
  } finally {
    for (const child of children) child.kill();
  }
}
