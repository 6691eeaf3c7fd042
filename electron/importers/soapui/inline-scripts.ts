// Works out what an inline `${=…}` gives, without running it. Whatever is not certain has no result, and is left for Groovy.
import {
  absolute,
  calculate,
  isConstant,
  largestInt,
  truncated,
  whole,
  type Fraction,
  type Whole,
} from './inline-numbers';
import { readInlineScript, type Expression } from './inline-syntax';
import {
  formatOf,
  nowVariable,
  shifted,
  shiftedByMethod,
  shiftedByMilliseconds,
  usualFormats,
  type Time,
} from './inline-times';
import type { Template } from './template';

/** What a script can read of the project: `testCase.name`, or with a property's name its value. */
export type ReadProject = (owner: string, property?: string) => Template | undefined;

type Value =
  | Time
  | Whole
  | Fraction
  | { kind: 'text'; template: Template }
  | { kind: 'uuid'; words: string[]; isText: boolean }
  | { kind: 'pattern'; pattern: string; isOfJavaTime: boolean }
  /** Milliseconds divided by 1000, which has a fraction until it is cast. */
  | { kind: 'seconds'; time: Time }
  | { kind: 'unix'; time: Time }
  | { kind: 'generator' }
  | { kind: 'utc' }
  | { kind: 'name'; name: string };

type Maybe = Value | undefined;

const packages = {
  'java.lang': 'System Math',
  'java.util': 'Date UUID Random TimeZone',
  'java.util.concurrent': 'ThreadLocalRandom',
  'java.text': 'SimpleDateFormat',
  'java.time': 'Instant LocalDate LocalDateTime ZonedDateTime OffsetDateTime ZoneOffset',
  'java.time.format': 'DateTimeFormatter',
  'org.apache.commons.lang': 'RandomStringUtils',
  'org.apache.commons.lang3': 'RandomStringUtils',
};
const classes = new Map(
  Object.entries(packages).flatMap(([home, names]) => names.split(' ').map((name) => [`${home}.${name}`, name])),
);

const text = (template: Template | undefined): Maybe => template && { kind: 'text', template };
const now = (type: Time['type'], isUtc?: boolean): Time => ({ kind: 'time', type, shifts: [], isUtc });
const numberIn = (value: Maybe): number | undefined =>
  value?.kind === 'whole' && isConstant(value) ? value.low : undefined;

function literalIn(value: Maybe): string | undefined {
  const [only, ...others] = value?.kind === 'text' ? value.template : [];
  return typeof only === 'string' && others.length === 0 ? only : undefined;
}

function templateOf(value: Maybe): Template | undefined {
  switch (value?.kind) {
    case 'text':
      return value.template;
    case 'uuid':
      return [{ variable: ['$uuid', ...value.words].join(' ') }];
    case 'whole':
      return isConstant(value) ? [String(value.low)] : [{ variable: `$random ${value.low} ${value.high}` }];
    case 'unix':
      return [{ variable: nowVariable(value.time, 'unix') }];
    case 'time': {
      const format = usualFormats[value.type];
      return format ? [{ variable: nowVariable(value, format) }] : undefined;
    }
    default:
      return undefined;
  }
}

function formatted(time: Time, pattern: string | undefined): Maybe {
  const format = pattern && formatOf(time, pattern);
  return format ? text([{ variable: nowVariable(time, format) }]) : undefined;
}

function operate(left: Value, operator: string, right: Value): Maybe {
  if (operator === '+' && (left.kind === 'text' || (left.kind === 'uuid' && left.isText))) {
    const [before, after] = [templateOf(left), templateOf(right)];
    return before && after && text([...before, ...after]);
  }
  if ((left.kind === 'whole' || left.kind === 'fraction') && (right.kind === 'whole' || right.kind === 'fraction'))
    return calculate(left, operator, right);
  const amount = numberIn(right);
  if (left.kind !== 'time' || amount === undefined) return undefined;
  if (operator === '/') return left.type === 'millis' && amount === 1000 ? { kind: 'seconds', time: left } : undefined;
  if (operator !== '+' && operator !== '-') return undefined;
  const signed = operator === '-' ? -amount : amount;
  if (left.type === 'millis') return shiftedByMilliseconds(left, signed);
  return left.type === 'Date' ? shifted(left, signed, 'd', true) : undefined;
}

