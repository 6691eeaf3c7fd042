import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

import { tmpdir } from 'node:os';
import { run } from '../../support/cli';
import { workbook } from '../../support/parsers';
import { lather } from '../../support/paths';
import { startServer, xmlReply } from '../../support/servers';
import { documentWsdl, encoded, field, restricted, schema } from '../../support/soap';
import { answer, message, project, properties } from '../../support/soapui';

const folder = mkdtempSync(join(tmpdir(), 'lather-'));
const megabyte = 2 ** 20;
const cap = ['--max-old-space-size=256', lather];
const options = {
  timeout: 50_000,
  killSignal: 'SIGKILL',
  maxBuffer: 64 * megabyte,
  cwd: folder,
  env: { ...process.env, LATHER_HOME: join(folder, 'home') },
} as const;

/** The command with 256 MB of heap and 50 seconds. Passing either leaves no exit code. */
const capped = (...args: string[]) =>
  new Promise<{ code: unknown; output: string }>((resolve) =>
    execFile(process.execPath, [...cap, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, output: stdout + stderr }),
    ),
  );

async function cappedServer(...args: string[]) {
  const child = spawn(process.execPath, [...cap, ...args, '--port', '0'], options);
  onTestFinished(() => void child.kill());
  const url = /http:\/\/[\d.]+:\d+/.exec(String((await once(child.stdout, 'data'))[0]))[0];
  return async (body: string | Buffer, headers = {}) => {
    const response = await fetch(url, {
      method: 'POST',
      body: Buffer.from(body),
      headers: { 'Content-Type': 'text/xml', ...headers },
    });
    return `${response.status} ${await response.text()}`;
  };
}

function write(name: string, content: string | Buffer) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

const times = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');
const nested = (levels: number) => '<a>'.repeat(levels) + '</a>'.repeat(levels);
/** Gzip members may follow each other, which makes a gigabyte cheap to write. */
const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(megabyte, ' '))));
/** With Envelope, Body, op and text, one level too many. */
const deep = message(nested(997));
const laughs = `<!DOCTYPE a [<!ENTITY e0 "ha">${times(30, (index) => `<!ENTITY e${index + 1} "&e${index};&e${index};">`)}]>`;
const multiplying = encoded(
  '<r href="#0"/>',
  times(60, (index) => `<m id="${index}"><a href="#${index + 1}"/><b href="#${index + 1}"/></m>`) + '<m id="60">x</m>',
);
const wsdl = documentWsdl(field('text'), '', { address: 'http://service.invalid/' });

let server: Awaited<ReturnType<typeof startServer>>;
let external: string;

function workspace(name: string, request: object, shared = {}) {
  write(`${name}/lather.yaml`, JSON.stringify({ format: 1, name, ...shared }));
  write(
    `${name}/collections/a.yaml`,
    JSON.stringify({ name, endpoint: server.origin, envelope: message(''), ...request }),
  );
}

