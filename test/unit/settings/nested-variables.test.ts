import { expect, test } from 'vitest';
import { expand } from '../../../electron/settings/expand';

test.each([
  ['xml', '<a>{{{outer}}}</a>', '<b>{{inner}}</b>', "<a><b>x&amp;y's.</b></a>"],
  ['xml', '<a>{{outer}}</a>', '<{{inner}}', "<a>&lt;x&amp;y's.</a>"],
  ['xml', '<a>{{{outer}}}</a>', '{{{inner}}}', "<a>x&y's.</a>"],
  ['xml', '<a><![CDATA[{{{outer}}}]]></a>', '{{inner}}', "<a><![CDATA[x&y's.]]></a>"],
  ['address', '{{outer}}&n=1', 'http://h/p?q={{inner}}', "http://h/p?q=x%26y's.&n=1"],
  ['address', 'http://h/?q={{outer}}', '{{inner}}', "http://h/?q=x%26y's."],
  ['address', 'http://h/?{{{outer}}}', 'q={{inner}}', "http://h/?q=x%26y's."],
  ['xpath', '{{outer}}', "//a[.='{{inner}}']", "//a[.='x&y''s.']"],
  ['pattern', '{{{outer}}}', '^{{inner}}$', "^x&y's\\.$"],
  ['text', '{{outer}}', '<{{inner}}>', "<x&y's.>"],
] as const)('in %s, %s with %s inside is escaped once', (place, text, outer, expected) => {
  const variables = new Map([
    ['outer', { value: outer, template: true }],
    ['inner', { value: "x&y's.", template: true }],
  ]);
  expect(expand(text, variables, place)).toBe(expected);
});