function cast(value: Value, type: string): Maybe {
  if (type === 'String') return text(templateOf(value));
  if (!/^(int|long|Integer|Long)$/.test(type)) return undefined;
  if (value.kind === 'seconds') return { kind: 'unix', time: value.time };
  return value.kind === 'whole' || value.kind === 'fraction' ? truncated(value, /long/i.test(type)) : undefined;
}

function construct(name: string, values: Value[]): Maybe {
  const [first, ...others] = values;
  const pattern = literalIn(first);
  if (others.length > 0) return undefined;
  if (name === 'Random' && !first) return { kind: 'generator' };
  if (name === 'SimpleDateFormat' && pattern) return { kind: 'pattern', pattern, isOfJavaTime: false };
  if (name !== 'Date') return undefined;
  if (!first) return now('Date');
  return first.kind === 'time' && first.type === 'millis' ? { ...first, type: 'Date' } : undefined;
}

function callClass(call: string, [first, ...others]: Value[]): Maybe {
  if (others.length > 0) return undefined;
  const [, timeType] = /^(LocalDate|LocalDateTime|ZonedDateTime|OffsetDateTime)\.now$/.exec(call) ?? [];
  // An OffsetDateTime keeps its offset when it is shifted, so it equals a ZonedDateTime only in UTC.
  if (timeType && (first ? first.kind === 'utc' : timeType !== 'OffsetDateTime'))
    return now(timeType === 'LocalDate' || timeType === 'LocalDateTime' ? timeType : 'ZonedDateTime', first && true);
  const literal = literalIn(first);
  const count = numberIn(first) ?? 0;
  switch (`${call}(${first?.kind ?? ''})`) {
    case 'System.currentTimeMillis()':
      return now('millis');
    case 'Instant.now()':
      return now('Instant');
    case 'UUID.randomUUID()':
      return { kind: 'uuid', words: [], isText: false };
    case 'ThreadLocalRandom.current()':
      return { kind: 'generator' };
    case 'Math.random()':
      return { kind: 'fraction', low: 0, high: 1 };
    case 'Math.round(fraction)':
      return first?.kind === 'fraction' ? whole(first.low, first.high, true) : undefined;
    case 'Math.abs(whole)':
      return first?.kind === 'whole' ? absolute(first) : undefined;
    case 'TimeZone.getTimeZone(text)':
      return literal === 'UTC' || literal === 'GMT' ? { kind: 'utc' } : undefined;
    case 'DateTimeFormatter.ofPattern(text)':
      return literal ? { kind: 'pattern', pattern: literal, isOfJavaTime: true } : undefined;
    case 'RandomStringUtils.randomNumeric(whole)':
      return count > 0 && count <= 40
        ? text(Array.from({ length: count }, () => ({ variable: '$random 0 9' })))
        : undefined;
    default:
      return undefined;
  }
}

function callTime(time: Time, method: string, values: Value[]): Maybe {
  const [first, second] = values;
  const amount = values.length === 1 ? numberIn(first) : undefined;
  const call = `${time.type}.${method}(${values.map(({ kind }) => kind).join()})`;
  if (call === 'Date.getTime()' || call === 'Instant.toEpochMilli()')
    return time.isOnWall ? undefined : { ...time, type: 'millis' };
  if (call === 'Instant.getEpochSecond()') return cast({ kind: 'seconds', time }, 'long');
  if (call === 'millis.intdiv(whole)') return amount === 1000 ? cast({ kind: 'seconds', time }, 'long') : undefined;
  if (/^Date\.(plus|minus)\(whole\)$/.test(call) && first) return operate(time, method === 'plus' ? '+' : '-', first);
  if (call === 'Date.format(text,utc)' && second)
    return time.isOnWall ? undefined : formatted({ ...time, isUtc: true }, literalIn(first));
  if (/^(Date|Local\w+|ZonedDateTime)\.format\(text\)$/.test(call)) return formatted(time, literalIn(first));
  if (/^(Local\w+|ZonedDateTime)\.format\(pattern\)$/.test(call) && first) return callValue(first, 'format', [time]);
  return amount === undefined ? undefined : shiftedByMethod(time, method, amount);
}

