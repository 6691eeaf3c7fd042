import { nameIn, xsd } from './tags';

/** The finished instance has fresh ids in place of the first, and references to them in place of the second. */
export const newId = 'new-id';
export const someId = 'some-id';

export interface Forms {
  good: string[];
  /** Near misses. Only the referee says whether one is really wrong. */
  bad: string[];
  /** Values in rising order, for a type that has an order. */
  ladder?: string[];
}

const words = (text: string) => text.split(' ');
const forms = (good: string, bad: string, ladder?: string): Forms => ({
  good: [...words(good), ...(ladder ? words(ladder) : [])],
  bad: [...words(bad), ''],
  ladder: ladder ? words(ladder) : undefined,
});

function integers(min?: bigint, max?: bigint): Forms {
  const [low, high] = [min ?? -(10n ** 25n), max ?? 10n ** 25n];
  const steps = [low, -(2n ** 53n) - 1n, -100n, -7n, -1n, 0n, 1n, 7n, 42n, 100n, 2n ** 53n + 1n, high];
  const ladder = [...new Set(steps.filter((each) => each >= low && each <= high))].map(String);
  const odd = [...(high > 0n ? ['007', '+42'] : []), ...(low < 0n ? ['-007'] : [])];
  return {
    good: [...ladder, ...odd],
    bad: [`${low - 1n}`, `${high + 1n}`, '1.0', '1.', '1e2', '0x1', '1 2', '-0', '+0', '+', '', '٣'],
    ladder,
  };
}

const signed = (bits: bigint) => integers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits: bigint) => integers(0n, 2n ** bits - 1n);

export const texts = [
  ...words('a abc Zoë 007 1.50 true null x:y #id1 cid:part 日本語 𝄞𝄞 ]]> &amp; <b/> "\' {{name}} ${name}'),
  ...[
    '',
    ' ',
    ' two  words ',
    'tab\there',
    'line\nbreak',
    'return\r\nhere',
    '\u00a0hard\u00a0',
    'next\u0085\u2028line',
  ],
];
const floats = 'NaN -0 +1.50 1e0 1E+2 .5 5. 0.1 1.0e-7 16777217 1e21 0.1234567890123456789';
const notFloats = 'inf +INF Infinity nan -NaN 1e e1 1.5f 0x10 1,5 .';
const floatLadder = '-INF -1.5E3 -1 0.25 1 2.5 1e10 INF';

