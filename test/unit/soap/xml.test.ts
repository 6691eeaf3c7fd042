import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeXmlBytes } from '../../../electron/soap/xml/charset';
import { comparableXml } from '../../../electron/soap/xml/comparable';
import { descendants, type XmlElement } from '../../../electron/soap/xml/element';
import { forbiddenCharacter } from '../../../electron/soap/xml/escape';
import { formatXml } from '../../../electron/soap/xml/format';
import { readDefinitionXml } from '../../../electron/soap/xml/read-definition';
import { readMessageXml } from '../../../electron/soap/xml/read-message';
import { element, text, writeXml } from '../../../electron/soap/xml/writer';
import { evaluateXPath, xpathOf } from '../../../electron/soap/xml/xpath';

const xmlText = fc
  .oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n]a-') }))
  .filter((each) => !forbiddenCharacter(each));
const rootOf = (xml: string) => readMessageXml(xml).root;
const leaves = (root: XmlElement) =>
  [...descendants(root)].filter(({ children }) => children.length === 0).map((each) => each.text);

describe.each([
  ['messages', readMessageXml],
  ['definitions', readDefinitionXml],
])('the reader of %s', (_name, read) => {
  test('gives back whatever the writer wrote', () => {
    const property = fc.property(xmlText, xmlText, (value, attribute) => {
      const { root } = read(writeXml(element({ namespace: 'urn:a', local: 'a' }, { b: attribute }, [text(value)])));
      expect([root.namespace, root.text, root.attributes[0].value]).toEqual(['urn:a', value, attribute]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('takes any name, and leaves numbers as written', () => {
    expect(read('<constructor><__proto__> 007 </__proto__></constructor>').root.children[0]).toMatchObject({
      local: '__proto__',
      text: ' 007 ',
    });
  });

  test('never expands an entity of a DTD', () => {
    const { root } = read(
      '<!DOCTYPE a [<!ENTITY e "expanded"><!ENTITY f SYSTEM "file:///etc/hostname">]><a>&e;&f;</a>',
    );
    expect(root.text).not.toContain('expanded');
  });

  test('refuses nesting past the limit', () => {
    expect(() => [...descendants(read(`${'<a>'.repeat(1500)}${'</a>'.repeat(1500)}`).root)]).toThrow(/1,?000/);
  });
});

test.each([
  ['<a>\n<b></a>', 2, '</a> does not close <b>'],
  ['<a>\n\nfish & chips</a>', 3, 'write & as &amp;'],
  ['<a><b>1</b>\n<c>', 2, 'ends before <c> is closed'],
])('a malformed message is read as far as it goes: %j', (xml, line, cause) => {
  const { root, source, wellFormed } = readMessageXml(xml);
  expect([wellFormed, root.local]).toEqual([false, 'a']);
  expect(source.findings).toMatchObject([{ line, message: expect.stringContaining(cause) }]);
});

test.each([
  ['a byte order mark', Buffer.from('\ufeff<a>é</a>'), 'iso-8859-1'],
  ['UTF-16', Buffer.from('\ufeff<a>é</a>', 'utf16le'), undefined],
  [
    'the Content-Type over the declaration',
    Buffer.from('<?xml version="1.0" encoding="utf-8"?><a>é</a>', 'latin1'),
    'iso-8859-1',
  ],
  ['the declaration', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'), undefined],
])('the charset follows %s', (_name, bytes, charset) => {
  const decoded = decodeXmlBytes(bytes, charset);
  expect([rootOf(decoded.text).text, decoded.finding]).toEqual(['é', undefined]);
});

test('formatting changes no value, and keeps comments and mixed content', () => {
  const xml = '<a><!-- note --><b> x </b><c>one <i>two</i></c><d><![CDATA[ <y> ]]></d><e>\n</e></a>';
  const formatted = formatXml(rootOf(xml)).text;
  expect(formatted).toBe(
    '<a>\n  <!-- note -->\n  <b> x </b>\n  <c>one <i>two</i></c>\n  <d><![CDATA[ <y> ]]></d>\n  <e>\n</e>\n</a>',
  );
  expect(leaves(rootOf(formatted))).toEqual(leaves(rootOf(xml)));
});

test('documents that differ in prefixes and layout alone compare as equal', () => {
  const comparable = (xml: string) => comparableXml(rootOf(xml), new Map());
  const xsi = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
  const first = comparable(`<p:a xmlns:p="urn:one" ${xsi}><p:b y="2" x="1" i:type="p:T">v</p:b></p:a>`);
  expect(comparable(`<a xmlns="urn:one">\n <b ${xsi} i:type="T" x="1" y="2">v</b></a>`)).toBe(first);
  expect(comparable(`<a xmlns="urn:two"><b ${xsi} i:type="T" x="1" y="2">v</b></a>`)).not.toBe(first);
});

describe('XPath', () => {
  const root = rootOf(
    '<p:a xmlns:p="urn:p"><b xmlns="urn:shop" id="7"><c>1</c><c>2.5</c></b><p:d>x &amp; y</p:d></p:a>',
  );
  const results = (expression: string) => evaluateXPath(root, expression).map((item) => item.text());

  test("knows the message's prefixes, and gives a default namespace one", () => {
    expect(['//p:d', '//shop:c', 'sum(//*:c)', '//shop:b/@id', '//p:d/text()', '//c'].map(results)).toEqual([
      ['x & y'],
      ['1', '2.5'],
      ['3.5'],
      ['7'],
      ['x & y'],
      [],
    ]);
  });

  test('the path of an element selects just that element', () => {
    for (const each of descendants(root))
      expect(evaluateXPath(root, xpathOf(each)).map((item) => item.element.start)).toEqual([each.start]);
  });

  test('says what is wrong with an expression', () => {
    expect(() => results('//nowhere:c')).toThrow(/nowhere/);
    expect(() => results('//c[')).toThrow(/not complete XPath/);
  });
});
