import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { lather } from './paths';

/** Runs `lather bridge` for the present test. */
export async function runBridge(target: string, ...flags: string[]) {
  const child = spawn(process.execPath, [lather, 'bridge', '--target', target, ...flags]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk) => (output[name] += chunk));
  const closed = once(child, 'close');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), (await closed)[0]);
  onTestFinished(async () => void (await stop()));
  await Promise.race([once(child.stdout, 'data'), closed]);
  const url = /http:\/\/[\d.]+:\d+/.exec(output.stdout)?.[0];
  if (!url) throw new Error(`The bridge did not start:\n${output.stderr}`);
  const prints = (text: string | RegExp) =>
    expect.poll(() => output.stdout + output.stderr, { timeout: 10_000 }).toMatch(text);
  return { url, output, stop, prints };
}
