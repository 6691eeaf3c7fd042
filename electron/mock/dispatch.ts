import { randomInt } from 'node:crypto';
import { isRecord } from '#shared/collections';
import { LatherError } from '#shared/errors';
import { listOf, shorten } from '#shared/text';
import { mockResponseSchema, type MockMatch, type MockOperation, type MockResponse } from '#shared/workspace/mock';
import { expand } from '../settings/expand';
import type { ResponseContext } from './request-variables';

export interface Choice {
  response: MockResponse;
  /** A script made the response, perhaps out of the client's text, so `{{names}}` in it are not expanded. */
  literal?: boolean;
}

const isEnabled = ({ enabled }: { enabled?: boolean }): boolean => enabled !== false;

/** Chooses a response. Gives undefined if the operation has none of its own, and so gets a generated one. */
export async function dispatch(
  operation: MockOperation,
  turn: number,
  call: ResponseContext,
): Promise<Choice | undefined> {
  const responses = operation.responses?.filter(isEnabled) ?? [];
  const { dispatch: style = 'sequence' } = operation;
  if (style === 'sequence' || style === 'random') {
    const index = style === 'random' ? randomInt(responses.length || 1) : turn % responses.length;
    const response = responses[index];
    return response && { response };
  }
  const named = (name: unknown): MockResponse | undefined => responses.find((each) => each.name === name);
  let wanted: string[] = [];
  if (style === 'match') {
    const match = operation.matches?.find((each) => isEnabled(each) && named(each.response) && holds(each, call));
    wanted = match ? [match.response] : [];
  } else if (style === 'xpath' && operation.xpath?.trim()) {
    wanted = select(operation.xpath, call).map((item) => item.text().trim());
  } else if (style === 'script' && operation.language === 'groovy') {
    wanted = (await call.groovy?.dispatch(operation.script ?? '')) ?? [];
  } else if (style === 'script' && operation.script?.trim()) {
    const { runMockScript } = await import('./script');
    const result = await runMockScript(operation.script, call);
    if (isRecord(result)) return { response: madeByScript(result), literal: true };
    if (result !== undefined && result !== null)
      wanted = [typeof result === 'string' ? result : JSON.stringify(result)];
  }
  const response = [...wanted, operation.default].map(named).find(Boolean);
  if (response) return { response };
  if (responses.length === 0 && wanted.length === 0) return undefined;
  throw noResponseError(operation, responses, wanted[0]);
}

function noResponseError(
  { operation }: MockOperation,
  responses: readonly MockResponse[],
  wanted: string | undefined,
): LatherError {
  const names = responses.map(({ name }) => `"${name}"`);
  const cause = wanted === undefined ? 'Nothing chose a response' : `There is no response named "${shorten(wanted)}"`;
  return new LatherError(
    'not-found',
    `${cause}, and ${operation} has no default one.`,
    names.length > 0 ? `It has ${listOf(names, 'and')}.` : '',
  );
}

const select = (xpath: string, { variables }: ResponseContext) => variables.select(expand(xpath, variables, 'xpath'));

function holds({ xpath, equals }: MockMatch, call: ResponseContext): boolean {
  const [first] = xpath.trim() ? select(xpath, call) : [];
  return equals === undefined ? first?.isTrue === true : first?.text() === expand(equals, call.variables, 'text');
}

function madeByScript(result: Record<string, unknown>): MockResponse {
  const { data, error } = mockResponseSchema
    .omit({ script: true, language: true })
    .strict()
    .safeParse({ name: 'From the script', ...result });
  if (data) return data;
  const [issue] = error.issues;
  throw new LatherError(
    'script',
    `The script returned a wrong ${issue?.path.join('.') || 'response'}: ${issue?.message}.`,
    'Return the name of a response, or an object with values, fault or envelope.',
  );
}
