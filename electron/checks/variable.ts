import { LatherError } from '#shared/errors';
import type { CheckOf } from '#shared/workspace/checks';
import { expand } from '../settings/expand';
import { compare, textSubject } from './comparison';
import { controlOf, type Evidence, type Verdict } from './verdict';

export async function checkVariable(check: CheckOf<'variable'>, evidence: Evidence): Promise<Verdict> {
  const { variables } = evidence.call;
  const name = check.variable.trim();
  if (name === '') throw new LatherError('invalid-value', 'The check names no variable.', 'Choose one.');
  const isAllowedToLack = check.is === 'absent' || check.is === 'present';
  const isLacking = isAllowedToLack && variables?.get(name)?.value === undefined;
  // Expanding gives the usual error for a variable with no value, so a misspelt name cannot decide a jump.
  const text = isLacking ? undefined : expand(`{{${name}}}`, variables, 'text');
  const verdict = await compare(textSubject(text), check, variables, controlOf(evidence));
  return { ...verdict, brief: { ...verdict.brief, subject: name } };
}
