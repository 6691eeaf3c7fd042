import { afterEach, describe, expect, test, vi } from 'vitest';
import { inlineScript } from '../../../electron/importers/soapui/inline-scripts';
import { builtInValue } from '../../../electron/settings/built-in-variables';

const written = (script: string) =>
  inlineScript(script)
    ?.map((piece) => (typeof piece === 'string' ? piece : `{{${piece.variable}}}`))
    .join('');

afterEach(() => vi.unstubAllEnvs());

describe('a time is what Groovy gives at noon in Berlin, on the day before summer time', () => {
  test.each([
    ['System.currentTimeMillis()', '1711796400123'],
    ['new Date().time - 1000', '1711796399123'],
    ['(long) (System.currentTimeMillis() / 1000)', '1711796400'],
    ['java.time.Instant.now().plusSeconds(60).epochSecond', '1711796460'],
    ["(new Date() + 1).format('yyyy-MM-dd HH:mm Z')", '2024-03-31 12:00 +0200'],
    ['new Date(System.currentTimeMillis() + 24 * 3600 * 1000).format("dd HH:mmXXX")', '31 13:00+02:00'],
    [
      `new java.text.SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ss.SSSXXX").format(new Date().minus(2))`,
      '2024-03-28T12:00:00.123+01:00',
    ],
    [`new Date().format("HH:mm'Z'", TimeZone.getTimeZone('UTC'))`, '11:00Z'],
    ["import java.text.SimpleDateFormat; def now = new Date(); new SimpleDateFormat('yyMMdd').format(now)", '240330'],
    ['java.time.LocalDate.now().minusMonths(1).plusDays(1)', '2024-03-01'],
    [
      "java.time.LocalDateTime.now().plusHours(24).format(java.time.format.DateTimeFormatter.ofPattern('dd.MM. HH'))",
      '31.03. 12',
    ],
    ['java.time.Instant.now()', '2024-03-30T11:00:00.123Z'],
  ])('%s', (script, value) => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    expect(builtInValue(written(script).slice(2, -2), new Date(1_711_796_400_123))).toBe(value);
  });
});

test.each([
  ['(int)(Math.random() * 100)', '{{$random 0 99}}'],
  ['(Math.random() * 900 + 100) as int', '{{$random 100 999}}'],
  ['(int) Math.random() * 100', '0'],
  ['Math.round(Math.random() * 5)', '{{$random 0 5}}'],
  ['10 + new Random().nextInt(5)', '{{$random 10 14}}'],
  ['Math.abs(new Random().nextInt()) % 600 + 1', '{{$random 1 600}}'],
  ['new Random().nextInt() % 10', '{{$random -9 9}}'],
  ['org.apache.commons.lang.RandomStringUtils.randomNumeric(2)', '{{$random 0 9}}{{$random 0 9}}'],
  ["'id-' + java.util.UUID.randomUUID()", 'id-{{$uuid}}'],
  ["UUID.randomUUID().toString().replace('-', '').toUpperCase()", '{{$uuid compact upper}}'],
  ['"a" + 1 + 2', 'a12'],
])('%s is %s', (script, template) => expect(written(script)).toBe(template));

test('a UUID can be compact and in capitals', () =>
  expect(builtInValue('$uuid compact upper')).toMatch(/^[\dA-F]{32}$/));

test.each([
  'new Date()',
  "new Date().format('d MMM yyyy')",
  "new Date().format('YYYY')",
  "new Date().format('hh:mm')",
  'System.currentTimeMillis() / 1000',
  'System.currentTimeMillis() + 30 * 24 * 3600 * 1000',
  'Math.random() * 10',
  'Math.floor(Math.random() * 10)',
  'new Random().nextInt(5) * 2',
  'new Random(7).nextInt(5)',
  'def n = new Random().nextInt(5); "" + n + n',
  'import org.joda.time.LocalDate; LocalDate.now()',
  '7 / 2',
  '010',
  '"$name"',
  'System.exit(1)',
])('%s is left for Groovy', (script) => expect(written(script)).toBeUndefined());
