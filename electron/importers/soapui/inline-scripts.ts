import type { Template } from './template';

const quoted = String.raw`(?:"([^"$\\]*)"|'([^'\\]*)')`;
const newDate = String.raw`new (?:java\.util\.)?Date\(\)`;
const dateFormats = [
  new RegExp(String.raw`^${newDate}\.format\(${quoted}\)$`),
  new RegExp(String.raw`^new (?:java\.text\.)?SimpleDateFormat\(${quoted}\)\.format\(${newDate}\)$`),
];
const builtIns: [idiom: RegExp, variable: string][] = [
  [/^(java\.util\.)?UUID\.randomUUID\(\)(\.toString\(\))?$/, '$uuid'],
  [/^(java\.time\.)?LocalDate\.now\(\)(\.toString\(\))?$/, '$now local yyyy-MM-dd'],
  [/^(java\.time\.)?LocalDateTime\.now\(\)(\.toString\(\))?$/, "$now local yyyy-MM-dd'T'HH:mm:ss.SSS"],
  [/^(java\.time\.)?Instant\.now\(\)(\.toString\(\))?$/, "$now yyyy-MM-dd'T'HH:mm:ss.SSSXXX"],
];

/** The few `${=…}` that are recognised by their spelling and have an equal among the built-in variables. */
export function inlineScript(source: string): Template | undefined {
  const script = source.trim().replace(/;$/, '');
  const builtIn = builtIns.find(([idiom]) => idiom.test(script));
  if (builtIn) return [{ variable: builtIn[1] }];
  const literal = new RegExp(`^(?:${quoted}|(0|-?[1-9]\\d*))$`).exec(script);
  if (literal) return [literal[1] ?? literal[2] ?? literal[3] ?? ''];
  const [, double, single] = dateFormats.map((each) => each.exec(script)).find(Boolean) ?? [];
  const format = double ?? single ?? '';
  const fields = format.replace(/'\w+'/g, '').match(/([A-Za-z])\1*|[^\w.:/ -]| [ -]/g);
  const known = fields?.every((field) => ['yyyy', 'yy', 'MM', 'dd', 'HH', 'mm', 'ss', 'SSS', 'XXX'].includes(field));
  return known ? [{ variable: `$now local ${format}` }] : undefined;
}
