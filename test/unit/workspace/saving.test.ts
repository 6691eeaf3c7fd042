import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Workspace } from '../../../electron/workspace/workspace';
import { temporaryFolder } from '../../support/soap';
import { writeFiles } from '../../support/verdicts';

const id = 'collections/a.yaml';

async function workspaceWith(text: string | Buffer) {
  const workspace = await Workspace.open(writeFiles(temporaryFolder(), { [id]: '' }), 'Test');
  const save = async (from: string | Buffer, change: (content: any) => unknown) => {
    writeFileSync(join(workspace.root, id), from);
    const { content, revision } = await workspace.read('request', id);
    const changed = structuredClone(content);
    change(changed);
    await workspace.write('request', id, changed, revision);
    expect((await workspace.read('request', id)).content).toEqual(changed);
    return readFileSync(join(workspace.root, id));
  };
  return { workspace, save, change: (change: (content: any) => unknown) => save(text, change) };
}

const spelling = fc.constantFrom(
  ...['00501', '4111111111111111111', '1.10', '0x1F', '1e3', '+5', 'yes', 'true', 'plain  words', 'Grüße'],
  ...["'it''s'", "'00501'", '"a\\tb"', '"\\u00e9"', '"{{name}}"', '!!str 12'],
);
const item = fc.record({
  value: spelling,
  isFlow: fc.boolean(),
  above: fc.constantFrom('', '# about @\n', '# two\n# lines on @\n'),
  after: fc.constantFrom('', ' # note @', '    #tight'),
  gap: fc.constantFrom(' ', '   '),
});
const layout = fc.record({
  items: fc.array(item, { minLength: 2, maxLength: 4 }),
  indent: fc.constantFrom('', ' ', '  ', '    '),
  top: fc.constantFrom('', '---\n', '# A heading\n\n', '\ufeff'),
  name: fc.constantFrom('Old', "'Old'", '"Old"'),
  unknown: fc.constantFrom(
    '',
    'x-card: 4111111111111111111\n',
    'x-list: [ 007,1.50 ,  ~ ]\n',
    'x-a: &a 1.0\nx-b: *a\n',
  ),
  envelope: fc.constantFrom(
    '|\n  <a>\n    <b/>\n\n  </a>\n',
    '>-\n    <a>\n    </a>\n',
    '<a/>\n',
    '"<a>\\n\\\n  </a>"\n',
    '|+\n <a/>\n\n',
  ),
  end: fc.constantFrom('', '# The end\n', '...\n'),
  lineEnd: fc.constantFrom('\n', '\r\n'),
});

/** The file as a person would have written it. Each item has a number that goes with it. */
function written({ items, indent, top, name, unknown, envelope, end, lineEnd }: any) {
  const checks = items.map(({ value, isFlow, above, after, gap, number }) => {
    const lines = isFlow
      ? [`- {type: value, path: p${number}, is: equals,${gap}value: ${value} }${after}`]
      : ['- type: value', `  path: p${number}`, '  is: equals', `  value:${gap}${value}${after}`];
    return `${above}${lines.join('\n')}\n`.replace(/^(?=.)/gm, indent).replaceAll('@', number);
  });
  return `${top}name: ${name}  # its name\n${unknown}checks:\n${checks.join('')}envelope: ${envelope}${end}`.replaceAll(
    '\n',
    lineEnd,
  );
}

