/** Builds the API of steps and checks inside the sandbox, out of the functions in script.ts. */
export const scriptPrelude = `
  const { log } = host;
  globalThis.console = { log, info: log, warn: log, error: log, debug: log };
  globalThis.variables = { get: host.getVariable, set: host.setVariable };
  globalThis.xpath = host.xpathIn;
  globalThis.xquery = host.xqueryIn;

  function fail(message, sides) {
    throw Object.assign(new Error(message ?? ''), { name: 'AssertionError' }, sides);
  }
  globalThis.assert = (condition, message) => void (condition || fail(message));
  assert.equal = (actual, expected, message) => {
    if (!host.isEqual(actual, expected)) fail(message, { expected: host.show(expected), actual: host.show(actual) });
  };

  globalThis.response = host.responseParts && { header: host.header, xpath: host.xpath };
  // A response may be large, so each part is converted when it is first read.
  for (const name of host.responseParts?.() ?? []) {
    let part;
    Object.defineProperty(response, name, { enumerable: true, get: () => (part ??= [host.responsePart(name)])[0] });
  }
`;