export const builtIns: Record<string, Forms> = {
  string: { good: texts, bad: [] },
  normalizedString: { good: texts, bad: [] },
  token: { good: texts, bad: [] },
  language: forms('en en-GB x-klingon de-CH-1996', 'en_GB toolongword 1a en- -en'),
  Name: forms('a a:b :a _x é.1-', '1a -a a,b ×'),
  NCName: forms('a _x é.1- 名前', 'a:b 1a .a a/b'),
  NMTOKEN: forms('a 007 -.: é true', 'a,b a/b ×'),
  NMTOKENS: { good: ['a', '1 2  3', 'a\tb\nc'], bad: ['', ' ', 'a b,c'] },
  ID: { good: [newId], bad: ['1a', 'a:b', '', 'i1'] },
  IDREF: { good: [someId], bad: ['nowhere', '1a', ''] },
  IDREFS: { good: [someId, `${someId}  ${someId}`], bad: ['i1 nowhere', ''] },
  // An entity needs a DTD, which SOAP forbids, so these two have no valid value.
  ENTITY: { good: [], bad: ['picture', ''] },
  ENTITIES: { good: [], bad: ['picture sound', ''] },
  anyURI: { good: [...words('urn:x ../a?b=c&d#e http://example.test/é #id1 a%20b'), '', 'a b'], bad: ['%zz', 'a#b#c'] },
  QName: {
    good: [nameIn('urn:a', 'one'), nameIn('urn:x', 'one'), nameIn('urn:y', 'é'), nameIn(xsd, 'int'), nameIn('', 'one')],
    bad: ['unbound:one', 'a:b:c', ':a', '1a', ''],
  },
  boolean: forms('true false 1 0', 'TRUE yes 01 2 t'),
  decimal: forms(
    '+1.50 -0.0 .5 5. 007.700 0.00000001 123456789012345678901234567890.123456789',
    '1e2 . 1,5 INF --1 1.2.3',
    '-1000.5 -1 0 0.1 0.10000000000000000001 2.50 99.99 1000',
  ),
  float: forms(`${floats} 3.4028235E38 1.4E-45`, notFloats, floatLadder),
  double: forms(`${floats} 1.7976931348623157E308 4.9E-324 9007199254740993`, notFloats, floatLadder),
  integer: integers(),
  nonNegativeInteger: integers(0n),
  positiveInteger: integers(1n),
  nonPositiveInteger: integers(undefined, 0n),
  negativeInteger: integers(undefined, -1n),
  long: signed(64n),
  int: signed(32n),
  short: signed(16n),
  byte: signed(8n),
  unsignedLong: unsigned(64n),
  unsignedInt: unsigned(32n),
  unsignedShort: unsigned(16n),
  unsignedByte: unsigned(8n),
  duration: forms(
    'P1Y2M3DT4H5M6.7S PT36H P0Y P30D P1M PT60M P12M',
    'P PT P1YT 1Y P1S P-1D P1.5D P1M1Y +P1D P1W',
    '-P1Y -PT1S PT0S PT1H P1D P2M P1Y P400D',
  ),
  dateTime: forms(
    '2020-02-29T24:00:00 2020-01-01T01:00:00+01:00 2020-01-01T00:00:00 2001-10-26T21:32:52.12679-14:00 12020-01-01T00:00:00.000Z -0044-03-15T12:00:00',
    '2021-02-29T00:00:00 2020-01-01 2020-01-01T24:00:01 2020-01-01T00:00 0000-01-01T00:00:00 ' +
      '02020-01-01T00:00:00 2020-01-01T00:00:00+14:01 2020-01-01T00:60:00 2020-01-01T00:00:00.',
    '1969-12-31T23:59:59Z 1999-12-31T23:00:00-00:30 2020-01-01T00:00:00Z 2020-01-01T00:00:00.001Z 2038-01-19T03:14:08+05:30',
  ),
  date: forms(
    '2000-02-29 2020-01-01Z 2020-01-01+14:00 -0001-01-01 10000-01-01',
    '1900-02-29 2020-1-1 2020-04-31 2020-13-01 20-01-01 2020-01-01z +2020-01-01',
    '0001-01-01 1999-12-31 2020-01-01 2020-01-02 2100-06-15',
  ),
  time: forms(
    '12:00:00Z 13:00:00+01:00 01:02:03.000 23:59:59.999999',
    '25:00:00 12:00 1:00:00 12:00:61 12:00:00+15:00',
    '00:00:01 08:30:00 12:00:00 12:00:00.5 23:00:00',
  ),
  gYear: forms('2020Z -0044 12345 2020+02:00', '20 0000 2020-01 02020', '0001 1999 2020 2021 9999'),
  gYearMonth: forms('2020-02Z -0044-03', '2020-13 2020 2020-2', '1999-12 2020-01 2020-02 2100-06'),
  // Xerces also accepts --05--, which an erratum took out of the specification.
  gMonth: forms('--05Z --11-05:00', '--13 --00 05 --5', '--01 --02 --07 --12'),
  gMonthDay: forms('--02-29 --12-25Z', '--02-30 --04-31 02-28', '--01-01 --02-28 --07-04 --12-31'),
  // Xerces wraps the bound ---01 round to the 31st when it compares it with a day that has a time zone.
  gDay: forms('---15Z ---02+01:00', '---32 ---00 --15', '---03 ---10 ---20 ---31'),
  hexBinary: { good: ['', '00', '0fB7', 'CAFEBABE', '1234'], bad: ['0', 'GG', '0f b7', '0x00'] },
  base64Binary: {
    good: ['', 'AA==', 'YWI=', 'YWJj', 'YW Jj\nZA==', '1234', '+/+/'],
    bad: ['A', 'YWJ', 'AB==', 'YWJ=', 'YW=j', '-_-_', '===='],
  },
  anySimpleType: { good: texts, bad: [] },
};

/** For some built-in types, others that `xsi:type` may name in their place. */
export const narrower: Record<string, string[]> = {
  string: ['token', 'NCName', 'language'],
  decimal: ['integer', 'int', 'unsignedByte'],
  integer: ['long', 'positiveInteger'],
  long: ['int'],
  int: ['short', 'byte'],
};
