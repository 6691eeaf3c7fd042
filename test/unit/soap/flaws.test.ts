import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import { Workspace } from '../../../electron/workspace/workspace';
import { latherJson } from '../../support/cli';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, rulesOf, temporaryFolder } from '../../support/soap';
import { writeItems } from '../../support/suites';

test.each(['\x1f', '\0', '\uffff', '&#x1F;', '&#0;', '&#xD800;', '&#99999999;', '&#xZ;', '&', '&b=', '&;', '&nbsp;'])(
  'reading goes on after %j, in text and in attributes',
  (flaw) => {
    const xml = `<r>\r\n<a>x${flaw} &lt;</a>\n<b c="${flaw} &amp;"/><d e="1">later; é😀</d></r>`;
    const { root, source, wellFormed } = readMessageXml(xml);
    const [a, b, d] = root.children;
    expect([wellFormed, a.text, b.attributes[0].value, d.text]).toEqual([
      false,
      `x${flaw} <`,
      `${flaw} &`,
      'later; é😀',
    ]);
    expect([xml.slice(d.start, d.end), root.end]).toEqual(['<d e="1">later; é😀</d>', xml.length]);
    expect(source.findings).toMatchObject([
      { rule: 'not-well-formed', severity: 'error', line: 2, column: 5 },
      { rule: 'not-well-formed', severity: 'error', line: 3, column: 7 },
    ]);
  },
);

test('an ampersand in CDATA, a comment or an instruction is no flaw, but an illegal character is', () => {
  const { root, source } = readMessageXml(
    '<r><!-- & --><?p &?><a><![CDATA[&\x01<!--]]>&</a><b>\r\x02\r\n&#65;</b></r>',
  );
  expect(root.children.map(({ text }) => text)).toEqual(['&\x01<!--&', '\n\x02\nA']);
  expect(source.findings.map(({ message }) => /U\+\w+|&amp;/.exec(message)[0])).toEqual(['U+0001', '&amp;', 'U+0002']);
});

test('XML 1.1 may refer to a control character', () => {
  const { root, source } = readMessageXml('<?xml version="1.1"?><r>&#x1F;&</r>');
  expect([root.text, source.findings.length]).toEqual(['\x1f&', 1]);
});

test('a broken structure still ends the reading, at its own place', () => {
  const { root, source } = readMessageXml('<r><a>&</a>\n<b></c><d>&</d></r>');
  expect(root.children.map(({ local }) => local)).toEqual(['a', 'b']);
  expect(source.findings).toMatchObject([
    { line: 1 },
    { line: 2, column: 4, message: expect.stringContaining('</c> does not') },
  ]);
});

test('the findings are bounded, and the values are not', () => {
  const { root, source } = readMessageXml(`<r>${'<a>&</a>'.repeat(5000)}</r>`);
  expect([root.children.length, source.findings.length]).toEqual([5000, 21]);
  expect(source.findings.at(-1).message).toMatch(/4,?980 more/);
});

test('decode gives the later values and fails, and so does a step whose checks would pass', async () => {
  const answer = envelope('<t:opResponse><a>R&D\x1b</a><b>2</b></t:opResponse>');
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'answer.xml'), answer);
  const { exit, values, findings } = await latherJson(['decode', join(folder, 'answer.xml')]);
  expect([exit, values, rulesOf(findings)]).toEqual([
    1,
    { a: 'R&D\x1b', b: '2' },
    ['not-well-formed', 'not-well-formed'],
  ]);

  const { origin } = await serve((_request, response) => xmlReply(response, answer));
  const workspace = await Workspace.open(join(folder, 'workspace'), 'Test');
  const request = { endpoint: origin, envelope: envelope('<t:op/>') };
  await writeItems(workspace, [
    {
      name: 'Suite',
      items: [
        { name: 'No check', ...request },
        { name: 'Value', ...request, checks: [{ type: 'value', path: 'b', is: 'equals', value: '2' }] },
        { name: 'Text', ...request, checks: [{ type: 'contains', text: '<b>2' }] },
      ],
    },
  ]);
  const run = await latherJson(['run', workspace.root, '--no-strict'], { env: { LATHER_HOME: join(folder, 'home') } });
  expect([run.exit, run.passed, run.failed]).toEqual([1, 0, 3]);
});
