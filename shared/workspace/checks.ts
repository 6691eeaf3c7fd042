import * as z from 'zod';

const text = z.string();
const flag = z.boolean().optional();

/** The ways to judge one value. Those up to `count` need a value to compare with. */
export const comparisons = [
  'equals',
  'differs',
  'less-than',
  'at-most',
  'greater-than',
  'at-least',
  'contains',
  'matches',
  'count',
  'nil',
  'empty',
  'absent',
  'present',
] as const;
export type Comparison = (typeof comparisons)[number];

export const needsValue = (is: Comparison): boolean => comparisons.indexOf(is) <= comparisons.indexOf('count');

export const comparisonShape = { is: z.enum(comparisons), value: text.optional() };

/** `of` is for a check step or a jump: the name of the step whose response is checked. Without it, the last request's is. */
const check = <const Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.looseObject({ type: z.literal(type), name: text.optional(), enabled: flag, of: text.optional(), ...shape });

const query = {
  expression: text,
  /** Text or XML. Without it, the result must be true, or select something. */
  expected: text.optional(),
  /** In `expected`, `*` stands for any text or content. */
  wildcards: flag,
  /** One of the selected items is enough. Otherwise they must all together be what is expected. */
  anyItem: flag,
};

export const checkSchema = z.discriminatedUnion('type', [
  check('no-fault', {}),
  /** `code` is the code or a subcode; `text` is part of the reason or the detail. */
  check('fault', { code: text.optional(), text: text.optional() }),
  check('valid', {}),
  /** `codes` is a list such as `200, 202` or `2xx`. */
  check('status', { codes: text, not: flag }),
  check('header', { header: text, ...comparisonShape }),
  check('time', { milliseconds: z.number().min(0) }),
  check('contains', { text, not: flag, ignoreCase: flag }),
  check('matches', { pattern: text, not: flag, ignoreCase: flag }),
  check('value', { from: z.enum(['values', 'headers', 'fault']).optional(), path: text, ...comparisonShape }),
  /** `path` is a path such as `items[0].id`, or a JSONPath. */
  check('json', { path: text, ...comparisonShape, not: flag }),
  check('variable', { variable: text, ...comparisonShape }),
  check('xpath', query),
  check('xquery', query),
  check('signature', { trusted: flag }),
  /** `values` and `fault` are in their JSON form. `ignore` has paths, in which `*` is any one step. */
  check('snapshot', { ignore: z.array(text).optional(), values: z.json().optional(), fault: z.json().optional() }),
  check('script', { script: text }),
  check('groovy', { script: text }),
  /** What an import could not convert. It never passes, and gives a warning. */
  check('unconverted', { reason: text, source: text.optional() }),
]);

export type Check = z.infer<typeof checkSchema>;
export type CheckOf<Type extends Check['type']> = Extract<Check, { type: Type }>;

const fieldsByType = new Map(checkSchema.options.map(({ shape }) => [shape.type.value, Object.keys(shape)]));

export const fieldsOfCheck = ({ type }: Check): string[] => fieldsByType.get(type) ?? [];

export function unknownFieldOf(check: Check): string | undefined {
  const isKnown = (key: string): boolean => fieldsOfCheck(check).includes(key) || key.startsWith('x-');
  return Object.keys(check).find((key) => !isKnown(key) && check[key] !== undefined);
}
