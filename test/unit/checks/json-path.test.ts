import { expect, test } from 'vitest';
import { defaultLimits } from '#shared/limits';
import { compareNumbers, indentJson, JsonNumber, requireJson, writeJson } from '../../../electron/queries/json/json';
import { selectJson } from '../../../electron/queries/json/select';

const text =
  '{"shop":{"a b":1,"books":[{"title":"Tea","price":8.950,"tags":["x"]},' +
  '{"title":"It\'s","price":12,"isbn":"1"},{"title":"Sea","price":9007199254740993,"isbn":null}]},"most":10}';
const select = (path: string) => writeJson(selectJson(requireJson(text, 'It'), path, defaultLimits).values);

test.each([
  ['shop.books[0].price', '[8.950]'],
  ["$['shop']['a b']", '[1]'],
  ['$.shop.books[-1].price', '[9007199254740993]'],
  ['$.shop.books.[0,1].title', '["Tea","It\'s"]'],
  ['$.shop.books[1:].title', '["It\'s","Sea"]'],
  ['$..price', '[8.950,12,9007199254740993]'],
  ['$.shop.books[*].tags[*]', '["x"]'],
  ['$.shop.books.length()', '[3]'],
  ['$..books[?(@.isbn)].title', '["It\'s","Sea"]'],
  ["$..[?(@.title == 'It\\'s')].price", '[12]'],
  ['$..books[?(@.price < $.most)].title', '["Tea"]'],
  ['$..books[?(@.price == 9007199254740992)].title', '[]'],
  ["$..books[?(@.price == 8.95 || (@.title in ['Sea'] && !(@.tags)))].title", '["Tea","Sea"]'],
  ['$..books[?(@.title =~ /.EA/i)].title', '["Tea","Sea"]'],
  ['$.shop.constructor', '[]'],
])('%s selects %s', (path, expected) => expect(select(path)).toBe(expected));

test.each(['//title', '$.shop[', '$.shop.books[?(@.price <)]', '$..price.sum()', '$.a b'])('%s is refused', (path) =>
  expect(() => select(path)).toThrow(/^The path/),
);

test('numbers are ordered by their exact value, and indenting changes no token', () => {
  const order = (a: string, b: string) => Math.sign(compareNumbers(new JsonNumber(a), new JsonNumber(b))) || 0;
  expect([
    order('1.50', '15e-1'),
    order('-0', '0.0'),
    order('0.05', '0.5'),
    order('-2', '-10'),
    order('100', '99'),
  ]).toEqual([0, 0, -1, 1, 1]);
  expect(indentJson('{"a, b":[1.0,{ }],"2":"\\"["}')).toBe('{\n  "a, b": [\n    1.0,\n    {}\n  ],\n  "2": "\\"["\n}');
});
