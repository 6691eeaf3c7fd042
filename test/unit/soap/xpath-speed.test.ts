import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import { evaluateXPath } from '../../../electron/soap/xml/xpath';

const xml =
  '<r xmlns:p="urn:p"><a n="1">x<b>1</b><a n="2"><b>2</b>y<b>1</b></a><b>3</b></a><p:b n="1">4</p:b><a><c/><b>1.0</b></a></r>';
const small = readMessageXml(xml).root;
// Only a large document has its expressions rewritten, and a comment makes this one large and no different.
const large = readMessageXml(`${xml}<!--${' '.repeat(60_000)}-->`).root;

function resultOf(root: typeof small, expression: string) {
  return evaluateXPath(root, expression, 'xquery').map((item) => `${item.element?.start} ${item.text()}`);
}

const axes = [
  '',
  '',
  '',
  'descendant::',
  'descendant-or-self::',
  'parent::',
  'ancestor::',
  'following-sibling::',
  'preceding-sibling::',
  'self::',
];
const step = fc
  .tuple(
    fc.constantFrom('/', '//'),
    fc.constantFrom(...axes),
    fc.constantFrom('a', 'b', '*', '*:b', 'node()'),
    fc.constantFrom('', '', '[1]', '[last()]', '[@n]', '[.//b = 1]'),
  )
  .map((parts) => parts.join(''));
const path = fc
  .tuple(fc.array(step, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '', '/@n', '/text()'))
  .map(([steps, end]) => `//*${steps.join('')}${end}`);
const expression = fc.oneof(
  path,
  path.map((each) => `(${each})[2]`),
  path.map((each) => `${each}/string()`),
  path.map((each) => `distinct-values(${each})`),
  path.map((each) => `for $x in ${each} return count($x//b)`),
  fc.tuple(path, path).map(([a, b]) => `count(${a} | ${b})`),
);

test('an expression that is rewritten for a large document gives the same result', () => {
  fc.assert(
    fc.property(expression, (each) => void expect(resultOf(large, each)).toEqual(resultOf(small, each))),
    { seed: 14, numRuns: 300 },
  );
});

test.each([
  'distinct-values((1, 1.0, 2e0, 2, 0, -0e0))',
  'distinct-values((1, "1", true()))',
  'distinct-values(//b) ! (. > 1)',
  'fn:distinct-values(())',
  'declare namespace q = "urn:p"; //q:b | //c',
  '<w>{ //a/b }</w>/b[2]',
  'string-join(//a/b, "-")',
  '//a/@n/../b',
  '//a/@n | //c',
  'descendant::a/@n',
])('%s', (each) => {
  expect(resultOf(large, each)).toEqual(resultOf(small, each));
});
