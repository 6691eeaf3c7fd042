import { expect, test } from 'vitest';
import { diffDefinitions } from '../../../electron/soap/wsdl/diff';
import { documentWsdl, enumeration, field, load, restricted, rpcWsdl, sequence } from '../../support/soap';

const diff = async (before: string, after: string) => diffDefinitions(await load(before), await load(after));
const simple = (base: string, facet = '', value = '') =>
  restricted('T', `xsd:${base}`, facet && `<xsd:${facet} value="${value}"/>`);
const union = (members: string) => `<xsd:simpleType name="T"><xsd:union memberTypes="${members}"/></xsd:simpleType>`;
const complex = (content: string, more = '') => `<xsd:complexType name="T" ${more}>${content}</xsd:complexType>`;
const group = (kind: string, content: string) => complex(`<xsd:${kind}>${content}</xsd:${kind}>`);
const holding = (type: string, more = '') => sequence(field('x', type, more), 'T');
const both = field('a') + field('b');
const optional = both.replaceAll('/>', 'minOccurs="0"/>');

test.each<[string, string, string, string[]]>([
  ['unsignedInt to long', simple('unsignedInt'), simple('long'), ['Response']],
  ['long to int', simple('long'), simple('int'), ['Request']],
  ['int to unsignedInt', simple('int'), simple('unsignedInt'), ['Request', 'Response']],
  ['float to double', simple('float'), simple('double'), ['Response']],
  ['int to string', simple('int'), simple('string'), ['Response']],
  ['a wider base with a new bound', simple('int'), simple('long', 'maxInclusive', '5'), ['Request', 'Response']],
  [
    'a wider base with other values',
    simple('token', 'enumeration', 'A'),
    enumeration('T', 'B'),
    ['Request', 'Response'],
  ],
  ['a bound respelled', simple('decimal', 'maxInclusive', '1'), simple('decimal', 'maxInclusive', '1.0'), []],
  ['a bound made exclusive', simple('int', 'minInclusive', '1'), simple('int', 'minExclusive', '0'), []],
  ['a union member lost', union('xsd:int xsd:date'), union('xsd:int'), ['Request']],
  ['a type made a union', simple('int'), union('xsd:date xsd:long'), ['Response']],
  ['sequence to choice', group('sequence', optional), group('choice', both), ['Request']],
  ['all to sequence', group('all', both), group('sequence', both), ['Request']],
  ['a new branch', group('choice', both), group('choice', both + field('c')), ['Response']],
  ['an optional field added', group('sequence', field('z')), group('sequence', optional + field('z')), []],
  ['a wildcard removed', group('sequence', '<xsd:any minOccurs="0"/>'), complex(''), ['Request']],
  ['a required wildcard added', complex(''), group('sequence', '<xsd:any/>'), ['Request']],
  ['anyAttribute removed', complex('<xsd:anyAttribute/>'), complex(''), ['Request']],
  ['made abstract', complex(''), complex('', 'abstract="true"'), ['Request']],
  ['anyType to a struct', holding('xsd:anyType'), holding('t:S') + sequence(optional, 'S'), ['Request']],
  ['string to anyType', holding('xsd:string'), holding('xsd:anyType'), ['Response']],
  ['no longer fixed', holding('xsd:int', 'fixed="1"'), holding('xsd:int'), ['Response']],
  ['a type no longer defined', complex(''), '', ['Request', 'Response']],
])('what breaks: %s', async (_name, before, after, broken) => {
  const changes = await diff(documentWsdl(field('v', 't:T'), before), documentWsdl(field('v', 't:T'), after));
  const where = changes.filter(({ breaking }) => breaking).map(({ message }) => message.split(':')[0]);
  expect([...new Set(where)]).toEqual(broken);
  expect(await diff(documentWsdl(field('v', 't:T'), after), documentWsdl(field('v', 't:T'), after))).toEqual([]);
});

test("a type's name matters in SOAP encoding alone", async () => {
  const named = (name: string, use: string) => rpcWsdl({ v: `t:${name}` }, sequence(both, name), use);
  expect(await diff(named('A', 'encoded'), named('B', 'encoded'))).toMatchObject([
    { breaking: true },
    { breaking: true },
  ]);
  expect(await diff(named('A', 'literal'), named('B', 'literal'))).toEqual([]);
});

test('a service removed', async () => {
  const text = documentWsdl('');
  expect(await diff(text, text.replace(/<service.*<\/service>/, ''))).toMatchObject([{ breaking: true }]);
});
