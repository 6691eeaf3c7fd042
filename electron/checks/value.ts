import { valueLabel } from '#shared/checks';
import type { CheckOf } from '#shared/workspace/checks';
import { dereference, membersOf, type Value } from '../soap/message/value';
import { innerXml } from '../soap/xml/fragment';
import { rootValue } from '../exchange/capture';
import { expand } from '../settings/expand';
import { followInContract } from '../queries/paths/contract';
import { everyItem, readPath, refuseMisspeltPath, select, showPath, type Selected } from '../queries/paths/select';
import { comparisonVerdict, countOf, firstUnmet, wantedValue, type Subject } from './comparison';
import { controlOf, describeFault, wholeMessage, type Evidence, type Verdict } from './verdict';

export function subjectOf(found: Value | undefined): Subject {
  const value = found && dereference(found);
  switch (value?.kind) {
    case undefined:
    case 'reference':
      return { kind: 'absent' };
    case 'nil':
      return { kind: 'nil' };
    case 'simple':
      return { kind: 'text', text: value.text, type: value.textType };
    case 'xml':
      return { kind: 'text', text: innerXml(value.element) };
    case 'attachment':
      return { kind: 'text', text: `cid:${value.contentId}` };
    case 'array':
      return { kind: 'list', size: value.items.length, repeated: value.repeated };
    case 'map':
      return { kind: 'list', size: value.entries.length };
    case 'struct': {
      const members = [...value.fields.values()];
      const occurring = members.filter((each) => !(each.kind === 'array' && each.repeated && each.items.length === 0));
      return { kind: 'struct', size: occurring.length };
    }
  }
}

/** Says where a path stops matching the response. The usual cause is a misspelt name. */
function describeAbsence({ path, nearest }: Selected): string {
  if (!nearest) return 'absent';
  const subject = subjectOf(nearest.value);
  const name = nearest.depth > 0 ? showPath(path.slice(0, nearest.depth)) : 'the response';
  if (subject.kind === 'nil') return `absent: ${name} is nil`;
  if (subject.kind === 'list') return `absent: ${name} has ${subject.size}`;
  const names = membersOf(nearest.value).map(([step]) => step);
  return names.length > 0 ? `absent: ${name} has ${names.slice(0, 20).join(', ')}` : 'absent';
}

/** With `[*]`, a count is of all that the path selects, and any other comparison must hold for every item. */
export async function checkValue(check: CheckOf<'value'>, evidence: Evidence): Promise<Verdict> {
  const { from = 'values', is } = check;
  const { call } = evidence;
  const path = expand(check.path, call.variables, 'text');
  const steps = readPath(path);
  const wanted = wantedValue(check, call.variables);
  const verdictOn = (passed: boolean, subject: Subject, label = valueLabel({ ...check, path })): Verdict => {
    const verdict = comparisonVerdict(passed, subject, is, wanted);
    return { ...verdict, brief: { ...verdict.brief, subject: label } };
  };
  const failedWith = (actual: string, label?: string): Verdict => {
    const verdict = verdictOn(false, { kind: 'absent' }, label);
    return { ...verdict, actual, brief: { ...verdict.brief, actual } };
  };

  const message = wholeMessage(evidence);
  // Every value is absent from a fault, so a check for an absent value would wrongly pass.
  if (from === 'values' && message.fault) return failedWith(describeFault(message.fault));
  if (from === 'fault' && !message.fault) return failedWith('no fault');

  const selection = select(rootValue(message, from), steps);
  if (selection.every(({ value }) => !value)) {
    followInContract(call, from, steps);
    const [first] = selection;
    if (first) refuseMisspeltPath(first);
  }
  const subjects = selection.map(({ value }) => subjectOf(value));
  const isMany = steps.includes(everyItem);
  if (isMany && is === 'count') {
    const size = subjects.reduce((sum, subject) => sum + countOf(subject), 0);
    return verdictOn(size === Number(wanted), { kind: 'list', size });
  }
  if (subjects.length === 0) return is === 'absent' ? verdictOn(true, { kind: 'absent' }) : failedWith('no items');

  const index = await firstUnmet(subjects, is, wanted, controlOf(evidence));
  const unmet = selection[index];
  if (!unmet) return verdictOn(true, isMany ? { kind: 'list', size: subjects.length } : subjectOf(selection[0]?.value));
  const label = isMany ? showPath(unmet.path) : undefined;
  return unmet.value ? verdictOn(false, subjectOf(unmet.value), label) : failedWith(describeAbsence(unmet), label);
}