beforeAll(async () => {
  server = await startServer(({ url }, response) => {
    const hops = Number(/^\/hops\/(\d+)/.exec(url)?.[1]);
    if (hops > 0) response.writeHead(307, { Location: `/hops/${hops - 1}?wsdl` }).end();
    else if (url.startsWith('/bomb'))
      response.writeHead(200, { 'Content-Type': 'text/xml', 'Content-Encoding': 'gzip' }).end(bomb);
    else
      xmlReply(
        response,
        {
          '/hops/0?wsdl': wsdl,
          '/deep': deep,
          '/multiplying': multiplying,
          '/external': external + answer('&file;&web;'),
        }[url] ?? answer('ok'),
      );
  });
  write('private.txt', 'PRIVATE');
  const [file, web] = [pathToFileURL(join(folder, 'private.txt')).href, `${server.origin}/forbidden`];
  external = `<!DOCTYPE a SYSTEM "${web}" [<!ENTITY file SYSTEM "${file}"><!ENTITY web SYSTEM "${web}"><!ENTITY % more SYSTEM "${web}">%more;]>`;
  const files = {
    'a.wsdl': wsdl,
    'huge.xml': '',
    'huge.wsdl': '',
    'bomb.http': Buffer.concat([Buffer.from('POST / HTTP/1.1\r\nContent-Encoding: gzip\r\n\r\n'), bomb]),
    'bomb-project.xml': project(
      `<interface type="wsdl" name="I"><operation name="op"><call name="c"><request compression="gzip">${bomb.toString('base64')}</request></call></operation></interface>`,
    ),
    'bomb.xlsx': workbook(' '.repeat(2 * megabyte), 9),
    'deep.xml': deep,
    'long.xml': message('x'.repeat(5000)),
    'deepest.xml': message(nested(996)),
    'deep.wsdl': documentWsdl(`<xsd:sequence>`.repeat(1001) + '</xsd:sequence>'.repeat(1001)),
    'deep-project.xml': project(nested(1000)),
    'many.wsdl': documentWsdl(
      '',
      times(2000, (index) => `<xsd:include schemaLocation="${index}.xsd"/>`),
    ),
    'multiplying.xml': multiplying,
    'laughs.xml': laughs + message('&e30;'),
    'laughs.wsdl': laughs + documentWsdl(field('text', 'xsd:string', 'default="&e30;"')),
    'prefixes.xml': message(
      `<a${times(20_000, (index) => ` xmlns:p${index}="u"`)}>${'<b xmlns:q="u"/>'.repeat(20_000)}</a>`,
    ),
    'pattern.wsdl': documentWsdl(
      field('text', 't:Words'),
      restricted('Words', 'xsd:string', '<xsd:pattern value="(\\w+ ?)*"/>'),
    ),
    'pattern.xml': message(`${'a'.repeat(5000)}.`),
    'external.xml': external + message('&file;&web;'),
    'unused.xml': external + message('x'),
    'external.xsd': external + schema(restricted('Name', 'xsd:string', '<xsd:enumeration value="&file;&web;"/>')),
    'external.wsdl': external + documentWsdl(field('text', 't:Name'), '<xsd:include schemaLocation="external.xsd"/>'),
    'external-project.xml': external + project(properties({ a: 'b' }).replace('>b<', '>&file;&web;<')),
    'aliases/lather.yaml': `a0: &a0 [x]\n${times(40, (index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]\n`)}`,
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  truncateSync(join(folder, 'huge.xml'), 256 * megabyte + 1);
  truncateSync(join(folder, 'huge.wsdl'), 64 * megabyte + 1);
  workspace('plain', {});
  workspace('loop', { envelope: '', script: 'for (;;);' });
  workspace('hog', { envelope: '', script: 'for (const all = []; ; ) all.push(new ArrayBuffer(1e6));' });
  const doubling = Array.from({ length: 60 }, (_, index) => [`v${index + 1}`, `{{v${index}}}{{v${index}}}`]);
  workspace('doubling', { envelope: message('{{v60}}') }, { variables: { v0: '', ...Object.fromEntries(doubling) } });
});

afterAll(() => {
  server.stop();
  rmSync(folder, { recursive: true });
});

/** In a command, `@` stands for the server. */
const command = (line: string) => capped(...line.replaceAll('@', server.origin).split(' '));
const tooLarge = /than 256 MB.*messageMegabytes/s;
const tooDeep = /more than 1000 levels.*nestingLevels/s;

test.for<[line: string, code: number, says: RegExp]>([
  ['decode huge.xml', 2, tooLarge],
  ['doctor bomb.http', 2, tooLarge],
  ['import bomb-project.xml --into new', 2, tooLarge],
  ['call a.wsdl op --endpoint @/bomb', 3, tooLarge],
  ['run plain --endpoint @/bomb --limit messageMegabytes=1', 3, /than 1 MB.*messageMegabytes/s],
  ['run plain --data bomb.xlsx --limit messageMegabytes=1', 2, /than 1 MB.*messageMegabytes/s],
  ['inspect huge.wsdl', 2, /than 64 MB.*definitionMegabytes/s],
  ['inspect @/bomb?wsdl', 2, /than 64 MB.*definitionMegabytes/s],
  ['import many.wsdl --into new', 2, /than 2000 documents.*definitionDocuments/s],
  ['mock many.wsdl --port 0', 2, /than 2000 documents/],
  ['doctor deepest.xml --repair all', 0, /<a>/],
  ['decode deepest.xml --json', 0, /(\{"a":){996}/],
  ['decode deep.xml', 2, tooDeep],
  ['validate deep.xml --wsdl a.wsdl', 2, tooDeep],
  ['inspect deep.wsdl --check', 2, tooDeep],
  ['run deep-project.xml', 2, tooDeep],
  ['call a.wsdl op --endpoint @/deep', 2, tooDeep],
  ['inspect @/hops/10?wsdl', 0, /op/],
  ['inspect @/hops/11?wsdl', 3, /10 (times|redirects).*redirects/s],
  ['run loop --limit scriptSeconds=1', 1, /1 second.*scriptSeconds/s],
  ['run hog', 1, /64 MB.*scriptMegabytes/s],
  ['decode multiplying.xml', 2, /references in this message multiply/],
  ['doctor multiplying.xml --repair all', 0, /href/],
  ['run doubling', 1, /\{\{v60\}\} expands too many others/],
  ['run aliases', 2, /aliases that multiply/],
  ['decode laughs.xml', 1, /&e30; is not one of XML's five/],
  ['sample laughs.wsdl op', 0, /&amp;e30;/],
  ['decode prefixes.xml --json', 0, /"values"/],
  ['validate pattern.xml --wsdl pattern.wsdl', 1, /pattern/],
])('lather %s', async ([line, code, says]) => {
  expect(await command(line)).toEqual({ code, output: expect.stringMatching(says) });
});

test('a mock refuses what is beyond the limits, and goes on serving', async () => {
  const send = await cappedServer('mock', 'a.wsdl', '--validate', '--quiet');
  expect(await send(bomb, { 'Content-Encoding': 'gzip' })).toMatch(/^413.*than 256 MB/s);
  expect(await send(deep)).toMatch(/more than 1000 levels/);
  expect(await send(laughs + message('&e30;'))).toMatch(/forbids a document type/);
  expect(await send(external + message('&file;&web;'))).toMatch(/forbids a document type/);
  expect(await send(multiplying)).toMatch(/^500/);
  expect(await send(message('x'))).toMatch(/^200/);
});

test('the bridge refuses what is too large, and passes on what it cannot examine', async () => {
  const send = await cappedServer(
    'bridge',
    '--target',
    server.origin,
    '--repair',
    'all',
    '--limit',
    'messageMegabytes=2',
  );
  expect(await send(Buffer.alloc(2 * megabyte + 1))).toMatch(/^413.*than 2 MB/s);
  expect(await send(bomb, { 'Content-Encoding': 'gzip' })).toMatch(/^200/);
  for (const body of [deep, multiplying, laughs + message('&e30;'), external + message('&file;&web;')]) {
    expect(await send(body)).toMatch(/^200/);
    expect(server.received.at(-1).body.toString()).not.toContain('PRIVATE');
  }
});

test('no external entity or DTD is ever read', async () => {
  const runs = await Promise.all(
    [
      'doctor external.xml',
      'validate unused.xml --wsdl external.wsdl',
      'sample external.wsdl op',
      'import external-project.xml --into new',
      'call a.wsdl op --endpoint @/external',
    ].map(command),
  );
  expect(runs.map(({ code }) => code)).toEqual([1, 1, 0, 2, 1]);
  for (const { output } of runs) expect(output).toMatch(/&(amp;)?file;/);
  expect(JSON.stringify(runs)).not.toContain('PRIVATE');
  expect(server.received.map(({ url }) => url)).not.toContain('/forbidden');
});

describe.skipIf(process.platform === 'win32')('a disk that takes no more', () => {
  /** A limit on the size of files stops even root. */
  const onFullDisk = (line: string) =>
    run('sh', ['-c', `cd "$1" && ulimit -f 1 && exec "$2" "$3" ${line}`, 'sh', folder, process.execPath, lather], {
      env: options.env,
    });

  test('an import says so, and leaves the workspace as it was', async () => {
    workspace('full', {});
    const before = readFileSync(join(folder, 'full/lather.yaml'), 'utf8');
    expect(await onFullDisk('import a.wsdl --into full')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/cannot be written: it would be larger/),
    });
    expect(readFileSync(join(folder, 'full/lather.yaml'), 'utf8')).toBe(before);
    expect(
      readdirSync(join(folder, 'full'), { recursive: true }).filter((name) =>
        /\.(tmp|wsdl)|service\.yaml/.test(String(name)),
      ),
    ).toEqual([]);
  });

  test.each(['run plain --html report.html', 'decode long.xml --json > out.json'])(
    '%s does not pass for a success',
    async (line) => {
      expect(await onFullDisk(line)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/larger than the system allows/),
      });
    },
  );
});
