import { placeholdersIn } from '#shared/templates';
import { formatPath, type PathStep } from '#shared/values';
import type { Check, CheckOf } from '#shared/workspace/checks';
import type { Value } from '../soap/message/value';
import { escapePattern } from '../settings/expand';
import { mask } from '../secrets/masker';
import type { Subject } from './comparison';
import { subjectOf } from './value';

function comparisonFor(subject: Subject): Pick<CheckOf<'value'>, 'is' | 'value'> {
  if (subject.kind === 'list')
    return subject.size === 0 ? { is: 'empty' } : { is: 'count', value: String(subject.size) };
  if (subject.kind !== 'text') return { is: subject.kind === 'struct' ? 'present' : subject.kind };
  const { text } = subject;
  if (text === '') return { is: 'empty' };
  if (text.includes(mask)) return { is: 'present' };
  // Braces that a server wrote must not become a variable.
  return placeholdersIn(text).length > 0
    ? { is: 'matches', value: `^${escapePattern(text)}$` }
    : { is: 'equals', value: text };
}

/** Proposes a check that this value passes. The path is the inspector's, which starts with the part of the message. */
export function proposeCheck(value: Value, [part, ...path]: readonly PathStep[]): Check {
  const from = part === 'headers' || part === 'fault' ? part : undefined;
  const comparison = value.kind === 'attachment' ? ({ is: 'present' } as const) : comparisonFor(subjectOf(value));
  return { type: 'value', from, path: formatPath(path), ...comparison };
}
