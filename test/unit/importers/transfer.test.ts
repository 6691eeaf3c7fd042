import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { transfer } from '../../../electron/queries/transfer';

const xml = '<r><a k="1">x&amp;</a><a>y</a><e/><s><t>z</t></s></r>';
const json = '{"id":12345678901234567890,"list":[{"n":"a"},{"n":"b"}],"none":null}';
const pair = '<o><p>1</p><!-- c --><p>2</p></o>';

test.each([
  [xml, '', { xpath: '//a' }, 'x&'],
  [xml, '', { xpath: '//a', escape: true }, 'x&amp;'],
  [xml, '', { xpath: '//a[2]', take: 'element' }, '<a>y</a>'],
  [xml, '', { xpath: '//s' }, '<s><t>z</t></s>'],
  [xml, 'old', { xpath: '//no', ifMissing: 'keep' }, 'old'],
  [xml, 'old', { xpath: '//no', ifMissing: 'clear' }, ''],
  [xml, pair, { xpath: '//a', toXPath: '//p' }, '<o><p>x&amp;</p><!-- c --><p>y</p></o>'],
  [xml, pair, { xpath: '//@k', toXPath: '//p/text()', toAll: true }, '<o><p>1</p><!-- c --><p>1</p></o>'],
  [xml, pair, { xpath: '//e', toXPath: '//p', ignoreEmpty: true }, pair],
  [
    xml,
    pair,
    { xpath: '//no', toXPath: '//p', ifMissing: 'clear', take: 'element' },
    '<o><p></p><!-- c --><p>2</p></o>',
  ],
  [xml, '<o><p/></o>', { xpath: '//s', toXPath: '//p' }, '<o><s><t>z</t></s></o>'],
  [
    xml,
    '<o xmlns="urn:o"><p>1</p></o>',
    { xpath: '//s', toXPath: '//*:p', take: 'children' },
    '<o xmlns="urn:o"><p><t xmlns="">z</t></p></o>',
  ],
  [xml, '<o><p/></o>', { xquery: '<n>{count(//a)}</n>', toXPath: '//p', take: 'element' }, '<o><n>2</n></o>'],
  ['a"b', '<o k=""><c/></o>', { toXPath: '/o/@k' }, '<o k="a&quot;b"><c/></o>'],
  ['t', '<o><c/></o>', { toXPath: '/o' }, '<o>t<c/></o>'],
  [json, '', { jsonPath: '$.id' }, '12345678901234567890'],
  [json, '', { jsonPath: '$..n' }, '["a","b"]'],
  [json, '{"a":1,"b":1}', { jsonPath: '$.id', toJsonPath: '$.b' }, '{"a":1,"b":12345678901234567890}'],
  [json, '[0,0]', { jsonPath: '$.list[1]', toJsonPath: '$[-1]' }, '[0,{"n":"b"}]'],
  [xml, '{"n":1,"d":[{"n":2}]}', { xpath: '//t', toJsonPath: '$..n' }, '{"n":"z","d":[{"n":"z"}]}'],
  ['v', '[{"n":1,"x":0},{"n":2,"x":0}]', { toJsonPath: '$[?(@.n == 2)].x' }, '[{"n":1,"x":0},{"n":2,"x":"v"}]'],
])('%#: %s into %s with %j', (source, target, options, result) => {
  expect(transfer(source, target, options, defaultLimits)).toBe(result);
});

test.each([
  [xml, '', { xpath: '//no' }, 'The source path //no selects nothing'],
  [xml, pair, { xpath: '//a', toXPath: '//no' }, 'The target path //no selects nothing'],
  [json, '{}', { jsonPath: '$.id', toJsonPath: '$.no' }, 'The target path $.no selects nothing'],
  [json, '', { xpath: '//a' }, 'not well-formed'],
  [xml, '', { xpath: '//s', place: 0 }, 'takes only a text'],
  [xml, '', { xPath: '//a' }, 'options of transfer are wrong'],
])('error %#', (source, target, options, message) => {
  expect(() => transfer(source, target, options, defaultLimits)).toThrow(message);
});
