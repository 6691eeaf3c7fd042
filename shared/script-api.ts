export type ScriptKind = 'step' | 'check' | 'codec' | 'mock';

export interface ScriptApiEntry {
  /** With the object that it belongs to, as in `variables.get`. */
  name: string;
  /** Present for a function. */
  parameters?: string;
  description: string;
}

const toolkit: ScriptApiEntry[] = [
  { name: 'base64', description: 'Converts to and from base64.' },
  {
    name: 'base64.encode',
    parameters: "text, encoding = 'utf8'",
    description: 'The text as base64. The encoding is utf8, utf16le, latin1 or hex.',
  },
  {
    name: 'base64.decode',
    parameters: "text, encoding = 'utf8'",
    description: 'What the base64 holds, as utf8, utf16le, latin1 or hex.',
  },
  {
    name: 'hash',
    parameters: "algorithm, text, output = 'hex', encoding = 'utf8'",
    description: 'An md5, sha1, sha256, sha384 or sha512 digest, as hex or base64.',
  },
  {
    name: 'hmac',
    parameters: "algorithm, key, text, output = 'hex', keyEncoding = 'utf8'",
    description: 'An HMAC with md5, sha1, sha256, sha384 or sha512, as hex or base64.',
  },
  { name: 'uuid', parameters: '', description: 'A random UUID.' },
];

const testing: ScriptApiEntry[] = [
  {
    name: 'response',
    description: "In a check, this request's response. In a step, that of the request before it, if any.",
  },
  { name: 'response.values', description: 'The decoded values by name, in their JSON form.' },
  {
    name: 'response.exactValues',
    description: 'The values in the exact form, which keeps order, types and namespaces.',
  },
  { name: 'response.headers', description: 'The SOAP headers by local name.' },
  { name: 'response.fault', description: 'null, or { code, subcodes, reason, actor, detail, detailText }.' },
  { name: 'response.status', description: 'The HTTP status.' },
  { name: 'response.time', description: 'How long the call took, in milliseconds.' },
  { name: 'response.text', description: 'The envelope as text, or the body where there is none.' },
  { name: 'response.httpHeaders', description: 'The HTTP headers, as [name, value] pairs.' },
  { name: 'response.header', parameters: 'name', description: 'An HTTP header, whatever its case, or undefined.' },
  {
    name: 'response.xpath',
    parameters: 'expression',
    description: 'What an XPath 3.1 expression selects, as an array of strings.',
  },
  {
    name: 'response.jsonPath',
    parameters: 'path',
    description: 'What a JSONPath selects, as an array of strings. Numbers keep their digits.',
  },
  { name: 'jsonPath', parameters: 'json, path', description: 'What a JSONPath selects in a text of JSON, as strings.' },
  { name: 'xpath', parameters: 'xml, expression', description: 'What an XPath selects in a text of XML, as strings.' },
  { name: 'xquery', parameters: 'xml, expression', description: 'What an XQuery makes of a text of XML, as strings.' },
  {
    name: 'transfer',
    parameters: 'source, target, options',
    description: 'The target text, with a part of the source copied into it by XPath, XQuery or JSONPath.',
  },
  { name: 'variables', description: 'Reads and sets {{variables}}.' },
  { name: 'variables.get', parameters: 'name', description: "A variable's text, or undefined." },
  {
    name: 'variables.set',
    parameters: 'name, value',
    description: 'Sets a variable for the steps that follow. What is not a string is stored as JSON.',
  },
  { name: 'assert', parameters: 'condition, message', description: 'Fails unless the condition holds.' },
  {
    name: 'assert.equal',
    parameters: 'actual, expected, message',
    description: 'Fails unless the two are deeply equal, and shows them side by side.',
  },
  { name: 'console', description: "Writes to the step's log." },
  { name: 'console.log', parameters: '...values', description: "Adds a line to the step's log." },
];

const mocking: ScriptApiEntry[] = [
  { name: 'request', description: 'The request that the mock is answering.' },
  { name: 'request.operation', description: "The operation's name." },
  { name: 'request.action', description: 'The SOAP action.' },
  ...testing
    .filter(({ name }) => /^response\.(?!fault|status|time)/.test(name))
    .map((entry) => ({ ...entry, name: entry.name.replace('response', 'request') })),
  ...testing.filter(({ name }) => name === 'variables' || name === 'variables.get'),
  { name: 'variables.set', parameters: 'name, value', description: 'Sets a {{variable}} for this response.' },
  { name: 'state', description: 'What the mock keeps from one call to the next, until it is edited or undeployed.' },
  { name: 'state.get', parameters: 'name', description: 'A value that was kept, or undefined.' },
  { name: 'state.set', parameters: 'name, value', description: 'Keeps any JSON value. Undefined removes it.' },
  { name: 'console', description: "Writes to the call's log." },
  { name: 'console.log', parameters: '...values', description: "Adds a line to the call's log." },
];

/** What the editor offers and explains. A test compares it with what the sandbox provides. */
export function scriptApiOf(kind: ScriptKind): ScriptApiEntry[] {
  return kind === 'codec' ? toolkit : [...(kind === 'mock' ? mocking : testing), ...toolkit];
}
