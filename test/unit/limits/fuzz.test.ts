import { createContext, Script } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { LatherError } from '#shared/errors';
import { parsers } from '../../support/parsers';

/** LATHER_FUZZ multiplies the rounds, and tries every long run in every place. */
const effort = Number(process.env.LATHER_FUZZ ?? 1);

const pieces = [
  ...'< > " \' & \\ / 0 9 a - [ ] { } | = : ; , ^ $ é'.split(' '),
  ...'{{ {{a}} ${ <!-- <![CDATA[ <? <a> </a> <a/> &#0; &#x110000; <!DOCTYPE --b -1 1e999 99999999999 __proto__'.split(
    ' ',
  ),
  ...[' ', '\n', '\r', '\0', '<a ', ' a="b"', '- <', '<<A\nA\n', 'HTTP/1.1 100 Go\n\n'],
];

const [reading, context] = [new Script('read(text)'), createContext()];

/** What went wrong, unless it gave a result or a refusal. The watchdog can end even a regular expression. */
async function faultOf(read: (text: string) => unknown, text: string): Promise<string | undefined> {
  try {
    await reading.runInContext(Object.assign(context, { read, text }), { timeout: 10_000 });
    return undefined;
  } catch (error) {
    return error instanceof LatherError ? undefined : String(error.stack).slice(0, 400);
  }
}

function mutate(text: string, below: (bound: number) => number): string {
  const at = below(text.length + 1);
  const [before, after] = [text.slice(0, at), text.slice(at)];
  const edits = [
    () => before + pieces[below(pieces.length)] + after,
    () => before + pieces[below(pieces.length)] + after.slice(1),
    () => before + after.replace(/\d+/, pieces[below(pieces.length)]),
    () => before + String.fromCharCode(below(256)) + after.slice(1),
    () => before + after.slice(below(40)),
    () => before + text.slice(below(text.length)).slice(0, below(80)) + after,
    () => before,
  ];
  return edits[below(edits.length)]();
}

function withLongRun(sample: string, place: number, piece: string): string {
  const parts = sample.split('¦');
  return parts.slice(0, place).join('') + piece.repeat(2 ** 20 / piece.length) + parts.slice(place).join('');
}

// Where a careless pattern or loop takes time by the square, or recursion runs out of stack.
test.each<[parser: string, place: number, piece: string]>([
  ['the strict XML reader', 6, '<!--'],
  ['the tolerant XML reader', 3, '<![CDATA['],
  ['the tolerant XML reader', 4, 'a'],
  ['the decoder', 3, ','],
  ['masking', 7, ' '],
  ['masking', 4, 'a'],
  ['masking', 6, '<!--'],
  ['MIME', 2, '\r'],
  ['HTTP captures', 1, 'HTTP/1.1 100 Go\n\n'],
  ['templates', 2, '{{b}} and so on '],
  ['shell words', 2, '<<A\nA\n'],
  ['curl commands', 1, '|'],
  ['xlsx parts', 2, '['],
  ['YAML', 1, '['],
  ['YAML', 1, '{'],
])('%s, with a megabyte at place %i of %j', async (name, place, piece) => {
  const { sample, read } = parsers[name];
  expect(await faultOf(read, withLongRun(sample, place, piece))).toBeUndefined();
});

describe.each(Object.entries(parsers))('%s', { timeout: 60_000 * effort }, (_name, { sample, read }) => {
  const valid = sample.replaceAll('¦', '');

  test('damaged input gives a result or a refusal', async () => {
    expect(await read(valid)).toBeTruthy();
    let state = effort;
    const below = (bound: number) => (state = (state * 48_271) % 0x7fffffff) % bound;
    for (let round = 0; round < 40 * effort; round++) {
      let text = valid;
      for (let edits = 1 + below(4); edits > 0; edits--) text = mutate(text || valid, below);
      expect(await faultOf(read, text), JSON.stringify(text)).toBeUndefined();
    }
  });

  if (effort > 1)
    test('a long run of anything, anywhere, ends', async () => {
      for (let place = 1; place < sample.split('¦').length; place++)
        for (const piece of pieces) {
          const text = withLongRun(sample, place, piece);
          expect.soft(await faultOf(read, text), `${JSON.stringify(piece)} at ${place}`).toBeUndefined();
        }
    });
});
