import { builtIns, narrower, newId, someId, type Forms } from './built-ins';
import type { SimpleType, ValueConstraint } from './model';
import { lexicalPatterns, randomPattern } from './patterns';
import { inline, xs, type Schemas } from './schemas';
import { nameIn, xsd, type Tag } from './tags';

const special = /^(ID|IDREFS?|ENTITY|ENTITIES|anySimpleType|NMTOKENS)$/;
/** The built-in types that are atomic, and whose values depend on nothing else in the document. */
export const ordinaryBuiltIns = Object.keys(builtIns).filter((name) => !special.test(name));
const ordered = ordinaryBuiltIns.filter((name) => builtIns[name].ladder);

export function builtIn(local: string): SimpleType {
  const derived = (narrower[local] ?? []).map(builtIn);
  return { kind: 'simple', name: nameIn(xsd, local), base: local, derived, ...builtIns[local] };
}

const facet = (name: string, value: string | number) => xs(name, { value });
const collapsed = (text: string) => text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
const usesIds = ({ good }: Forms) => good.some((each) => each.includes(newId) || each.includes(someId));

export function restriction(base: SimpleType, facets: Tag[], good: string[], bad: string[] = []): SimpleType {
  const definition = xs('simpleType', {}, xs('restriction', { base: base.name }, inline(base), ...facets));
  const others = base.good.filter((each) => !good.includes(each));
  return {
    kind: 'simple',
    base: base.base,
    definition,
    derived: [],
    good,
    bad: [...bad, ...others, ...base.bad.slice(0, 3)],
  };
}

export function named(schemas: Schemas, type: SimpleType): SimpleType {
  if (type.name) return type;
  type.name = schemas.globalName('S');
  schemas.define(type.name, type.definition);
  schemas.types.push(type);
  return type;
}

const perhapsNamed = (schemas: Schemas, type: SimpleType) => (schemas.random.percent(60) ? named(schemas, type) : type);

function range({ random }: Schemas): SimpleType {
  const base = builtIn(random.pick([...ordered, 'decimal', 'double', 'dateTime', 'duration']));
  const first = random.between(0, base.ladder.length - 3);
  const steps = base.ladder.slice(first, random.between(first + 3, base.ladder.length));
  const [lower, upper] = random.shuffled([
    random.pick(['Inclusive', 'Exclusive']),
    random.pick(['Inclusive', 'Exclusive', '']),
  ]);
  const facets = [lower && facet(`min${lower}`, steps[0]), upper && facet(`max${upper}`, steps.at(-1))].filter(Boolean);
  return restriction(base, facets, steps.slice(lower === 'Exclusive' ? 1 : 0, upper === 'Exclusive' ? -1 : undefined));
}

function lengthOf({ base }: SimpleType, text: string): number {
  if (base === 'list' || base === 'NMTOKENS') return collapsed(text).split(' ').filter(Boolean).length;
  if (base.endsWith('Binary')) return Buffer.from(text, base === 'hexBinary' ? 'hex' : 'base64').length;
  return [...(/string/i.test(base) ? text : collapsed(text))].length;
}

function lengths({ random }: Schemas, base: SimpleType): SimpleType {
  const length = lengthOf(base, random.pick(base.good));
  const [facets, min, max] = random.pick<[Tag[], number, number]>([
    [[facet('length', length)], length, length],
    [[facet('minLength', length)], length, Infinity],
    [[facet('maxLength', length)], 0, length],
    [[facet('minLength', length), facet('maxLength', length + 1)], length, length + 1],
  ]);
  const good = base.good.filter((each) => lengthOf(base, each) >= min && lengthOf(base, each) <= max);
  return restriction(base, facets, good);
}

function digits({ random }: Schemas): SimpleType {
  const near = ['1234', '12.34', '0.001', '0.0001', '1000', '999.0', '1.234', '-0.10'];
  return random.pick([
    restriction(builtIn('decimal'), [facet('totalDigits', 3)], ['123', '-1.23', '00012.300', '0.12'], near),
    restriction(builtIn('decimal'), [facet('fractionDigits', 1)], ['1.5', '1.500', '12345'], near),
    restriction(builtIn('decimal'), [facet('totalDigits', 4), facet('fractionDigits', 2)], ['12.34', '+1234.0'], near),
    restriction(builtIn('int'), [facet('totalDigits', 2)], ['99', '-0042', '0'], ['100']),
  ]);
}

export function enumeration({ random }: Schemas, base: SimpleType): SimpleType {
  const values = random.shuffled(base.good).slice(0, random.between(1, 3));
  return restriction(
    base,
    values.map((each) => facet('enumeration', each)),
    values,
  );
}

function patterned({ random }: Schemas): SimpleType {
  if (random.percent(35)) {
    const [base, source, good] = random.pick(lexicalPatterns);
    return restriction(builtIn(base), [facet('pattern', source)], good);
  }
  const patterns = random.several(1, 2, () => randomPattern(random));
  const facets = patterns.map(({ source }) => facet('pattern', source));
  const type = restriction(
    builtIn('string'),
    facets,
    patterns.flatMap(({ good }) => good),
  );
  return { ...type, bad: patterns.flatMap(({ bad }) => bad) };
}

