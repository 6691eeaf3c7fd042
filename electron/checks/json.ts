import { describeComparison } from '#shared/checks';
import type { CheckOf } from '#shared/workspace/checks';
import { requireJsonBody } from '../exchange/body-json';
import { isJsonObject, isSameJson, readJson, textOfJson, writeJson, type Json } from '../queries/json/json';
import { selectJson, type JsonSelection } from '../queries/json/select';
import { expand } from '../settings/expand';
import { firstUnmet, wantedValue, type Subject } from './comparison';
import { controlOf, responseOf, type Evidence, type Verdict } from './verdict';

/** A string must be the very text. Anything else is compared with the JSON that the text spells. */
function equals(value: Json, wanted: string): boolean {
  if (typeof value === 'string') return value === wanted;
  // A spreadsheet writes TRUE and FALSE.
  if (typeof value === 'boolean') return String(value) === wanted.toLowerCase();
  const read = readJson(wanted);
  if ('value' in read) return isSameJson(value, read.value);
  // SoapUI writes a list of strings with no quotation marks.
  return Array.isArray(value) && `[${value.map(textOfJson).join(', ')}]` === wanted;
}

function subjectOf(value: Json, asText: boolean): Subject {
  if (value === null) return { kind: 'nil' };
  if (Array.isArray(value) && !asText) return { kind: 'list', size: value.length };
  if (isJsonObject(value) && !asText) return { kind: 'struct', size: Object.keys(value).length };
  return { kind: 'text', text: textOfJson(value) };
}

async function holds(
  { values, isSingle }: JsonSelection,
  { is }: CheckOf<'json'>,
  wanted: string,
  evidence: Evidence,
): Promise<boolean> {
  if (is === 'count' && !isSingle) return values.length === Number(wanted);
  if (is === 'equals' && !isSingle && equals(values, wanted)) return true;
  if (values.length === 0) return is === 'absent' || (is === 'count' && Number(wanted) === 0);
  if (is === 'equals' || is === 'differs') return values.every((value) => equals(value, wanted) === (is === 'equals'));
  const subjects = values.map((value) => subjectOf(value, is === 'contains' || is === 'matches'));
  return (await firstUnmet(subjects, is, wanted, controlOf(evidence))) < 0;
}

/** If the path can select several values, a count is of them all, and any other comparison must hold for each. */
export async function checkJson(check: CheckOf<'json'>, evidence: Evidence): Promise<Verdict> {
  const { variables } = evidence.call;
  const { is, not = false } = check;
  responseOf(evidence);
  const path = expand(check.path, variables, 'jsonpath');
  const wanted = wantedValue(check, variables);
  const selection = selectJson(requireJsonBody(evidence.body), path, controlOf(evidence).limits);
  const found = selection.isSingle ? selection.values[0] : selection.values;
  // Quotation marks would suggest that a string was expected.
  const isUnquoted = is === 'equals' && found !== undefined && typeof found !== 'string' && 'value' in readJson(wanted);
  const expected = isUnquoted ? wanted : describeComparison(is, wanted);
  const opposite = is === 'differs' ? `"${wanted}" or absent` : `anything that is not ${expected}`;
  return {
    passed: (await holds(selection, check, wanted, evidence)) !== not,
    expected: not ? opposite : expected,
    actual: found === undefined ? 'absent' : writeJson(found),
    brief: { subject: path || 'The response' },
  };
}
