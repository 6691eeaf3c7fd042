import { isDeepStrictEqual } from 'node:util';
import { LatherError, toErrorData, type ErrorData } from '#shared/errors';
import { headerValue, type HeaderList } from '#shared/http';
import { megabyte, scriptLimitsOf, type Limits } from '#shared/limits';
import { plural } from '#shared/text';
import type { JsonValue } from '#shared/values';
import { toJson } from '../soap/message/to-json';
import { evaluateScript, type HostFunction, type ScriptValue } from '../sandbox/sandbox';
import { outOfMemory, ScriptError } from '../sandbox/script-errors';
import { requireText, toolkitFunctions, toolkitPrelude } from '../sandbox/toolkit';
import { readMessageXml } from '../soap/xml/read-message';
import { builtInValue } from '../settings/built-in-variables';
import { expand, type Variables } from '../settings/expand';
import { faultJson, type Body } from '../exchange/read-body';
import { scriptPrelude } from './script-prelude';
import { exactValues } from '../soap/message/exact-message';
import { requireJsonBody } from '../exchange/body-json';
import { requireJson, textOfJson } from '../queries/json/json';
import { selectJson } from '../queries/json/select';

export interface ScriptResponse {
  status?: number;
  headers: HeaderList;
  /** In milliseconds. */
  time: number;
  body?: Body;
}

export interface ScriptInput {
  variables: Variables | undefined;
  limits: Limits;
  response?: ScriptResponse;
  /** Called with how the script ended, unless it threw. */
  onEnd?: (ending: ScriptEnding) => void;
}

export interface ScriptEnding {
  hasAsserted: boolean;
  /** Absent if it ran to its last line. */
  returned?: { value: ScriptValue };
}

export interface ScriptOutcome {
  /** The variables that it set, up to where it ended. */
  set: Map<string, string>;
  log: string[];
  /** An assertion failed, or the script returned false. */
  failure?: { message: string; expected?: string; actual?: string };
  /** It did not compile, threw, or reached a limit. */
  error?: ErrorData;
}

const mostLogLines = 1000;
/** Tells a script that has run to its last line from one that returned undefined. */
const reachedEnd = '\0end';

/** The host functions that `scriptPrelude` builds on. What the script sets and logs goes into the outcome. */
export async function scriptFunctions(
  source: string,
  input: ScriptInput,
  outcome: ScriptOutcome,
): Promise<Record<string, HostFunction>> {
  return {
    ...toolkitFunctions,
    ...variableFunctions(input, outcome.set),
    ...(await responseFunctions(input, source)),
    ...(await queryFunctions(input, source)),
    ...(await transferFunctions(input, source)),
    log: logTo(outcome.log),
    isEqual: (actual: ScriptValue, expected: ScriptValue) => isDeepStrictEqual(actual, expected),
    namesUndefined: () => /\b(undefined|void)\b/.test(source),
    show: (value: ScriptValue) => JSON.stringify(value, undefined, 2) ?? 'undefined',
  };
}

/** Runs a script step or a script check. It never throws. */
export async function runScript(source: string, input: ScriptInput): Promise<ScriptOutcome> {
  const outcome: ScriptOutcome = { set: new Map(), log: [] };
  try {
    let hasAsserted = false;
    const noteAssertion = (): void => {
      hasAsserted = true;
    };
    const functions = { ...(await scriptFunctions(source, input, outcome)), noteAssertion };
    const environment = { functions, prelude: toolkitPrelude + scriptPrelude, resultAtEnd: reachedEnd };
    const result = await evaluateScript(source, environment, input.limits);
    input.onEnd?.({ hasAsserted, returned: result === reachedEnd ? undefined : { value: result } });
    return result === false ? { ...outcome, failure: { message: 'The script returned false.' } } : outcome;
  } catch (error) {
    return error instanceof ScriptError && error.thrown.name === 'AssertionError'
      ? { ...outcome, failure: failureOf(error) }
      : { ...outcome, error: toErrorData(error) };
  }
}

/** Throws if the script has a syntax error. Nothing of it is run. */
export async function requireCompiles(source: string, limits: Limits): Promise<void> {
  try {
    await evaluateScript(`return;${source}`, {}, limits);
  } catch (error) {
    const { code, message, hint, line } = toErrorData(error);
    throw new LatherError(code, line ? `Line ${line} of the script: ${message}` : message, hint);
  }
}

function failureOf({ thrown: { message, data }, place: { line } }: ScriptError): ScriptOutcome['failure'] {
  const { expected, actual } = data ?? {};
  if (message === '') message = `The assertion${line ? ` on line ${line}` : ''} failed.`;
  return typeof expected === 'string' && typeof actual === 'string' ? { message, expected, actual } : { message };
}