function spaced({ random }: Schemas): SimpleType {
  const rule = random.pick(['preserve', 'replace', 'collapse']);
  const good = { preserve: ['a b'], replace: ['a b', 'a\tb'], collapse: ['a b', ' a \n b '] }[rule];
  const check = random.pick([facet('length', 3), facet('enumeration', 'a b'), facet('pattern', 'a b')]);
  return restriction(builtIn('string'), [facet('whiteSpace', rule), check], good, ['a\nb', ' a b', 'a  b']);
}

function notation(schemas: Schemas): SimpleType {
  const names = [schemas.globalName('N'), schemas.globalName('N'), schemas.globalName('N')];
  for (const name of names) schemas.define(name, xs('notation', { public: 'image/png' }));
  return enumeration(schemas, { ...builtIn('QName'), name: nameIn(xsd, 'NOTATION'), base: 'NOTATION', good: names });
}

export function atomicType(schemas: Schemas): SimpleType {
  const { random } = schemas;
  const measurable = ['string', 'string', 'token', 'normalizedString', 'NCName', 'anyURI', 'hexBinary', 'base64Binary'];
  const type = random.oneOf(
    [14, () => builtIn(random.pick(ordinaryBuiltIns))],
    [5, () => builtIn(random.pick(['string', 'int', 'boolean', 'double', 'decimal', 'QName', 'QName']))],
    [4, () => range(schemas)],
    [3, () => lengths(schemas, builtIn(random.pick(measurable)))],
    [1, () => digits(schemas)],
    [3, () => enumeration(schemas, builtIn(random.pick([...ordinaryBuiltIns, 'QName', 'QName', 'string'])))],
    [5, () => patterned(schemas)],
    [1, () => spaced(schemas)],
    [1, () => notation(schemas)],
  );
  return perhapsNamed(schemas, type);
}

function list(schemas: Schemas, item: SimpleType): SimpleType {
  const { random } = schemas;
  const items = item.good.filter((each) => /^[^ \t\r\n]+$/.test(each));
  if (items.length === 0) return builtIn('NMTOKENS');
  const good = random.several(5, 5, () =>
    random.several(0, 3, () => random.pick(items)).join(random.pick([' ', ' \n'])),
  );
  const definition = xs('simpleType', {}, xs('list', { itemType: item.name }, inline(item)));
  const bad = item.bad.map((each) => `${items[0]} ${each}`);
  return perhapsNamed(schemas, { kind: 'simple', base: 'list', definition, derived: [], good, bad });
}

function union(schemas: Schemas, members: SimpleType[]): SimpleType {
  const derived = members.filter(({ name }) => name);
  const memberTypes = derived.map(({ name }) => name).join(' ') || undefined;
  const definition = xs('simpleType', {}, xs('union', { memberTypes }, ...members.map(inline)));
  const [good, bad] = [members.flatMap((each) => each.good), members.flatMap((each) => each.bad)];
  return perhapsNamed(schemas, { kind: 'simple', base: 'union', definition, derived, good, bad });
}

export function simpleType(schemas: Schemas): SimpleType {
  const { random } = schemas;
  const atoms = () => random.several(2, 3, () => atomicType(schemas));
  const anyList = () => list(schemas, random.percent(25) ? union(schemas, atoms()) : atomicType(schemas));
  const anyUnion = () => union(schemas, random.percent(25) ? [anyList(), atomicType(schemas)] : atoms());
  const narrowed = () => {
    const base = named(schemas, random.pick([anyList, anyUnion, () => atomicType(schemas)])());
    const type = named(schemas, enumeration(schemas, base));
    base.derived.push(type);
    return random.pick([base, type]);
  };
  const digitList = () =>
    restriction(list(schemas, builtIn('int')), [facet('pattern', '\\d\\d( \\d\\d)*')], ['01  02', '42']);
  const type = random.oneOf(
    [26, () => atomicType(schemas)],
    [3, anyList],
    [3, anyUnion],
    [2, () => lengths(schemas, anyList())],
    [3, narrowed],
    [1, digitList],
    [2, () => builtIn(random.pick(['NMTOKENS', 'anySimpleType', 'anySimpleType']))],
  );
  return perhapsNamed(schemas, type);
}

/** Xerces moves a default such as ---02+01:00 to UTC and drops the hours, which gives it another value. */
const isZonedDay = (text: string) => text.split(/\s+/).some((each) => /^[-\d]+[+-]\d\d:\d\d$/.test(each));

export function defaultFor({ random }: Schemas, type: SimpleType): string | undefined {
  return random.percent(20) && !usesIds(type) ? random.pick(type.good.filter((each) => !isZonedDay(each))) : undefined;
}

export function valueConstraint(schemas: Schemas, type: SimpleType): ValueConstraint {
  const value = defaultFor(schemas, type);
  return value === undefined ? {} : { [schemas.random.pick(['default', 'fixed'])]: value };
}
