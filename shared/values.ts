export type SoapVersion = '1.1' | '1.2';

export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;
export interface JsonObject {
  [key: string]: JsonValue;
}

/** What decided a decoded value's type, in order of precedence. */
export type TypedBy = 'mapping' | 'xsi:type' | 'array' | 'wsdl' | 'dataset' | 'none';

/** A step on the way to a decoded value: a field's name or an index. */
export type PathStep = string | number;

const plainStep = /^[^.[\]"\s]+$/;

/** Writes a path as `return.items[0].name`; a step that would be ambiguous goes in `["quotes"]`. */
export function formatPath(steps: readonly PathStep[]): string {
  return steps
    .map((step, index) => {
      if (typeof step === 'number' || !plainStep.test(step)) return `[${JSON.stringify(step)}]`;
      return index === 0 ? step : `.${step}`;
    })
    .join('');
}

export function parsePath(path: string): PathStep[] {
  const steps = path.matchAll(/\[(\d+)\]|\[("(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")\]|([^.[\]]+)/g);
  return Array.from(steps, ([, index, quoted, name = '']) => {
    if (index !== undefined) return Number(index);
    return quoted === undefined ? name : String(JSON.parse(quoted));
  });
}
