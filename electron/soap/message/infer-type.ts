import { isNcName, namespaces, qname } from '../xml/names';
import { anyType, arrayOf, builtInType, literalXmlType, mapType, xsdType } from '../xsd/built-in-types';

import type { Type } from '../xsd/model';
import { isInputObject, isNumber, scalarText, type InputValue } from './input-value';

const struct = builtInType(qname(namespaces.encoding11, 'Struct')) ?? anyType;

/** The type to send a value as where nothing declares one. `named` resolves a `$type`. */
export function inferType(value: InputValue, named: (expression: string) => Type, depth = 0): Type {
  if (value === null || depth > 8) return anyType;
  if (value instanceof Uint8Array) return xsdType('base64Binary');
  if (Array.isArray(value)) {
    const types = new Set(value.filter((item) => item !== null).map((item) => inferType(item, named, depth + 1)));
    const [only] = types;
    return arrayOf(() => (only && types.size === 1 && only !== struct ? only : anyType));
  }
  if (isInputObject(value)) {
    if (typeof value.$type === 'string') return named(value.$type);
    if ('$xml' in value) return literalXmlType;
    if (value.$value !== undefined) return inferType(value.$value, named, depth + 1);
    if (value['#text'] !== undefined || value.$ref !== undefined || value.$absent === true) return anyType;
    return Object.keys(value).every((key) => isNcName(key.replace(/^[@$]?(?:\{.*\})?/, ''))) ? struct : mapType;
  }
  if (!isNumber(value)) return xsdType(typeof value === 'boolean' ? 'boolean' : 'string');
  const text = scalarText(value) ?? '';
  if (!/^-?\d+$/.test(text)) return xsdType('double');
  const number = BigInt(text);
  if (number === BigInt.asIntN(32, number)) return xsdType('int');
  if (number === BigInt.asIntN(64, number)) return xsdType('long');
  return xsdType('integer');
}
