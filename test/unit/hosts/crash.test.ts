import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { parse } from 'yaml';
import { lather } from '../../support/paths';
import { temporaryFolder } from '../../support/soap';

// The web host saves through the same code as the desktop app, and starts in a fifth of the time. See e2e/crash.spec.ts.
test('killed at 100 random moments during saves, every file is whole', { timeout: 300_000 }, async () => {
  const home = temporaryFolder();
  const ids = ['a', 'b', 'c'].map((name) => `collections/${name}.yaml`);
  const contentOf = (name: string) => ({ name, envelope: `${name};`.padEnd(20_000, name) });
  mkdirSync(join(home, 'workspace/collections'), { recursive: true });
  for (const id of ids) writeFileSync(join(home, 'workspace', id), JSON.stringify(contentOf('0')));

  const seen = new Set<string>();
  for (const [round, milliseconds] of fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 40 })), { seed: 7, numRuns: 100 })
    .entries()) {
    const host = spawn(process.execPath, [lather, 'serve', '--json'], { env: { ...process.env, LATHER_HOME: home } });
    const exited = once(host, 'exit');
    try {
      const url = new URL(JSON.parse(String(await once(host.stdout, 'data'))).url);
      const socket = new WebSocket(`ws://${url.host}/${url.search}`, { origin: url.origin }).on(
        'error',
        () => undefined,
      );
      const waiting = new Map<number, (result: unknown) => void>();
      socket.on('message', (data: Buffer) => {
        const { id, result } = JSON.parse(data.toString());
        waiting.get(id)?.(result);
      });
      const call = (name: string, input: object) =>
        new Promise((settle) =>
          socket.send(JSON.stringify({ id: waiting.set(waiting.size + 1, settle).size, name, input })),
        );
      const save = (id: string, name: string) =>
        call('workspace.write', { id, file: { kind: 'request', content: contentOf(name) } });
      await once(socket, 'open');
      await call('workspace.open', {});
      expect(await save(ids[0], `${round}`)).toEqual({ value: expect.any(String) });
      for (const id of ids)
        void (async () => {
          for (let count = 0; ; count++) await save(id, `${round}.${count}`);
        })();
      await setTimeout(milliseconds);
    } finally {
      host.kill('SIGKILL');
      await exited;
    }
    for (const id of ids) {
      const { name, envelope } = parse(readFileSync(join(home, 'workspace', id), 'utf8'));
      expect(envelope === contentOf(name).envelope, `${id} after kill ${round + 1}`).toBe(true);
      seen.add(`${id} ${name}`);
    }
  }
  expect(seen.size).toBeGreaterThanOrEqual(100);
});
