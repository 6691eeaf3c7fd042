import { LatherError } from '#shared/errors';
import type { Limits } from '#shared/limits';
import type { JsonValue } from '#shared/values';
import type { TypeMapping } from '#shared/workspace/mapping';
import { codecError, ScriptCodecs } from '../mapping/script-codecs';
import { report, type XmlElement } from '../xml/element';
import { xsdType } from '../xsd/built-in-types';
import { toJson } from './to-json';
import type { Value } from './value';

/**
 * Replaces each value with the result of the user's codec. All codecs run together at the end, when references have been
 * followed, so that one time limit covers them all. A value whose codec fails stays as it was read, with a finding.
 */
export function decodeScripted(waiting: Map<Value, TypeMapping>, limits: Limits): void {
  const codecs = new ScriptCodecs(limits);
  const unusable = new Set<TypeMapping>();
  let current = waiting.entries().next().value;

  const fail = ({ element }: Value, mapping: TypeMapping, error: unknown, consequence: string): void => {
    const { code, message, hint } = codecError(mapping, error, element.local);
    report(
      element,
      'codec-failed',
      'warning',
      `${message} ${consequence}${code === 'limit' ? ` ${hint}` : ''}`,
      element.local,
    );
  };

  /** Inner values are decoded first, so that a codec receives the results of their codecs. */
  const refine = (inner: Value, json: JsonValue): JsonValue => (apply(inner) ? toJson(inner, { limits }) : json);

  const apply = (value: Value): boolean => {
    const mapping = waiting.get(value);
    if (!mapping) return false;
    waiting.delete(value);
    if (unusable.has(mapping)) return false;
    let usable = false;
    try {
      current = [value, mapping];
      const decode = codecs.functionsOf(mapping).get('decode');
      usable = true;
      if (!decode) return false;
      const input = value.kind === 'simple' ? value.text : toJson(value, { limits, refine });
      current = [value, mapping];
      const output = decode(input);
      if (output === undefined) throw new LatherError('script', 'decode returned nothing.', 'Return a value, or null.');
      Object.assign(value, { textType: undefined, derived: undefined }, valueFrom(output, value.element));
      return true;
    } catch (error) {
      if (codecs.sandbox.stopped) throw error;
      if (!usable) unusable.add(mapping);
      fail(value, mapping, error, usable ? 'The value stays as it was sent.' : 'Its values stay as they were sent.');
      return false;
    }
  };

  try {
    codecs.sandbox.timed(() => {
      for (const value of waiting.keys()) apply(value);
    });
  } catch (error) {
    if (current) fail(...current, error, 'This value and those after it stay as they were sent.');
  } finally {
    codecs.dispose();
  }
}

/** The value that has this JSON form. All its parts point to the one element that they were made from. */
function valueFrom(json: JsonValue, element: XmlElement): Value {
  const origin = { element, typedBy: 'mapping', scripted: true } as const;
  if (json === null) return { kind: 'nil', ...origin };
  if (typeof json === 'string') return { kind: 'simple', ...origin, text: json };
  if (typeof json !== 'object') {
    const textType = xsdType(typeof json === 'number' ? 'double' : 'boolean');
    return { kind: 'simple', ...origin, text: String(json), textType };
  }
  if (Array.isArray(json)) return { kind: 'array', ...origin, items: json.map((item) => valueFrom(item, element)) };
  const fields = new Map(Object.entries(json).map(([name, member]) => [name, valueFrom(member, element)]));
  return { kind: 'struct', ...origin, fields };
}
