import { LatherError } from '#shared/errors';
import type { JsonValue } from '#shared/values';
import type { TypeMapping } from '#shared/workspace/mapping';
import { codecError, type ScriptCodecs } from '../mapping/script-codecs';
import { isInputObject, isNumber, plainDecimal, scalarText, type InputValue } from './input-value';

/** Runs the user's codec on a value. The result is then encoded like any other value. */
export function encodeScripted(
  codecs: ScriptCodecs,
  mapping: TypeMapping,
  value: InputValue,
  path: string,
): InputValue {
  // A variable is filled in later, with the text that goes on the wire.
  if (value === null || (typeof value === 'string' && value.includes('{{'))) return value;
  try {
    const encode = codecs.functionsOf(mapping).get('encode');
    const output = encode ? encode(jsonFrom(value)) : value;
    if (output === undefined) throw new LatherError('script', 'encode returned nothing.', 'Return a value, or null.');
    return output;
  } catch (error) {
    throw codecError(mapping, error, path);
  }
}

/** A number that a double would round is given as its digits, and a file as base64. */
function jsonFrom(value: InputValue): JsonValue {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (Array.isArray(value)) return value.map(jsonFrom);
  if (isInputObject(value))
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, each]) => (each === undefined ? [] : [[key, jsonFrom(each)]])),
    );
  if (value === null || typeof value === 'boolean') return value;
  const text = scalarText(value) ?? '';
  const exact =
    isNumber(value) && Number.isFinite(Number(text)) && plainDecimal(String(Number(text))) === plainDecimal(text);
  return exact ? Number(text) : text;
}
