import { parsePath, type PathStep } from '#shared/values';
import type { CheckOf } from '#shared/workspace/checks';
import { dereference, membersOf, valueAt, type Value } from '../../soap/message/value';
import { innerXml } from '../../soap/xml/fragment';
import { rootValue } from '../capture';
import { expand } from '../expand';
import { compare, type Subject } from './comparison';
import { describeFault, wholeMessage, type Evidence, type Verdict } from './verdict';

export function subjectOf(found: Value | undefined): Subject {
  const value = found && dereference(found);
  switch (value?.kind) {
    case undefined:
    case 'reference':
      return { kind: 'absent' };
    case 'nil':
      return { kind: 'nil' };
    case 'simple':
      return { kind: 'text', text: value.text, builtIn: value.textType?.builtIn };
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

/** Where a path that leads nowhere goes astray, which is mostly a slip in a name. */
function lastFound(root: Value, path: readonly PathStep[]): string {
  const depth = path.findIndex((_step, index) => !valueAt(root, path.slice(0, index + 1)));
  const parent = valueAt(root, path.slice(0, depth));
  const subject = subjectOf(parent);
  const name = depth > 0 ? String(path[depth - 1]) : 'the response';
  if (subject.kind === 'nil') return `absent: ${name} is nil`;
  if (subject.kind === 'list') return `absent: ${name} has ${subject.size}`;
  const names = parent ? membersOf(parent).map(([step]) => step) : [];
  return names.length > 0 ? `absent: ${name} has ${names.slice(0, 20).join(', ')}` : 'absent';
}

export function checkValue(check: CheckOf<'value'>, evidence: Evidence): Verdict {
  const { from = 'values' } = check;
  const { variables } = evidence.call;
  const message = wholeMessage(evidence);
  const root = rootValue(message, from);
  const path = parsePath(expand(check.path, variables, 'text'));
  const found = root && valueAt(root, path);
  const verdict = compare(subjectOf(found), check, variables);
  // Every value is absent from a fault, and that must not pass for an answer.
  if (from === 'values' && message.fault) return { ...verdict, passed: false, actual: describeFault(message.fault) };
  if (from === 'fault' && !message.fault) return { ...verdict, passed: false, actual: 'no fault' };
  return verdict.passed || found || !root ? verdict : { ...verdict, actual: lastFound(root, path) };
}
