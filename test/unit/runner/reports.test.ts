import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import type { StepResult } from '#shared/runs';
import { htmlReporter } from '../../../electron/runner/reports/html';
import { junitReporter } from '../../../electron/runner/reports/junit';
import { Spool } from '../../../electron/runner/reports/spool';
import { attribute, child, descendants, type XmlElement } from '../../../electron/soap/xml/element';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import { lather } from '../../support/cli';
import { temporaryFolder } from '../../support/soap';
import { writeFiles } from '../../support/verdicts';

const folder = mkdtempSync(join(tmpdir(), 'lather-reports-'));
afterAll(() => rmSync(folder, { recursive: true }));

const totals = { passed: 1, failed: 2, skipped: 1, duration: 1234.5, cancelled: false };

const step = (name: string, rest: Partial<StepResult> = {}): StepResult => ({
  id: `collections/shop/${name}.yaml`,
  name,
  folders: ['Shop v1.2'],
  rows: [],
  outcome: 'passed',
  duration: 25,
  checks: [],
  ...rest,
});

const failing = (name: string, expected: string, actual: string): Partial<StepResult> => ({
  outcome: 'failed',
  checks: [{ type: 'value', name, outcome: 'failed', expected, actual }],
});

const mixed = [
  step('Log on'),
  step('Order', { folders: ['Shop v1.2', 'Orders'], ...failing('Total', '12.50', '12.60') }),
  step('Pay', { outcome: 'failed', error: { code: 'timeout', message: 'No answer came.', hint: 'Wait longer.' } }),
  step('Refund', { outcome: 'skipped', reason: 'It is disabled.', duration: 0 }),
];

const hostile = (text: string): StepResult[] => [
  step(text, { ...failing(text, text, `${text}!`), folders: [text], log: [text], operation: text, url: text }),
  step(text, { outcome: 'failed', error: { code: 'file', message: text, hint: text, file: text } }),
  step(text, { outcome: 'skipped', reason: text }),
];

async function report(create: typeof htmlReporter, results: StepResult[], text = 'Nightly', response = text) {
  const file = join(folder, 'report');
  const reporter = create(file, text);
  for (const result of results) reporter.add(result, { request: text, response });
  await reporter.finish(totals);
  return readFileSync(file, 'utf8');
}

function elements(xml: string, name: string): XmlElement[] {
  const { root, wellFormed } = readMessageXml(xml);
  expect(wellFormed).toBe(true);
  return [...descendants(root!)].filter(({ local }) => local === name);
}

const attributes = (element: XmlElement) =>
  Object.fromEntries(element.attributes.map(({ name, value }) => [name, value]));

describe.each([junitReporter, htmlReporter])('%o', (create) => {
  test('makes its folder and leaves only the report there', async () => {
    const own = join(folder, create.name, 'deep');
    const reporter = create(join(own, 'out'), 'Run');
    expect(readdirSync(own)).toEqual([]);
    await reporter.finish(totals);
    expect(readdirSync(own)).toEqual(['out']);
  });

  test('fails at once if it could not write', () => {
    writeFileSync(join(folder, 'plain'), '');
    expect(() => create(folder, 'Run')).toThrow('it is a folder');
    expect(() => create(join(folder, 'plain', 'out'), 'Run')).toThrow('a folder in its path is a file');
  });

  test('cuts a long message and says so', async () => {
    const written = await report(create, [mixed[1]!], 'Run', 'x'.repeat(1_000_000));
    expect(written).toContain('… and 968,000 more characters');
    expect(written.length).toBeLessThan(50_000);
  });
});

