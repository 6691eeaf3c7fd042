/** Builds the API of steps and checks inside the sandbox, out of the functions in run-script.ts. */
export const scriptPrelude = `
  const { log } = host;
  globalThis.console = { log, info: log, warn: log, error: log, debug: log };
  globalThis.variables = { get: host.getVariable, set: host.setVariable };

  // The result of an XPath is an array, and JavaScript takes any array as true.
  let results;
  const query = (evaluate) => (...values) => {
    const result = evaluate(...values);
    results ??= new WeakSet();
    results.add(result);
    return result;
  };
  // The text "false" is what an XPath, or a value with no type, gives for false.
  const isTrue = (value) => (results?.has(value) ? value.length > 0 && String(value) !== 'false' : value && value !== 'false');
  globalThis.xpath = query(host.xpathIn);
  globalThis.jsonPath = query(host.jsonPathIn);
  globalThis.xquery = query(host.xqueryIn);
  globalThis.transfer = (...values) => {
    try {
      return host.transfer(...values);
    } catch (error) {
      error.isOfTransfer = true;
      throw error;
    }
  };

  function fail(message, sides) {
    throw Object.assign(new Error(message ?? ''), { name: 'AssertionError' }, sides);
  }
  let hasAsserted = false;
  function noteAssertion() {
    if (!hasAsserted) host.noteAssertion?.();
    hasAsserted = true;
  }
  globalThis.assert = (condition, message) => {
    noteAssertion();
    if (typeof message === 'number' || typeof message === 'boolean')
      fail('The second argument of assert is its message. To compare two values, use assert.equal.');
    if (!isTrue(condition)) fail(message);
  };
  assert.equal = (actual, expected, message) => {
    noteAssertion();
    if (actual === undefined && expected === undefined && !host.namesUndefined())
      fail('Both sides of assert.equal are undefined. Check their names.');
    if (!host.isEqual(actual, expected)) fail(message, { expected: host.show(expected), actual: host.show(actual) });
  };

  globalThis.response = host.responseParts && { header: host.header, xpath: query(host.xpath), jsonPath: query(host.jsonPath) };
  // A response may be large, so each part is converted when it is first read.
  for (const name of host.responseParts?.() ?? []) {
    let part;
    let isRead = false;
    const get = () => {
      if (!isRead) part = host.responsePart(name);
      isRead = true;
      return part;
    };
    Object.defineProperty(response, name, { enumerable: true, get });
  }
`;