/** What one text has in the place where it differs from the other. */
function difference(before: string, after: string) {
  let [start, end] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (end < Math.min(before.length, after.length) - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { removed: before.slice(start, before.length - end), added: after.slice(start, after.length - end) };
}

test('after any one edit of a hand-written file, the diff is that edit alone', async () => {
  const { save } = await workspaceWith('');
  const edits = ['nothing', 'name', 'path', 'value', 'remove', 'swap', 'add item', 'add key', 'envelope'];
  await fc.assert(
    fc.asyncProperty(layout, fc.constantFrom(...edits), fc.nat(), async (plain, edit, choice) => {
      const items = plain.items.map((each, number) => ({ ...each, number }));
      const file = { ...plain, items };
      const [before, at] = [written(file), choice % items.length];
      const after = async (change: (content: any) => unknown) => (await save(before, change)).toString();
      const next = (at + 1) % items.length;
      const swapped = (list: any[]) => list.with(at, list[next]).with(next, list[at]);

      if (edit === 'nothing') expect(await after(() => undefined)).toBe(before);
      if (edit === 'name') expect(await after((each) => (each.name = 'New'))).toBe(before.replace('Old', 'New'));
      if (edit === 'path')
        expect(await after((each) => (each.checks[at].path = 'q'))).toBe(before.replace(`path: p${at}`, 'path: q'));
      if (edit === 'value') {
        const spelt = ['"0042"', "'0042'"].map((value) =>
          written({ ...file, items: items.with(at, { ...items[at], value }) }),
        );
        const tagged = written({ ...file, items: items.with(at, { ...items[at], value: '!!str "0042"' }) });
        expect([...spelt, tagged]).toContain(await after((each) => (each.checks[at].value = '0042')));
      }
      if (edit === 'remove')
        expect(await after((each) => each.checks.splice(at, 1))).toBe(
          written({ ...file, items: items.toSpliced(at, 1) }),
        );
      if (edit === 'swap')
        expect(await after((each) => (each.checks = swapped(each.checks)))).toBe(
          written({ ...file, items: swapped(items) }),
        );
      if (edit === 'add item' || edit === 'add key') {
        const text = await after((each) =>
          edit === 'add key' ? (each.action = 'urn:x') : each.checks.splice(at, 0, { type: 'valid' }),
        );
        const { removed, added } = difference(before, text);
        expect([removed, added.split(file.lineEnd).length]).toEqual(['', 2]);
      }
      if (edit === 'envelope') {
        const text = await after((each) => (each.envelope = '<c>\n  <d/>\n</c>\n'));
        expect(text.split('envelope:')[0]).toBe(before.split('envelope:')[0]);
        expect(text.endsWith(file.end.replace('\n', file.lineEnd))).toBe(true);
        expect(text.replaceAll(file.lineEnd, '')).not.toMatch(/[\r\n]/);
      }
    }),
    { seed: 15, numRuns: 600 },
  );
});

test('any text can be saved in any place, and is read back the same', async () => {
  const { save } = await workspaceWith('');
  const text = fc.string({ unit: fc.constantFrom(...' \n\t\r#:-\'"{}[],&*!|>%@`0a.é', 'null', '---'), maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(layout, text, text, async (file, value, envelope) => {
      const items = file.items.map((each, number) => ({ ...each, number }));
      await save(written({ ...file, items }), (each) => {
        each.checks.at(-1).value = value;
        each.envelope = envelope;
      });
    }),
    { seed: 15, numRuns: 400 },
  );
});

test('a file keeps its encoding and its byte order mark', async () => {
  const wide = (name: string) => Buffer.from(`\ufeffname: ${name}\r\nenvelope: Grüße\r\n`, 'utf16le');
  const { change } = await workspaceWith(wide('Old'));
  expect(await change((each) => (each.name = 'New'))).toEqual(wide('New'));
});

test('an alias keeps its value when its anchor is changed', async () => {
  const { change } = await workspaceWith('name: &n Old\naction: *n\nenvelope: x\n');
  expect(String(await change((each) => (each.name = 'New')))).toBe('name: &n New\naction: Old\nenvelope: x\n');
});

test('a comment stays with its item when one item is removed and the next is changed', async () => {
  const check = (number: number, text = `00${number}`) => `  # c${number}\n  - { type: contains, text: "${text}" }\n`;
  const file = (checks: string) => `name: a\nenvelope: x\nchecks:\n${checks}`;
  const { change } = await workspaceWith(file(check(1, 'Order') + check(2) + check(3)));
  const saved = await change((each) => each.checks.splice(0, 2, { type: 'contains', text: '009' }));
  expect(String(saved)).toBe(file(check(2, '009') + check(3)));
});
