import type { Check } from '#shared/workspace/checks';
import type { Item } from './schema';

export function scriptOf({ event }: Item, listen: 'prerequest' | 'test'): string {
  const scripts = (event ?? []).filter((each) => each.listen === listen && !each.disabled);
  return scripts
    .map(({ script }) => [script?.exec ?? []].flat().join('\n').replaceAll('\r', ''))
    .join('\n')
    .trim();
}

const quoted = String.raw`(?:"([^"\\]*)"|'([^'\\]*)')`;

const assertions: [RegExp, (first: string, second: string) => Check][] = [
  [
    /^(?:pm\.response\.to\.have\.status\((\d{3})\)|responseCode\.code\s*===?\s*(\d{3}))$/,
    (a, b) => ({ type: 'status', codes: a || b }),
  ],
  [/^responseCode\.code\s*!==?\s*(\d{3})$/, (codes) => ({ type: 'status', codes, not: true })],
  [
    /^(?:pm\.expect\(pm\.response\.responseTime\)\.to\.be\.below\((\d+)\)|responseTime\s*<\s*(\d+))$/,
    (a, b) => ({ type: 'time', milliseconds: Number(a || b) }),
  ],
  [
    new RegExp(String.raw`^(?:pm\.expect\(pm\.response\.text\(\)\)\.to\.include|responseBody\.has)\(${quoted}\)$`),
    (a, b) => ({ type: 'contains', text: a || b }),
  ],
  [
    new RegExp(String.raw`^(?:pm\.response\.to\.have\.header|postman\.getResponseHeader)\(${quoted}\)$`),
    (a, b) => ({ type: 'header', header: a || b, is: 'present' }),
  ],
];

function checkFor(assertion: string): Check | undefined {
  for (const [pattern, make] of assertions) {
    const [whole, first = '', second = ''] = pattern.exec(assertion.trim().replace(/;$/, '')) ?? [];
    if (whole) return make(first, second);
  }
  return undefined;
}

const statement = new RegExp(
  String.raw`\s*(?:\/\/.*|tests\[${quoted}\]\s*=\s*(.+)|pm\.test\(${quoted},\s*(?:function\s*\(\)|\(\)\s*=>)\s*\{\s*(.+)\s*\}\);?)`,
  'y',
);

/** Converts the leading statements of a script that match Postman's own snippets to checks, and returns the rest. */
export function checksIn(script: string): { checks: Check[]; rest: string } {
  const checks: Check[] = [];
  let from = 0;
  for (;;) {
    statement.lastIndex = from;
    // A test is written `tests[name] = …` in the old API and `pm.test(name, …)` in the new, with either kind of quotes.
    const [whole, oldDoubleQuoted, oldSingleQuoted, oldAssertion, newDoubleQuoted, newSingleQuoted, newAssertion] =
      statement.exec(script) ?? [];
    const name = oldDoubleQuoted ?? oldSingleQuoted ?? newDoubleQuoted ?? newSingleQuoted;
    const assertion = oldAssertion ?? newAssertion;
    const check = assertion === undefined ? undefined : checkFor(assertion);
    if (!whole || (assertion !== undefined && !check)) return { checks, rest: script.slice(from).trim() };
    if (check) checks.push({ ...check, name });
    from += whole.length;
  }
}
