import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { raiseLimitHint } from '../../../shared/limits';
import { rewordForWindow, wordedForWindow } from '../../../shared/window-wording';
import { root } from '../../support/paths';

/** These never speak to the window, or name the flags of curl, or write style sheets. */
const exempt = /^electron\/(hosts\/|importers\/curl|transport\/curl|runner\/reports\/|doctor\/report)/;

test('no advice for the command line in the engine reaches the window', () => {
  const sentences = ['electron', 'shared']
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`))
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts') && !exempt.test(file) && !/window-wording|shared\/limits/.test(file))
    .flatMap((file) => readFileSync(join(root, file), 'utf8').split('\n'))
    // Only a run on the command line has --var.
    .filter((line) => /[ (]--[a-z]/.test(line) && !/^\s*(\/\/|\/?\*)|--var\b/.test(line));
  expect(sentences.length).toBeGreaterThan(10);
  const worded = [...sentences, raiseLimitHint('redirects')].map(wordedForWindow);
  expect(worded.filter((line) => /[ (]--[a-z]/.test(line))).toEqual([]);
});

test("errors are reworded at any depth, and the user's own text is not", () => {
  const error = () => ({ code: 'unauthorized', message: 'No.', hint: 'Give them under Auth, or with --user.' });
  const data = { steps: [{ error: error() }], content: { extra: error() }, text: error().hint };
  rewordForWindow(data);
  expect(data.steps[0].error.hint).toBe('Give them under Auth.');
  expect(data.content.extra).toEqual(error());
  expect(data.text).toBe(error().hint);
});
