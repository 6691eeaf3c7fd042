import { scriptFunctions, type ScriptOutcome } from '../checks/run-script';
import { scriptPrelude } from '../checks/script-prelude';
import { evaluateScript, type ScriptValue } from '../sandbox/sandbox';
import { requireText, toolkitPrelude } from '../sandbox/toolkit';
import type { ResponseContext } from './request-variables';
import { actionOf } from './request';

/** A mock's script sees the request as a check sees a response, but under the name `request`. */
const prelude = `${toolkitPrelude}${scriptPrelude}
  const message = response;
  delete globalThis.response;
  globalThis.request = { ...host.called(), header: message.header, xpath: message.xpath, jsonPath: message.jsonPath };
  for (const name of ['values', 'exactValues', 'headers', 'text', 'httpHeaders'])
    Object.defineProperty(request, name, { enumerable: true, get: () => message[name] });
  globalThis.state = { get: host.getState, set: host.setState };
`;

/** Gives what the script returns. The variables that it sets last for this call. */
export async function runMockScript(
  source: string,
  { request, variables, log, state }: ResponseContext,
): Promise<ScriptValue> {
  const { limits } = request.mock;
  const outcome: ScriptOutcome = { set: new Map(), log };
  const response = { headers: request.received.headers, time: 0, body: request.body };
  const visible = new Map([...request.mock.variables, ...variables]);
  const functions = {
    ...(await scriptFunctions(source, { variables: visible, limits, response }, outcome)),
    called: () => ({ operation: request.name, action: actionOf(request.received) }),
    getState: (name: ScriptValue) => state.get(requireText(name, 'The name')),
    setState: (name: ScriptValue, value: ScriptValue) => state.set(requireText(name, 'The name'), value),
  };
  const result = await evaluateScript(source, { functions, prelude }, limits);
  for (const [name, value] of outcome.set) variables.set(name, { value });
  return result;
}
