// The sample suites pass. Each mutant breaks one thing in a response or in a file, and must turn a strict run red.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { LatherError } from '#shared/errors';
import { defaultLimits } from '#shared/limits';
import { prepareRun } from '../../../electron/runner/prepare-run';
import { ReadOnceWorkspace } from '../../../electron/runner/read-once';
import { Run } from '../../../electron/runner/run';
import { writeSampleWorkspace } from '../../../electron/samples/sample-workspace';
import { startSamples, type SampleServer } from '../../../electron/samples/server';
import { resolveTarget } from '../../../electron/workspace/resolve-target';
import { scanWorkspace } from '../../../electron/workspace/scan';
import { variablesOf } from '../../../electron/workspace/variables';
import { startServer } from '../../support/servers';
import { envelope } from '../../support/soap';

interface Answer {
  status: number;
  body: string;
}

const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 14, numRuns: 5000 });
const below = (bound: number) => numbers.pop() % bound;

const root = mkdtempSync(join(tmpdir(), 'lather-'));
let samples: SampleServer;
let relay: Awaited<ReturnType<typeof startServer>>;
let tamper = (answer: Answer, _call: number) => answer;
let calls = 0;

beforeAll(async () => {
  samples = await startSamples(0);
  relay = await startServer(async ({ url, headers, body }, response) => {
    const sent = { 'content-type': headers['content-type'], soapaction: String(headers.soapaction ?? '') };
    const real = await fetch(samples.origin + url, { method: 'POST', headers: sent, body: body.toString() });
    const answer = tamper({ status: real.status, body: await real.text() }, calls++);
    response.writeHead(answer.status, { 'Content-Type': real.headers.get('content-type') }).end(answer.body);
  });
  await writeSampleWorkspace(root, { ...samples, origin: relay.origin });
});

afterAll(async () => {
  relay.stop();
  await samples.close();
  rmSync(root, { recursive: true });
});

/** Runs as `lather run` does. A refusal to start is red too, but a failure of Lather itself is not. */
async function isGreen(ids: string[] = [], names: string[] = []) {
  calls = 0;
  try {
    const workspace = new ReadOnceWorkspace(root);
    const { strict } = await resolveTarget(workspace, {});
    const options = { ids, limits: defaultLimits, locate: async (path: string) => join(root, path) };
    const { collections, warnings } = await prepareRun(workspace, await scanWorkspace(workspace), options);
    const variables = await variablesOf(workspace, { secrets: [], captured: [] });
    const run = new Run(collections, {
      workspace,
      variables,
      strict,
      warnings,
      onStep: ({ result }) => names.push(result.name),
    });
    return (await run.run()).outcome === 'passed';
  } catch (error) {
    if (error instanceof LatherError) return false;
    throw error;
  }
}

/** The elements whose text each step's checks pin down. */
const checkedElements: Record<string, string[]> = {
  'Read the current user': ['FirstName', 'UserID'],
  'Trial period': ['start', 'end'],
  'Wrong password': ['faultcode'],
  'Look up a name': ['zip'],
  'Put listings': ['return'],
  'Add up numbers': ['return'],
  'Get a quote': ['price'],
  'Unknown symbol': ['faultcode'],
  'Check a price': ['price'],
};

const crash = envelope('<e:Fault><faultcode>e:Server</faultcode><faultstring>Crash</faultstring></e:Fault>');

