import type { Result } from '#shared/contract/method';
import { toErrorData } from '#shared/errors';

/** Runs a handler with input that the contract has already checked for it. */
export async function invoke<Context>(
  handlers: Record<string, (input: never, context: Context) => unknown>,
  name: string,
  input: unknown,
  context: Context,
): Promise<Result> {
  try {
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the name ties the input's type to the handler
    return { value: await handlers[name]?.(input as never, context) };
  } catch (error) {
    return { error: toErrorData(error) };
  }
}
