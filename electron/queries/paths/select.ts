import { LatherError } from '#shared/errors';
import { formatPath, parsePath, type PathStep } from '#shared/values';
import { dereference, membersOf, valueAt, type Value } from '../../soap/message/value';
import { attribute } from '../../soap/xml/element';
import { namespaces } from '../../soap/xml/names';

/** The step that `[*]` is read as. */
export const everyItem = '*';

const pathHint = 'Write a path as return.items[0].id, with [*] for every item.';

/** Writes a path as `formatPath` does, and every item as `[*]`. */
export function showPath(steps: readonly PathStep[]): string {
  return formatPath(steps).replace(/(?:^|\.)\*(?=$|[.[])/g, '[*]');
}

/** The steps of a path. What is plainly XPath or JSONPath is refused, since it would find nothing. */
export function readPath(written: string): PathStep[] {
  const refuse = (why: string, hint = pathHint): LatherError =>
    new LatherError('invalid-value', `The path ${written} ${why}.`, hint);
  if (/^\s*\.?\//.test(written)) throw refuse('is XPath, not the path of a value', `Use an XPath for it. ${pathHint}`);
  if (/^\s*\$($|[.[])/.test(written)) throw refuse('is JSONPath, not the path of a value');
  const unquoted = written.replace(/\["(?:[^"\\]|\\.)*"\]/g, '');
  const badBrackets = /\[(?!(?:\d+|\*|[\p{L}_][\p{L}\p{N}_-]*)\])[^\]]*\]?/u.exec(unquoted)?.[0];
  if (badBrackets) throw refuse(`has ${badBrackets}, where only a number or * can stand in brackets`);
  return parsePath(written);
}

/** What a path leads to. With `[*]` there is one for each item. */
export interface Selected {
  /** With the item's number in the place of each `[*]`. */
  path: PathStep[];
  /** Undefined where it is absent. */
  value?: Value;
  /** Where it is absent: the last value on the way, and how many steps lead to it. */
  nearest?: { value: Value; depth: number };
}

/** With no schema, an element that occurs once is not known to be a list, so it counts as a list of one. */
function itemsOf(value: Value): [PathStep, Value | undefined][] {
  if (value.kind === 'array' || value.kind === 'map') return membersOf(value);
  return value.kind === 'nil' ? [] : [[0, value]];
}

/** WCF's marks of references are no part of a value, but stored checks and captures may still name them. */
function wcfMember(holder: Value, step: PathStep): Value | undefined {
  const { element } = holder;
  const mark = (local: string): string | undefined => attribute(element, local, namespaces.serialization);
  if (step === '#text') return holder.kind === 'simple' && mark('Id') !== undefined ? holder : undefined;
  const text = step === '@Id' || step === '@Ref' || step === '@Size' ? mark(step.slice(1)) : undefined;
  return text === undefined ? undefined : { kind: 'simple', element, typedBy: 'none', text, isPart: true };
}

function stepInto({ path, value: holder, nearest }: Selected, step: PathStep): Selected[] {
  if (!holder) return [{ path: [...path, step], nearest }];
  const value = dereference(holder);
  const selected = (name: PathStep, member: Value | undefined): Selected => ({
    path: [...path, name],
    value: member,
    nearest: member ? undefined : { value, depth: path.length },
  });
  const member = valueAt(value, [step]) ?? wcfMember(holder, step);
  if (member) return [selected(step, member)];
  if (step === everyItem) return itemsOf(value).map(([name, item]) => selected(name, item));
  const isListOfOne =
    step === 0 && path.length > 0 && value.kind !== 'array' && value.kind !== 'map' && value.kind !== 'nil';
  return [selected(step, isListOfOne ? value : undefined)];
}

export function select(root: Value | undefined, steps: readonly PathStep[]): Selected[] {
  let selection: Selected[] = [{ path: [], value: root }];
  for (const step of steps) selection = selection.flatMap((each) => stepInto(each, step));
  return selection;
}

export function listNeedsIndex(list: readonly PathStep[], rest: readonly PathStep[]): LatherError {
  const first = showPath([...list, 0, ...rest]);
  const every = showPath([...list, everyItem, ...rest]);
  return new LatherError(
    'invalid-value',
    `${showPath(list)} is a list.`,
    `Write ${first}, or ${every} for every item.`,
  );
}

/** Refuses a path that finds nothing because of how it is written, and not because the value is absent. */
export function refuseMisspeltPath({ path, nearest }: Selected): void {
  const holder = nearest?.value;
  const depth = nearest?.depth ?? 0;
  if (holder?.kind === 'map') return;
  const refuse = (message: string, hint: string): LatherError => new LatherError('invalid-value', message, hint);
  const badName = path.slice(depth).find((step) => typeof step === 'string' && /^[^@].*:|[\s/\\()=?,"']/.test(step));
  if (badName !== undefined)
    throw refuse(`"${badName}" is not the name of a field.`, `${pathHint} Names have no prefix.`);

  const step = path[depth];
  if (!holder || typeof step !== 'string' || step === everyItem) return;
  if (holder.kind === 'array') throw listNeedsIndex(path.slice(0, depth), path.slice(depth));
  const inOtherCase = membersOf(holder).find(([name]) => String(name).toLowerCase() === step.toLowerCase());
  if (inOtherCase) throw refuse(`There is no ${step}, but there is ${inOtherCase[0]}.`, 'Names are case-sensitive.');
  if (depth === 0 && path.length > 1 && [holder.element.local, 'Envelope', 'Body'].includes(step))
    throw refuse(`A path starts inside ${holder.element.local}.`, `Leave ${step} out.`);
}
