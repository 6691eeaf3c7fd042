import type { MockFile, MockOperation, MockResponse } from '#shared/workspace/mock';
import { edit, fileAt } from '../../state/documents';

export type OperationKey = Pick<MockOperation, 'operation' | 'binding'>;

export function operationIn({ operations }: MockFile, { operation, binding }: OperationKey): MockOperation | undefined {
  return operations?.find((each) => each.operation === operation && each.binding === binding);
}

/** Changes an operation of an open mock. An operation with no responses, script or unconverted parts is removed. */
export function changeOperation(
  id: string,
  key: OperationKey,
  change: (present: MockOperation) => Partial<MockOperation>,
): void {
  const mock = fileAt('mock', id);
  if (!mock) return;
  const listed = operationIn(mock, key);
  const present = listed ?? { operation: key.operation, binding: key.binding };
  const changed = { ...present, ...change(present) };
  const isBlank = !changed.responses?.length && !changed.unconverted?.length && !changed.script;
  const operations = listed ? (mock.operations ?? []) : [...(mock.operations ?? []), present];
  const replacement = isBlank ? [] : [changed];
  edit<'mock'>(id, { operations: operations.flatMap((each) => (each === present ? replacement : [each])) });
}

/** Adds a response under a name that no other response of the operation has. Returns its index. */
export function addResponse(id: string, key: OperationKey, response: MockResponse): number {
  let index = 0;
  changeOperation(id, key, ({ responses = [] }) => {
    const taken = new Set(responses.map((each) => each.name));
    let { name } = response;
    for (let count = 2; taken.has(name); count++) name = `${response.name} ${count}`;
    index = responses.length;
    return { responses: [...responses, { ...response, name }] };
  });
  return index;
}

/** The value of a mock tab's `pane` that selects an operation, or one of its responses. */
export const paneOf = ({ operation, binding = '' }: OperationKey, response?: number): string =>
  JSON.stringify([operation, binding, response]);
