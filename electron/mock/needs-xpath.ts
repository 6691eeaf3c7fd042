import { isRecord } from '#shared/collections';
import type { MockOperation } from '#shared/workspace/mock';
import type { Mock } from './model';

/** Whether any string in the value, at any depth, contains the text. */
function containsText(value: unknown, text: string): boolean {
  if (typeof value === 'string') return value.includes(text);
  if (Array.isArray(value)) return value.some((item) => containsText(item, text));
  return isRecord(value) && Object.values(value).some((member) => containsText(member, text));
}

const dispatchesByXPath = ({ dispatch }: MockOperation): boolean => dispatch === 'xpath' || dispatch === 'match';

/** Whether the mock chooses a response by XPath, or has `{{request.xpath …}}` in its file or in a variable. */
export function needsXPath({ file, variables }: Mock): boolean {
  if (file.operations?.some(dispatchesByXPath)) return true;
  return containsText([file, ...variables.values()], 'request.xpath');
}
