import { expect, test } from 'vitest';
import { lateVariable } from '#shared/groovy';
import { needsConsent } from '../../../electron/api/groovy-consent';

const late = (expansion: string) => ({ envelope: `<a>{{{${lateVariable(expansion)}}}}</a>` });
const variables = new Map([
  ['outer', { value: '{{inner}}', template: true }],
  ['inner', { value: '{{$groovy 1}}', template: true }],
  ['circle', { value: '{{circle}}', template: true }],
  ['captured', { value: '{{$groovy 1}}' }],
]);

test.each([
  ['a step', { kind: 'groovy', script: '1' }, true],
  ['a check', { checks: [{ type: 'groovy', script: '1' }] }, true],
  ["a mock's response", { operations: [{ responses: [{ language: 'groovy', script: '1' }] }] }, true],
  ['an inline script', late('=1 + 1'), true],
  ['an inline script in the name of a property', late('#Project#${=name}'), true],
  ["a value of the computer's", late('#Env#HOME'), true],
  ['an inline script behind two variables', { endpoint: '{{outer}}' }, true],
  ['an inline script in a transfer', { kind: 'script', script: 'variables.get("$groovy 1")' }, true],
  ["a value of the computer's in a transfer", { script: 'variables.get("$property #Env#A")' }, true],
  ['a property', late('#Project#host'), false],
  ['a disabled step', { kind: 'groovy', script: '1', step: { enabled: false } }, false],
  ['a disabled check', { checks: [{ type: 'groovy', script: '1', enabled: false }] }, false],
  ['a note', { notes: '{{$groovy 1}}' }, false],
  ['a variable that names itself', { endpoint: '{{circle}}' }, false],
  ['a captured text, which is never expanded', { endpoint: '{{captured}}' }, false],
])('whether the window asks about Groovy for %s', (_what, file, expected) => {
  expect(needsConsent(file, variables)).toBe(expected);
});