function logTo(log: string[]): HostFunction {
  let size = 0;
  return (...values) => {
    const line = values
      .map((value) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? 'undefined')))
      .join(' ');
    size += line.length;
    if (log.length === mostLogLines || size > megabyte) {
      const message = `The script wrote more than its log limit of ${plural(mostLogLines, 'line')} or 1 MB.`;
      throw new LatherError('limit', message, 'Log less, or only what is wrong.');
    }
    log.push(line);
  };
}

function variableFunctions({ variables, limits }: ScriptInput, set: Map<string, string>): Record<string, HostFunction> {
  const { scriptMegabytes } = scriptLimitsOf(limits);
  const entryBytes = 100;
  let size = 0;
  return {
    getVariable: (given) => {
      const name = requireText(given, "A variable's name");
      const { value, template } = variables?.get(name) ?? {};
      if (set.has(name) || value === undefined) return set.get(name) ?? builtInValue(name);
      if (!template) return value;
      const current = new Map(variables);
      for (const [each, text] of set) current.set(each, { value: text });
      return expand(value, current, 'text', [name]);
    },
    setVariable: (given, value) => {
      const name = requireText(given, "A variable's name");
      if (!/^[^\s{}]([^{}\n]*[^\s{}])?$/.test(name)) throw new Error(`"${name}" cannot be written as a {{variable}}.`);
      if (value === undefined || value === null) throw new Error(`The variable ${name} cannot be set to ${value}.`);
      const text = typeof value === 'string' ? value : JSON.stringify(value);
      // Variables are kept outside the sandbox, so its memory limit does not cover them.
      const previous = set.get(name);
      if (previous === undefined) size += name.length + entryBytes + text.length;
      else size += text.length - previous.length;
      if (size > scriptMegabytes * megabyte) throw outOfMemory(scriptMegabytes);
      set.set(name, text);
    },
  };
}

async function queryFunctions({ limits }: ScriptInput, source: string): Promise<Record<string, HostFunction>> {
  const library = /xpath|xquery/.test(source) ? await import('../soap/xml/xpath') : undefined;
  const query =
    (language: 'xpath' | 'xquery'): HostFunction =>
    (xml, expression) => {
      if (!library) throw new Error(`Call ${language} by its name.`);
      const text = requireText(xml, 'The XML').trim();
      if (text === '') return [];
      const { root, wellFormed } = readMessageXml(text, limits);
      if (!root || !wellFormed) throw new Error(`The text that ${language} was given is not well-formed XML.`);
      return library
        .evaluateXPath(root, requireText(expression, 'The expression'), language)
        .map((item) => item.text());
    };
  const jsonPathIn: HostFunction = (json, path) => {
    const root = requireJson(requireText(json, 'The JSON'), 'The text that jsonPath was given');
    return selectJson(root, requireText(path, 'The path'), limits).values.map(textOfJson);
  };
  return { xpathIn: query('xpath'), xqueryIn: query('xquery'), jsonPathIn };
}

async function transferFunctions({ limits }: ScriptInput, source: string): Promise<Record<string, HostFunction>> {
  const library = source.includes('transfer') ? await import('../queries/transfer') : undefined;
  return {
    transfer: (from, into, options) => {
      if (!library) throw new Error('Call transfer by its name.');
      return library.transfer(requireText(from, 'The source'), requireText(into, 'The target'), options, limits);
    },
  };
}

async function responseFunctions(
  { response, limits }: ScriptInput,
  source: string,
): Promise<Record<string, HostFunction>> {
  if (!response) return {};
  const { status = null, time, headers, body } = response;
  const { message, document } = body ?? {};
  // A script cannot wait for an import, so the XPath library is loaded first, but only if the script names it.
  const library = /xpath/i.test(source) ? await import('../soap/xml/xpath') : undefined;
  const parts: Record<string, () => JsonValue> = {
    status: () => status,
    time: () => time,
    httpHeaders: () => headers.map(([name, value]) => [name, value]),
    text: () => document?.source.text ?? '',
    values: () => (message ? toJson(message.values, { limits }) : {}),
    exactValues: () => (message ? exactValues(message, { limits }) : {}),
    headers: () => (message ? toJson(message.headers, { limits }) : {}),
    fault: () => faultJson(message, limits),
  };
  return {
    responseParts: () => Object.keys(parts),
    responsePart: (name) => parts[requireText(name, 'The part')]?.(),
    header: (name) => headerValue(headers, requireText(name, "A header's name")),
    jsonPath: (path) => selectJson(requireJsonBody(body), requireText(path, 'The path'), limits).values.map(textOfJson),
    xpath: (expression) => {
      if (!library) throw new Error('Call response.xpath by its name.');
      if (!document?.root) throw new Error('The response is not XML.');
      return library.textsSelected(document.root, requireText(expression, 'An XPath'));
    },
  };
}
