/**
 * Runs in the sandbox before anything else. All that crosses the boundary is JSON text, so no object of the host's can be
 * reached from a script. A value travels in a box, `{ value }`, which is how `undefined` survives.
 */
export const bridgeSource = String.raw`(function (callHost, setUp) {
  'use strict';
  const { parse, stringify } = JSON;
  const { keys } = Object;

  // Without this replacer, JSON would refuse these values or turn them into null or {}.
  function replacer(key, value) {
    if (typeof value === 'bigint') return String(value);
    if (typeof value === 'number' && !isFinite(value)) return String(value).replace('Infinity', 'INF');
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Map) return Array.from(value, ([key, value]) => ({ key, value }));
    if (value instanceof Set) return Array.from(value);
    return value instanceof RegExp || value instanceof Error ? String(value) : value;
  }

  const { globals, functions } = parse(setUp);
  const host = {};
  for (const name of functions) {
    host[name] = (...values) => {
      const { value, error } = parse(callHost(name, stringify(values.map((value) => ({ value })), replacer)));
      if (error !== undefined) throw new Error(error);
      return value;
    };
  }
  Object.assign(globalThis, globals);

  // QuickJS does not report a rejection that nobody handles, and a script has nothing to wait for.
  const synchronous = () => new TypeError('Scripts are synchronous, and cannot use promises.');
  Object.defineProperty(globalThis, 'Promise', { get() { throw synchronous(); } });

  function describe(error) {
    if (!(error instanceof Error)) return { message: typeof error === 'string' ? error : String(stringify(error, replacer)) };
    return { name: String(error.name), message: String(error.message), stack: String(error.stack), data: { ...error } };
  }

  let exported;
  const actions = {
    prepare(prelude) {
      prelude(host);
    },
    run: (body) => body(),
    define(body) {
      exported = body();
      return keys(exported).filter((name) => typeof exported[name] === 'function');
    },
    call(input) {
      const [name, ...values] = parse(input);
      return exported[name](...values);
    },
  };
  return (action, operand) => {
    try {
      const value = actions[action](operand);
      if (typeof value?.then === 'function') throw synchronous();
      return stringify({ value }, replacer);
    } catch (error) {
      return stringify({ thrown: describe(error) }, replacer);
    }
  };
})`;
