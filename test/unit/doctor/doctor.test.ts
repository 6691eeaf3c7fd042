import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { readWire } from '../../../electron/doctor/examine';
import { markdownReport } from '../../../electron/doctor/report';
import { compareMessages } from '../../../electron/doctor/compare';
import { startSamples } from '../../../electron/samples/server';
import { call, lather, latherJson } from '../../support/cli';
import { encoded, envelope, registryFor, rulesOf, temporaryFolder } from '../../support/soap';

const samples = await startSamples(0);
afterAll(() => samples.close());
const ultraMax = `${samples.origin}/ultramax?wsdl`;

async function userReply() {
  const { headers } = await call(ultraMax, 'LogOn', { login: 'demo', password: 'demo' });
  const header = `<u:m_Header xmlns:u="urn:UltraMaxService"><m_SessionID>${headers.m_Header.m_SessionID}</m_SessionID></u:m_Header>`;
  const body = envelope('<u:GetUser xmlns:u="urn:UltraMaxService"/>', header);
  return (await fetch(ultraMax, { method: 'POST', headers: { SOAPAction: '"#GetUser"' }, body })).text();
}

test("names UltraMax's stack and quirks, and writes the mappings that Apache SOAP needs", async () => {
  const { exit, stack, evidence, findings, mapTypes } = await latherJson(['doctor', '-', '--wsdl', ultraMax], {
    input: await userReply(),
  });
  expect([exit, stack, evidence.length]).toEqual([0, 'ATL Server', 2]);
  expect(rulesOf(findings).sort()).toEqual(['beyond-double', 'field-case', 'missing-xsi-type', 'nil-array']);
  for (const namespace of ['', 'urn:UltraMaxService'])
    expect(mapTypes).toContain(
      `new QName("${namespace}", "return"), CUltraMaxUser.class, null, new BeanSerializer());`,
    );
  expect(mapTypes).toContain('new QName("", "UserID"), null, null, new LongDeserializer());');
});

test('--repair prints the message alone, with its HTTP head made right', async () => {
  const reply = await userReply();
  const input = `HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\nContent-Length: ${reply.length}\r\n\r\n${reply}`;
  expect((await latherJson(['doctor', '-', '--wsdl', ultraMax], { input })).findings[0].line).toBe(5);
  const { code, stdout } = await lather(['doctor', '-', '--wsdl', ultraMax, '--repair', 'all'], { input });
  const [head, body] = stdout.split('\r\n\r\n');
  expect([code, head]).toEqual([0, `HTTP/1.1 200 OK\r\nContent-Type: text/xml\r\nContent-Length: ${body.length}`]);
  expect((await latherJson(['decode', '-'], { input: stdout })).values.return).toMatchObject({
    Age: 36,
    Active: true,
    Roles: [],
  });
});

test('examines a WSDL and each call, and refuses what is neither', async () => {
  expect(await latherJson(['doctor', ultraMax])).toMatchObject({
    exit: 0,
    stack: 'ATL Server',
    findings: [{ rule: 'encoded-binding' }],
  });
  const quote = `${samples.origin}/stockquote`;
  expect((await call(quote, 'quoteForSymbol', { symbol: 'ACME' })).findings).toEqual([]);
  expect((await call(quote, 'quoteForSymbol', { symbol: 'ACME' }, '--action', 'x')).findings).toMatchObject([
    { rule: 'wrong-soap-action', part: 'request' },
  ]);
  expect(await latherJson(['doctor', '-'], { input: '<html></html>' })).toMatchObject({
    exit: 2,
    error: { code: 'not-soap' },
  });
  expect(await latherJson(['doctor', '-'], { input: envelope('<t:a>') })).toMatchObject({
    exit: 1,
    findings: [{ rule: 'not-well-formed' }],
  });
});

const compare = (...pair: string[]) => {
  const contract = { registry: registryFor(), limits: defaultLimits };
  const [left, right] = pair.map((xml) => readWire({ body: Buffer.from(xml) }, contract).examined);
  return compareMessages(left, right).map(({ path, left: ours, right: theirs }) => [path, ours, theirs]);
};

test('two messages are compared by meaning, the likely cause first', async () => {
  const works = envelope('<t:op><t:id>1</t:id><t:note xsi:nil="true"/><t:a/><t:b>x</t:b></t:op>');
  expect(
    compare(
      works,
      envelope('<op xmlns="urn:test">\n <id>1</id><!-- c --><note xsi:nil="1"/><a></a><b><![CDATA[x]]></b></op>'),
    ),
  ).toEqual([]);
  const fails = envelope('<t:op><t:id>2</t:id><t:note/><b>x</b><t:A/></t:op>', '<t:Session/>');
  expect(compare(works, fails)).toEqual([
    ['Body/op/b', 'urn:test', 'no namespace'],
    ['Body/op/a', 'a', 'A'],
    ['Header/Session', undefined, 'empty'],
    ['Body/op/note', 'nil', 'empty'],
    ['Body/op', 'id, note, A, b', 'id, note, b, A'],
    ['Body/op/id', '"1"', '"2"'],
  ]);
  expect(
    compare(
      encoded('<a href="#1"/>', '<m id="1"><n href="#1"/></m>'),
      encoded('<a href="#z"/>', '<q id="z"><n href="#z"/></q>'),
    ),
  ).toEqual([]);

  const file = join(temporaryFolder(), 'works.xml');
  writeFileSync(file, works);
  expect(await latherJson(['doctor', file, '--compare', '-'], { input: fails })).toMatchObject({
    exit: 1,
    differences: { 0: { path: 'Body/op/b' } },
  });
});

test("in the Markdown report a server's text stays text, and cookies and passwords stay out", () => {
  const hostile = '```\n# <img src=x> [a](http://x)';
  const http: any = {
    request: {
      method: 'POST',
      url: 'http://h/',
      headers: [['Cookie', 'a=one; b=two']],
      body: Buffer.from('<w:Password Type="t">three</w:Password><newPassword> <![CDATA[<five>]]></newPassword>'),
    },
    response: {
      status: 200,
      statusText: 'OK',
      headers: [['Set-Cookie', 'c=four; Path=/']],
      body: Buffer.from(hostile),
    },
    timing: { total: 1 },
  };
  const report = markdownReport('Call', http, {
    stack: null,
    evidence: [],
    findings: [{ rule: 'r', severity: 'info', line: 1, message: hostile }],
  });
  expect(report).not.toMatch(/one|two|three|four|five/);
  expect(report).toContain(`\n\n${hostile}\n\`\`\`\`\n`);
  expect(report.replace(/^(`{3,})\w+\n.*?^\1$/gms, '')).not.toMatch(/(?<!\\)[<[`]/);
});