function callValue(target: Value, method: string, values: Value[]): Maybe {
  const [first, second] = values;
  if (method === 'toString' && !first)
    return target.kind === 'uuid' ? { ...target, isText: true } : text(templateOf(target));
  if (/^(toInteger|intValue|toLong|longValue)$/.test(method) && !first)
    return cast(target, /long/i.test(method) ? 'long' : 'int');
  if (target.kind === 'time') return callTime(target, method, values);
  if (target.kind === 'pattern' && method === 'format' && first?.kind === 'time' && !second)
    return target.isOfJavaTime === !['Date', 'millis'].includes(first.type)
      ? formatted(first, target.pattern)
      : undefined;
  if (target.kind === 'uuid' && target.isText) {
    if (method === 'toUpperCase' && !first) return { ...target, words: [...target.words, 'upper'] };
    const dropsHyphens =
      /^replace(All)?$/.test(method) && values.map(literalIn).join('|') === '-|' && literalIn(second) === '';
    return dropsHyphens ? { ...target, words: [...target.words, 'compact'] } : undefined;
  }
  if (target.kind !== 'generator' || method !== 'nextInt' || values.length > 2) return undefined;
  if (!first) return whole(-largestInt - 1, largestInt);
  const [low, bound] = second ? [numberIn(first), numberIn(second)] : [0, numberIn(first)];
  return low === undefined || bound === undefined ? undefined : whole(low, bound - 1);
}

class Evaluator {
  readonly variables = new Map<string, Value>();

  constructor(private readonly readProject: ReadProject) {}

  valueOf(expression: Expression): Maybe {
    switch (expression.kind) {
      case 'number':
        return whole(expression.value, expression.value, expression.isLong || expression.value > largestInt);
      case 'text':
        return text([expression.value]);
      case 'name':
        return this.named(expression.name);
      case 'property':
        return this.valueOf({ kind: 'call', target: expression.target, method: getterOf(expression.name), values: [] });
      case 'cast': {
        const value = this.valueOf(expression.value);
        return value && cast(value, expression.type);
      }
      case 'operation': {
        const [left, right] = [this.valueOf(expression.left), this.valueOf(expression.right)];
        return left && right && operate(left, expression.operator, right);
      }
      default:
        return this.called(expression);
    }
  }

  private called(expression: Extract<Expression, { kind: 'new' | 'call' }>): Maybe {
    const values = expression.values.flatMap((each) => this.valueOf(each) ?? []);
    if (values.length < expression.values.length) return undefined;
    if (expression.kind === 'new') return construct(classes.get(expression.name) ?? expression.name, values);
    const { method } = expression;
    const target = this.valueOf(expression.target);
    if (target?.kind !== 'name') return target && callValue(target, method, values);
    const property = values.length === 1 ? literalIn(values[0]) : undefined;
    if (method === 'getPropertyValue' && property) return text(this.readProject(target.name, property));
    if (method === 'getName' && values.length === 0) return text(this.readProject(target.name));
    return callClass(`${target.name}.${method}`, values);
  }

  private named(name: string): Maybe {
    const [, owner, member = ''] = /^(.*)\.(\w+)$/.exec(name) ?? [];
    const known = classes.get(name);
    if (known) return { kind: 'name', name: known };
    if (owner === undefined) return this.variables.get(name) ?? { kind: 'name', name };
    if (member === 'UTC' && (classes.get(owner) ?? owner) === 'ZoneOffset') return { kind: 'utc' };
    return this.valueOf({ kind: 'property', target: { kind: 'name', name: owner }, name: member });
  }
}

const getterOf = (name: string): string => `get${name.charAt(0).toUpperCase()}${name.slice(1)}`;

/** The script as text and built-in variables, if they give what Groovy would. */
export function inlineScript(source: string, readProject: ReadProject = () => undefined): Template | undefined {
  const script = readInlineScript(source);
  // Another library's class may have the same name as one of Java's.
  if (!script?.imports.every((name) => classes.has(name))) return undefined;
  const evaluator = new Evaluator(readProject);
  for (const [name, expression] of script.definitions) {
    const value = evaluator.valueOf(expression);
    // A random value would differ at each use of its variable.
    if (!value || !['time', 'pattern', 'generator'].includes(value.kind)) return undefined;
    evaluator.variables.set(name, value);
  }
  return templateOf(evaluator.valueOf(script.result));
}
