import { describeComparison } from '#shared/checks';
import type { Step } from '#shared/workspace/step';
import { compare, textSubject } from '../checks/comparison';
import { expand, type Variables } from '../settings/expand';
import type { SearchControl } from '../queries/search/limited';

/** Why a step does not run, or undefined if its condition holds. It throws if the condition cannot be evaluated. */
export async function whyConditionFails(
  when: NonNullable<Step['when']>,
  variables: Variables,
  control: SearchControl,
): Promise<string | undefined> {
  const { value, template } = variables.get(when.variable) ?? {};
  const text = value && template ? expand(value, variables, 'text') : value;
  // A spreadsheet writes TRUE where a condition says true.
  const isFlag = /^(equals|differs)$/.test(when.is) && /^(true|false)$/i.test(text ?? '');
  const { passed, actual } = await compare(textSubject(isFlag ? text?.toLowerCase() : text), when, variables, control);
  if (passed) return undefined;
  return `It runs when ${when.variable} is ${describeComparison(when.is, when.value)}, and that is ${actual}.`;
}