function mutantsOf({ status, body }: Answer, step: string): [kind: string, Answer][] {
  const leaves = [...body.matchAll(/<(?:\w+:)?(\w+)(?: [^<>]*)?>([^<>]+)<\//g)].filter(([, , text]) => text.trim());
  const isChecked = ([, name]: RegExpMatchArray) => checkedElements[step]?.includes(name) ?? false;
  const unchecked = leaves.filter((leaf) => !isChecked(leaf));
  const changed = [...leaves.filter(isChecked), ...(unchecked.length > 0 ? [unchecked[below(unchecked.length)]] : [])];
  return [
    ['a fault', { status: 500, body: crash }],
    ['a fault under 200', { status: 200, body: crash }],
    ['a truncation', { status, body: body.slice(0, 1 + below(body.trimEnd().length - 1)) }],
    ['no body', { status: [200, 202, 204][below(3)], body: '' }],
    ['a page', { status, body: '<html><body>Down</body></html>' }],
    [
      status === 200 ? 'an error status' : 'the status of an expected fault',
      { status: status === 200 ? 503 : 200, body },
    ],
    ...changed.map((leaf): [string, Answer] => {
      const end = leaf.index + leaf[0].length - '</'.length;
      const text = /^\d/.test(leaf[2]) ? `-${leaf[2]}` : 'Other';
      const kind = isChecked(leaf) ? 'a checked value' : 'a value that no check reads';
      return [kind, { status, body: body.slice(0, end - leaf[2].length) + text + body.slice(end) }];
    }),
  ];
}

test('every broken response is red', { timeout: 300_000 }, async () => {
  const [answers, names]: [Answer[], string[]] = [[], []];
  tamper = (answer) => answers[answers.push(answer) - 1];
  expect([await isGreen([], names), answers.length]).toEqual([true, 16]);
  const survivors = new Set<string>();
  let count = 0;
  for (const [index, answer] of answers.entries())
    for (const [kind, mutant] of mutantsOf(answer, names[index])) {
      tamper = (real, call) => (call === index ? mutant : real);
      count++;
      // A service with no WSDL may be one-way, and 202 and 204 are how HTTP says so.
      const mayBeOneWay = kind === 'no body' && mutant.status !== 200 && names[index] === 'Add an entry';
      if ((await isGreen()) && !mayBeOneWay) survivors.add(kind);
    }
  tamper = (answer) => answer;
  expect(count).toBeGreaterThan(110);
  expect([...survivors].sort()).toEqual([
    // Nothing asks about it.
    'a value that no check reads',
    // A `fault` check asks about the fault, and some stacks send faults under 200.
    'the status of an expected fault',
  ]);
});

type Key = (string | number)[];

/** Every key of the format in a file. The names of variables and of a snapshot's values are the user's own. */
function keysIn(value: unknown, within: Key = []): Key[] {
  if (typeof value !== 'object' || ['variables', 'values'].includes(String(within.at(-1)))) return [];
  return Object.entries(value).flatMap(([name, member]) =>
    Array.isArray(value)
      ? keysIn(member, [...within, Number(name)])
      : [[...within, name], ...keysIn(member, [...within, name])],
  );
}

function mutate(text: string, key: Key, kind: string) {
  const file = parse(text);
  const holder = key.slice(0, -1).reduce((each, step) => each[step], file);
  const name = String(key.at(-1));
  const value = holder[name];
  delete holder[name];
  const at = below(name.length);
  if (kind === 'misspelt') holder[`${name.slice(0, at)}q${name.slice(at)}`] = value;
  // As wrong indentation does: a key at the top goes one level in, and any other comes out to the top.
  if (kind === 'misplaced' && key.length === 1) file.settings = { ...file.settings, [name]: value };
  if (kind === 'misplaced' && key.length > 1)
    file[name in file ? 'step' : name] = name in file ? { [name]: value } : value;
  return stringify(file);
}

/** Dropping one of these leaves a file that is right, and that asks for less or for the same in another way. */
const mayBeDropped: Record<string, string[]> = {
  'It asks less, and nothing can know that more was meant.': ['checks', 'code', 'text', 'expected', 'strict'],
  'It only orders steps, which happen to pass in the other order too.': ['position', 'step', 'phase'],
  'Lather works it out from the rest.': ['binding', 'ports'],
  'The request is whole without it, and these services need no action.': ['operation', 'action'],
  'It serves editing and updating, and not runs.': [
    'source',
    'settings',
    'encoding',
    'preset',
    'methods',
    'parameters',
    'encodingStyle',
    'java',
    'serializer',
    'deserializer',
  ],
  'These responses name their own types.': ['mappings', 'fields', 'type'],
};

test(
  'every misspelt or misplaced key is red, and so is every dropped one that the run needs',
  { timeout: 600_000 },
  async () => {
    const { entries } = await scanWorkspace(new ReadOnceWorkspace(root));
    const survivors = new Set<string>();
    let count = 0;
    for (const { id } of entries) {
      const text = readFileSync(join(root, id), 'utf8');
      const collection = id.startsWith('collections/') ? [`${id.split('/', 2).join('/')}/folder.yaml`] : [];
      for (const key of keysIn(parse(text)))
        for (const kind of ['misspelt', 'misplaced', 'dropped']) {
          // A third of them, chosen by the seed, keeps the test quick.
          if (below(3) > 0 && !process.env.LATHER_FUZZ) continue;
          writeFileSync(join(root, id), mutate(text, key, kind));
          count++;
          const isExplained =
            kind === 'dropped' &&
            key[0] !== 'captures' &&
            Object.values(mayBeDropped)
              .flat()
              .includes(String(key.at(-1)));
          if ((await isGreen(collection)) && !isExplained) survivors.add(`${kind} ${key.join('.')} in ${id}`);
        }
      writeFileSync(join(root, id), text);
    }
    expect(count).toBeGreaterThan(200);
    expect([...survivors]).toEqual([]);
  },
);
