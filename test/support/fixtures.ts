import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startServer } from './servers';
import { startStack, type Stack } from './stacks';

/** A real server for the tests of the enclosing `describe`. Its fields are set once it is up. */
export function withStack(name: string, env?: () => Record<string, string>): Stack {
  const stack = {} as Stack;
  beforeAll(async () => void Object.assign(stack, await startStack(name, env?.())));
  afterAll(() => stack.stop?.());
  return stack;
}

/** A loopback server for the present test. */
export async function serve(answer: Parameters<typeof startServer>[0]) {
  const server = await startServer(answer);
  onTestFinished(server.stop);
  return server;
}