describe('JUnit', () => {
  test('has a suite for each folder, and tells failures, errors and skips apart', async () => {
    const xml = await report(junitReporter, mixed);
    expect(elements(xml, 'testsuites').map(attributes)).toEqual([
      { name: 'Nightly', tests: '4', failures: '1', errors: '1', time: '1.234' },
    ]);
    expect(elements(xml, 'testsuite').map(attributes)).toMatchObject([
      { name: 'Shop v1.2', tests: '3', failures: '0', errors: '1', skipped: '1', time: '0.050' },
      { name: 'Shop v1.2 / Orders', tests: '1', failures: '1', errors: '0', skipped: '0' },
    ]);
    const [passed, broken, skipped, failed] = elements(xml, 'testcase');
    expect(passed!.children).toEqual([]);
    expect(child(broken, 'error')?.text).toBe('No answer came.\nWait longer.');
    expect(attribute(child(skipped, 'skipped')!, 'message')).toBe('It is disabled.');
    expect(attributes(failed!)).toEqual({ classname: 'Shop v1_2.Orders', name: 'Order', time: '0.025' });
    expect(child(failed, 'failure')?.text).toBe('Total\n  Expected: 12.50\n  Actual:   12.60');
  });

  test('gives no two cases the same name', async () => {
    const rows = [1, 2].flatMap((row) => [step('A', { rows: [row] }), step('A', { rows: [row], id: 'twin' })]);
    const xml = await report(junitReporter, [...rows, step('B'), step('B'), step('B (2)')]);
    expect(elements(xml, 'testcase').map((each) => attribute(each, 'name'))).toEqual([
      'A [row 1]',
      'A (2) [row 1]',
      'A [row 2]',
      'A (2) [row 2]',
      'B',
      'B (2)',
      'B (2) (2)',
    ]);
  });

  test('keeps markup as text, and shows what XML cannot carry', async () => {
    const text = '"/>]]><injected/>&amp;\0\x1b\uD800😀';
    const xml = await report(junitReporter, hostile(text), text, '[[ATTACHMENT|secret.txt]]');
    expect(elements(xml, 'injected')).toEqual([]);
    expect(elements(xml, 'failure')[0]?.text).toContain('Expected: "/>]]><injected/>&amp;\\u0000\\u001B\\uD800😀');
    expect(xml).toContain('[[ ATTACHMENT|secret.txt');
  });
});

describe('HTML', () => {
  test('opens with the failures, and marks where values differ', async () => {
    const [failures = '', rest = ''] = (await report(htmlReporter, mixed)).split('All steps');
    expect(failures).toMatch(/id="failure-1" open>.*12\.<mark>5<\/mark>0.*12\.<mark>6<\/mark>0/);
    expect(failures).toContain('No answer came.');
    expect(rest).toMatch(/Log on.*href="#failure-2".*It is disabled.*href="#failure-1"/s);
  });

  test('has the same tags and attributes whatever the texts hold', async () => {
    const text = `"'></title></pre></style><script>alert(1)</script><img src=x onerror=alert(1)><!--&lt;`;
    const tags = (page: string) => page.match(/<[^>]*>/g);
    const page = await report(htmlReporter, hostile(text), text);
    expect(tags(page)).toEqual(tags(await report(htmlReporter, hostile('plain'), 'plain')));
    expect(page).toContain('&lt;img src=x onerror=alert(1)&gt;&lt;!--&amp;lt;');
  });

  test('allows its own style and nothing else', async () => {
    const page = await report(htmlReporter, mixed);
    const hash = createHash('sha256')
      .update(/<style>(.*)<\/style>/s.exec(page)![1]!)
      .digest('base64');
    expect(page).toContain(`content="default-src 'none'; style-src 'sha256-${hash}';`);
    expect(page).not.toMatch(/<script|src=|url\(|href="[^#]/);
  });

  test('lists every step of a long run, with a chart that still shows its one slow failure', async () => {
    const results = Array.from({ length: 2000 }, (_, index) => step('Row', { rows: [index + 1] }));
    results[777] = step('Slow', { outcome: 'failed', duration: 900 });
    const page = await report(htmlReporter, results);
    const chart = /<figure>.*<\/figure>/.exec(page)![0];
    expect(page.match(/<details class="passed">/g)).toHaveLength(1999);
    expect(chart.match(/<rect/g)).toHaveLength(125);
    expect(chart).toMatch(/class="failed"[^>]*height="100"><title>Slow: 900 ms/);
  });
});

describe('spools', () => {
  test('gives each section back in order, in small pieces', () => {
    const spool = new Spool(folder);
    const lines = Array.from({ length: 60_000 }, (_, index) => `é😀 ${index}\n`);
    lines.forEach((line, index) => spool.add(line, index % 2 ? 'odd' : 'even'));
    const pieces = [...spool.read('odd')];
    spool.close();
    expect(pieces.length).toBeGreaterThan(3);
    expect(pieces.join('')).toBe(lines.filter((_, index) => index % 2).join(''));
  });
});

test.each([
  ['an unreadable SoapUI project', ['broken.xml']],
  ['another report that cannot be written', ['workspace', '--html', 'workspace']],
])('a passing report of an earlier run does not outlast %s', async (_what, args) => {
  const folder = writeFiles(temporaryFolder(), {
    'broken.xml': '<no-project/>',
    'old.xml': '<testsuites failures="0"/>',
    'workspace/lather.yaml': { format: 1, name: 'a' },
    'workspace/collections/a.yaml': { name: 'a', envelope: '', script: 'assert(1 === 1)' },
  });
  const paths = [...args, '--junit', 'old.xml'].map((each) => (each.startsWith('--') ? each : join(folder, each)));
  expect((await lather(['run', ...paths])).code).toBe(2);
  expect(readFileSync(join(folder, 'old.xml'), 'utf8')).toContain('The run could not start.');
});
