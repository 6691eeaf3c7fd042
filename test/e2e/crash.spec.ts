import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { parse } from 'yaml';
import { expect, test } from './fixtures';

const kills = Number(process.env.LATHER_KILLS ?? 100);

test('killed at random moments during saves, the app leaves every file whole', async ({ lather }) => {
  test.setTimeout(60_000 + kills * 6000);
  const ids = ['a', 'b', 'c'].map((name) => `collections/${name}.yaml`);
  const length = 20_000;
  mkdirSync(lather.pathOf('collections'));
  for (const id of ids)
    writeFileSync(lather.pathOf(id), JSON.stringify({ name: '0', envelope: '0;'.padEnd(length, '0') }));

  const seen = new Set<string>();
  for (const [round, milliseconds] of fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 60 })), { seed: 7, numRuns: kills })
    .entries()) {
    await lather.page.evaluate(
      async (given) => {
        const save = (id: string, name: string) =>
          window.lather.call('workspace.write', {
            id,
            file: { kind: 'request', content: { name, envelope: `${name};`.padEnd(given.length, name) } },
          });
        await save(given.ids[0], `${given.round}`);
        for (const id of given.ids)
          void (async () => {
            for (let count = 0; ; count++) await save(id, `${given.round}.${count}`);
          })();
      },
      { ids, length, round },
    );
    await setTimeout(milliseconds);
    await lather.kill();
    for (const id of ids) {
      const { name, envelope } = parse(readFileSync(lather.pathOf(id), 'utf8'));
      expect(envelope === `${name};`.padEnd(length, name), `${id} after kill ${round + 1}`).toBe(true);
      seen.add(`${id} ${name}`);
    }
    await lather.launch();
  }
  expect(seen.size).toBeGreaterThanOrEqual(kills);
  await expect(lather.page.getByRole('navigation').getByRole('treeitem', { name: /^\d/ })).toHaveCount(ids.length);
});
